//! What a method says of itself. No field has a default, so a new method must decide on each.

use super::parameter::Parameter;
use lop_core::internal::{MAX_ITEMS, Outcome, Task, Vertex};

/// How a method ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It proves bounds, and ends with a proof. It runs once, and before the heuristics.
    Exact,
    /// It goes on until its time or its generations are spent. It runs once for each seed.
    Iterative,
    /// It ends by itself and proves nothing. It runs once for each seed.
    OnePass,
    /// The same, but it draws no random numbers, so its runs on one instance are one observation.
    Deterministic,
}

/// The size of an instance, as a plan knows it before the weights are read again.
#[derive(Debug, Clone, Copy)]
pub struct Size {
    pub n: usize,
    pub is_drawing: bool,
}

/// What the memory of a run depends on.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    pub n: usize,
    /// The number of arcs, if the instance is a list of them.
    pub arcs: Option<usize>,
    pub threads: usize,
    pub seconds: Option<f64>,
}

impl Load {
    /// The bytes of a run that takes so many for each cell of a matrix. An instance that is too
    /// large for a matrix is solved on its arcs.
    pub fn bytes(self, for_cells: impl FnOnce(u64) -> u64) -> u64 {
        if self.n <= MAX_ITEMS {
            return for_cells((self.n * self.n) as u64);
        }
        (512 << 20) + (200 + 50 * self.threads as u64) * (self.n + self.arcs.unwrap_or(0)) as u64
    }
}

/// The facts about a method that do not depend on its parameters.
pub struct About {
    /// Its word after `--methods`.
    pub name: &'static str,
    /// Its line in the help.
    pub description: &'static str,
    /// The publications that a report cites for it.
    pub sources: &'static [&'static str],
    /// How far our code is known to be the published method. A report says it beside the source.
    pub fidelity: Option<&'static str>,
    pub kind: Kind,
    /// It can begin from an ordering.
    pub takes_start: bool,
    /// It uses more than one thread if it may.
    pub uses_threads: bool,
    /// It starts a copy of the program, so the library cannot run it.
    pub needs_program: bool,
    /// A run under a time limit equals the run of the same seed and as many generations.
    pub replays_timed_runs: bool,
    /// If `--methods baselines` stands for it, this says on which instances.
    pub baseline_on: Option<fn(Size) -> bool>,
}

/// A method whose parameters are a `P`.
pub struct Declaration<P: 'static> {
    pub about: About,
    /// The flags that set its parameters.
    pub parameters: &'static [Parameter<P>],
    /// The bytes that a run may take, on the safe side. A cluster is asked for so many.
    pub memory: fn(&P, Load) -> u64,
    pub solve: fn(&P, &Task) -> Outcome<Vertex>,
}
