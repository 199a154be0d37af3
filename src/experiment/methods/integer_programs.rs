//! The methods that give an integer program to a MIP solver.

use super::declaration::{About, Declaration, Kind, Load};
use super::parameter::{Flag, Parameter, bytes};
use super::study::STUDY;
use crate::ilp::{self, Engine};
use lop_core::internal::{Outcome, Task, Vertex};
use serde::{Deserialize, Serialize};

const HIGHS: &str = "Huangfu, Q. and Hall, J. A. J. (2018). Parallelizing the dual revised simplex method. Mathematical Programming Computation 10, 119-142.";
const GLPK: &str = "Makhorin, A. GNU Linear Programming Kit.";
const CUTTING_PLANES: &str = "Grötschel, M., Jünger, M. and Reinelt, G. (1984). A cutting plane algorithm for the linear ordering problem. Operations Research 32, 1195-1220.";
const CYCLE_ROWS: &str = "Baharev, A., Schichl, H., Neumaier, A. and Achterberg, T. (2021). An exact method for the minimum feedback arc set problem. ACM Journal of Experimental Algorithmics 26.";
/// Without `--memory`, a cluster is asked for no more than this.
const MOST_UNASKED_BYTES: u64 = 16 << 30;

/// The parameters of a method that solves an integer program.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IntegerProgram {
    /// The most bytes that the solver may take. Without a limit it takes what is available.
    pub memory: Option<u64>,
}

pub const ILP: Declaration<IntegerProgram> = Declaration {
    about: About {
        name: "ilp",
        description: "The study's full integer program, on HiGHS",
        sources: &[STUDY, HIGHS],
        fidelity: None,
        kind: Kind::Exact,
        takes_start: false,
        uses_threads: true,
        needs_program: true,
        replays_timed_runs: false,
        baseline_on: None,
    },
    parameters: &[MEMORY],
    memory: |program, load| program.bytes(Engine::Highs, load),
    solve: |program, task| program.solve(Engine::Highs, task),
};

pub const ILP_GLPK: Declaration<IntegerProgram> = Declaration {
    about: About {
        name: "ilp-glpk",
        description: "The same program, on an installed glpsol",
        sources: &[STUDY, GLPK],
        fidelity: None,
        kind: Kind::Exact,
        takes_start: false,
        uses_threads: false,
        needs_program: true,
        replays_timed_runs: false,
        baseline_on: None,
    },
    parameters: &[MEMORY],
    memory: |program, load| program.bytes(Engine::Glpk, load),
    solve: |program, task| program.solve(Engine::Glpk, task),
};

pub const ILP_LAZY: Declaration<IntegerProgram> = Declaration {
    about: About {
        name: "ilp-lazy",
        description: "The integer program with rows added as they are violated, on HiGHS",
        sources: &[CUTTING_PLANES, CYCLE_ROWS, HIGHS],
        fidelity: None,
        kind: Kind::Exact,
        takes_start: false,
        uses_threads: true,
        needs_program: true,
        replays_timed_runs: false,
        baseline_on: None,
    },
    parameters: &[MEMORY],
    memory: |program, load| program.bytes(Engine::LazyHighs, load),
    solve: |program, task| program.solve(Engine::LazyHighs, task),
};

const MEMORY: Parameter<IntegerProgram> = Parameter {
    flag: Flag::new(
        "Integer programs",
        "memory",
        "SIZE",
        "The most memory for an integer program, such as 512M or 4G [default: what is available]",
    ),
    set: |program, text| bytes(text).map(|most| program.memory = Some(most)),
    get: |program| program.memory.map(|most| format!("{most}b")),
};

impl IntegerProgram {
    fn bytes(self, engine: Engine, load: Load) -> u64 {
        let needed =
            load.bytes(|_| self.memory.unwrap_or(u64::MAX).min(2 * engine.memory_needed(load.n)));
        if self.memory.is_some() { needed } else { needed.min(MOST_UNASKED_BYTES) }
    }

    fn solve(self, engine: Engine, task: &Task) -> Outcome<Vertex> {
        ilp::solve(task.instance, engine, self.memory, task.budget, task.observer)
    }
}
