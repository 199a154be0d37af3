//! The field's classic heuristics, as yardsticks.

use super::declaration::{About, Declaration, Kind, Load, Size};
use super::parameter::{Flag, count, count_or_zero, factor, field, rate, rounds_or_never};
use lop_core::internal::MAX_ITEMS;
use lop_core::internal::baselines::{self, IlsSettings, TabuSettings};

const FROM_MEMORY: &str =
    "ours follows the commonly given description, and was not checked against the paper";
const OF_TABU: &str = "Tabu search on n items";
const OF_ILS: &str = "Iterated local search";

pub const BORDA: Declaration<()> = Declaration {
    about: About {
        name: "borda",
        description: "Sort by outgoing less incoming weight",
        sources: &[
            "Borda, J.-C. de (1781). Mémoire sur les élections au scrutin. Histoire de l'Académie Royale des Sciences.",
        ],
        fidelity: Some(FROM_MEMORY),
        kind: Kind::Deterministic,
        takes_start: false,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(can_list_weights),
    },
    parameters: &[],
    memory: |_, load| memory(load),
    solve: |(), task| baselines::borda(task),
};

pub const BECKER: Declaration<()> = Declaration {
    about: About {
        name: "becker",
        description: "Becker's quotients",
        sources: &[
            "Becker, O. (1967). Das Helmstädtersche Reihenfolgeproblem: die Effizienz verschiedener Näherungsverfahren. In Computer Uses in the Social Sciences, Vienna.",
        ],
        fidelity: Some(
            "ours recomputes the quotients after each item, where Schiavinotto's program sorts only once",
        ),
        kind: Kind::Deterministic,
        takes_start: false,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(can_list_weights),
    },
    parameters: &[],
    memory: |_, load| memory(load),
    solve: |(), task| baselines::becker(task),
};

pub const EADES: Declaration<()> = Declaration {
    about: About {
        name: "eades",
        description: "The greedy ordering of Eades, Lin and Smyth",
        sources: &[
            "Eades, P., Lin, X. and Smyth, W. F. (1993). A fast and effective heuristic for the feedback arc set problem. Information Processing Letters 47, 319-323.",
        ],
        fidelity: Some(FROM_MEMORY),
        kind: Kind::Deterministic,
        takes_start: false,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(can_list_weights),
    },
    parameters: &[],
    memory: |_, load| memory(load),
    solve: |(), task| baselines::eades(task),
};

pub const KWIKSORT: Declaration<()> = Declaration {
    about: About {
        name: "kwiksort",
        description: "Quicksort on majorities, by Ailon, Charikar and Newman",
        sources: &[
            "Ailon, N., Charikar, M. and Newman, A. (2008). Aggregating inconsistent information: ranking and clustering. Journal of the ACM 55(5).",
        ],
        fidelity: Some(FROM_MEMORY),
        kind: Kind::OnePass,
        takes_start: false,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(|_| true),
    },
    parameters: &[],
    memory: |_, load| memory(load),
    solve: |(), task| baselines::kwiksort(task),
};

pub const BARYCENTRE: Declaration<()> = Declaration {
    about: About {
        name: "barycentre",
        description: "Sort by the mean place of the neighbours; for drawings only",
        sources: &[
            "Sugiyama, K., Tagawa, S. and Toda, M. (1981). Methods for visual understanding of hierarchical system structures. IEEE Transactions on Systems, Man, and Cybernetics 11, 109-125.",
        ],
        fidelity: Some(FROM_MEMORY),
        kind: Kind::Deterministic,
        takes_start: false,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(|size| size.is_drawing),
    },
    parameters: &[],
    memory: |_, load| memory(load),
    solve: |(), task| baselines::barycentre(task),
};

pub const CHANAS: Declaration<()> = Declaration {
    about: About {
        name: "chanas",
        description: "Sort and reverse, by Chanas and Kobylański",
        sources: &[
            "Chanas, S. and Kobylański, P. (1996). A new heuristic algorithm solving the linear ordering problem. Computational Optimization and Applications 6, 191-205.",
        ],
        fidelity: Some("ours agrees with its authors' program"),
        kind: Kind::OnePass,
        takes_start: true,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(fits_a_matrix),
    },
    parameters: &[],
    memory: |_, load| memory(load),
    solve: |(), task| baselines::chanas(task),
};

pub const TABU: Declaration<TabuSettings> = Declaration {
    about: About {
        name: "tabu",
        description: "The tabu search of Laguna, Martí and Campos",
        sources: &[
            "Laguna, M., Martí, R. and Campos, V. (1999). Intensification and diversification with elite tabu search solutions for the linear ordering problem. Computers & Operations Research 26, 1217-1230.",
        ],
        fidelity: Some(
            "ours was written from memory of the paper, and could not be checked against it or its authors' program",
        ),
        kind: Kind::Iterative,
        takes_start: true,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(fits_a_matrix),
    },
    parameters: &[
        field!(
            tenure,
            factor,
            Flag::new(OF_TABU, "tenure", "F", "A moved item is tabu for F times √n moves")
        ),
        field!(
            idle_moves,
            factor,
            Flag::new(OF_TABU, "idle-moves", "F", "Intensify until F times n moves gain nothing")
        ),
        field!(
            diversifying_moves,
            factor,
            Flag::new(OF_TABU, "diversifying-moves", "F", "Diversify by F times n moves")
        ),
        field!(
            elite,
            count,
            Flag::new(OF_TABU, "elite", "N", "The best orderings that paths lead toward")
        ),
        field!(
            path_descents,
            count_or_zero,
            Flag::new(OF_TABU, "path-descents", "N", "The descents along one such path")
        ),
        rounds_or_never!(
            long_term,
            Flag::new(
                OF_TABU,
                "long-term",
                "N",
                "Mirror all items after N idle rounds, or never if 0"
            )
        ),
    ],
    memory: |_, load| memory(load),
    solve: baselines::tabu,
};

pub const ILS: Declaration<IlsSettings> = Declaration {
    about: About {
        name: "ils",
        description: "The iterated local search of Schiavinotto and Stützle",
        sources: &[
            "Schiavinotto, T. and Stützle, T. (2004). The linear ordering problem: instances, search space analysis and algorithms. Journal of Mathematical Modelling and Algorithms 3, 367-402.",
        ],
        fidelity: Some(
            "ours agrees with Schiavinotto's program, but for the restart, which that lacks and --restart 0 turns off",
        ),
        kind: Kind::Iterative,
        takes_start: true,
        uses_threads: false,
        needs_program: false,
        replays_timed_runs: true,
        baseline_on: Some(fits_a_matrix),
    },
    parameters: &[
        field!(
            interchanges,
            count,
            Flag::new(OF_ILS, "interchanges", "N", "The random interchanges of one perturbation")
        ),
        field!(
            tolerance,
            rate,
            Flag::new(OF_ILS, "tolerance", "SHARE", "Accept an ordering that is this much worse")
        ),
        rounds_or_never!(
            restart,
            Flag::new(OF_ILS, "restart", "N", "Start anew after N idle rounds, or never if 0")
        ),
    ],
    memory: |_, load| memory(load),
    solve: baselines::ils,
};

fn fits_a_matrix(size: Size) -> bool {
    size.n <= MAX_ITEMS
}

/// A drawing has a weight for each pair of its items, and a graph only for its arcs.
fn can_list_weights(size: Size) -> bool {
    fits_a_matrix(size) || !size.is_drawing
}

fn memory(load: Load) -> u64 {
    load.bytes(|cells| 32 * cells)
}
