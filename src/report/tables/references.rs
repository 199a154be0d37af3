//! The publications behind the methods that ran. `docs/bibliography.md` has the same.

use crate::experiment::method::Solver;
use crate::ilp::Engine;
use crate::report::document::Block;
use crate::report::results::Results;
use lop_core::internal::baselines::Baseline;

const STUDY: &str = "The 2013 study: a course report (INF05010, November 2013, in Portuguese) on a memetic algorithm for the linear ordering problem.";
const HIGHS: &str = "Huangfu, Q. and Hall, J. A. J. (2018). Parallelizing the dual revised simplex method. Mathematical Programming Computation 10, 119-142.";
const GLPK: &str = "Makhorin, A. GNU Linear Programming Kit.";
const CUTTING_PLANES: &str = "Grötschel, M., Jünger, M. and Reinelt, G. (1984). A cutting plane algorithm for the linear ordering problem. Operations Research 32, 1195-1220.";
const CYCLE_ROWS: &str = "Baharev, A., Schichl, H., Neumaier, A. and Achterberg, T. (2021). An exact method for the minimum feedback arc set problem. ACM Journal of Experimental Algorithmics 26.";
const OURS: &str = "lop-compare, docs/methods.md.";

fn of_baseline(baseline: Baseline) -> &'static str {
    match baseline {
        Baseline::Borda => {
            "Borda, J.-C. de (1781). Mémoire sur les élections au scrutin. Histoire de l'Académie Royale des Sciences."
        }
        Baseline::Becker => {
            "Becker, O. (1967). Das Helmstädtersche Reihenfolgeproblem: die Effizienz verschiedener Näherungsverfahren. In Computer Uses in the Social Sciences, Vienna."
        }
        Baseline::Eades => {
            "Eades, P., Lin, X. and Smyth, W. F. (1993). A fast and effective heuristic for the feedback arc set problem. Information Processing Letters 47, 319-323."
        }
        Baseline::Kwiksort => {
            "Ailon, N., Charikar, M. and Newman, A. (2008). Aggregating inconsistent information: ranking and clustering. Journal of the ACM 55(5)."
        }
        Baseline::Barycentre => {
            "Sugiyama, K., Tagawa, S. and Toda, M. (1981). Methods for visual understanding of hierarchical system structures. IEEE Transactions on Systems, Man, and Cybernetics 11, 109-125."
        }
        Baseline::Chanas => {
            "Chanas, S. and Kobylański, P. (1996). A new heuristic algorithm solving the linear ordering problem. Computational Optimization and Applications 6, 191-205."
        }
        Baseline::Tabu => {
            "Laguna, M., Martí, R. and Campos, V. (1999). Intensification and diversification with elite tabu search solutions for the linear ordering problem. Computers & Operations Research 26, 1217-1230."
        }
        Baseline::Ils => {
            "Schiavinotto, T. and Stützle, T. (2004). The linear ordering problem: instances, search space analysis and algorithms. Journal of Mathematical Modelling and Algorithms 3, 367-402."
        }
    }
}

fn of(solver: &Solver) -> Vec<&'static str> {
    match solver {
        Solver::Ilp { engine: Engine::Highs, .. } => vec![STUDY, HIGHS],
        Solver::Ilp { engine: Engine::Glpk, .. } => vec![STUDY, GLPK],
        Solver::Ilp { engine: Engine::LazyHighs, .. } => vec![CUTTING_PLANES, CYCLE_ROWS, HIGHS],
        Solver::Memetic(_) => vec![STUDY],
        Solver::BranchCut | Solver::MemeticPlus => vec![OURS],
        Solver::Baseline(baseline) => vec![of_baseline(*baseline)],
        Solver::External(_) => Vec::new(),
    }
}

/// Each publication once, with the methods that it stands for.
pub fn blocks(comparison: &Results) -> Vec<Block> {
    let mut cited = std::collections::BTreeMap::<&str, Vec<&str>>::new();
    for series in comparison.series.iter().filter(|series| series.applicable().next().is_some()) {
        for publication in of(&series.settings.solver) {
            let methods = cited.entry(publication).or_default();
            methods.extend((!methods.contains(&series.method)).then_some(series.method));
        }
    }
    let entries: Vec<String> = cited
        .iter()
        .map(|(publication, methods)| format!("{publication} For {}.", methods.join(", ")))
        .collect();
    if entries.is_empty() {
        Vec::new()
    } else {
        vec![Block::Heading("References".into()), Block::List(entries)]
    }
}
