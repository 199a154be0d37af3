//! The methods by name, and the settings of a run.

use super::external::{self, External};
use crate::exact::branch_cut::{self, Emphasis};
use crate::exact::ilp::{self, Engine};
use crate::heuristic::swap::Improvement;
use crate::heuristic::{memetic, pieces};
use crate::problem::{Budget, Ending, Instance, MAX_ITEMS, Matrix, Observer, Outcome, Vertex};
use serde::{Deserialize, Serialize};

/// The seed of the first run, and of the heuristics inside an exact method.

/// The methods that come with the program, in the order of a report's tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Builtin {
    MemeticNoLs,
    LocalSearch,
    Memetic,
    Ilp,
    IlpGlpk,
    BranchCut,
    MemeticPlus,
}

impl Builtin {
    pub const ALL: [Self; 7] = [
        Self::MemeticNoLs,
        Self::LocalSearch,
        Self::Memetic,
        Self::Ilp,
        Self::IlpGlpk,
        Self::BranchCut,
        Self::MemeticPlus,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::MemeticNoLs => "memetic-no-ls",
            Self::LocalSearch => "local-search",
            Self::Memetic => "memetic",
            Self::Ilp => "ilp",
            Self::IlpGlpk => "ilp-glpk",
            Self::BranchCut => "branch-cut",
            Self::MemeticPlus => "memetic-plus",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.name() == name)
    }

    /// `study` holds the user's parameters of the memetic algorithm, and `memory` their limit.
    pub fn solver(
        self,
        study: memetic::Settings,
        improvement: Improvement,
        memory: Option<u64>,
    ) -> Solver {
        let descent = memetic::Settings {
            population: 1,
            crossover: 0.0,
            mutation: 0.0,
            local_search: Some(improvement),
            stagnation: None,
        };
        match self {
            Self::MemeticNoLs => Solver::Memetic(memetic::Settings { local_search: None, ..study }),
            Self::LocalSearch => Solver::Memetic(descent),
            Self::Memetic => Solver::Memetic(study),
            Self::Ilp => Solver::Ilp { engine: Engine::Highs, memory },
            Self::IlpGlpk => Solver::Ilp { engine: Engine::Glpk, memory },
            Self::BranchCut => Solver::BranchCut,
            Self::MemeticPlus => Solver::MemeticPlus,
        }
    }
}

/// An algorithm with its parameters.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Solver {
    Ilp { engine: Engine, memory: Option<u64> },
    Memetic(memetic::Settings),
    BranchCut,
    MemeticPlus,
    External(External),
}

impl Solver {
    /// An exact method runs once; a heuristic runs once for each seed.
    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Ilp { .. } | Self::BranchCut)
    }

    /// Whether it can work to a budget of generations.
    pub fn breeds(&self) -> bool {
        matches!(self, Self::Memetic(_) | Self::MemeticPlus)
    }

    pub fn solve(
        &self,
        instance: &Instance,
        seed: u64,
        budget: &Budget,
        observer: &dyn Observer,
    ) -> Outcome<Vertex> {
        let on_matrix = |solve: &dyn Fn(&Matrix) -> Outcome| match instance.matrix() {
            Ok(matrix) => solve(&matrix).widened(),
            Err(error) => Outcome::nothing(
                Ending::TooLarge,
                format!("this method needs a matrix, and {error}"),
            ),
        };
        match self {
            Self::Ilp { engine, memory } => {
                on_matrix(&|matrix| ilp::solve(matrix, *engine, *memory, budget, observer))
            }
            Self::Memetic(settings) => {
                on_matrix(&|matrix| memetic::solve(matrix, settings, None, seed, budget, observer))
            }
            Self::BranchCut => branch_cut::solve(
                instance,
                &branch_cut::Settings::new(Emphasis::Bound),
                seed,
                budget,
                observer,
            ),
            Self::MemeticPlus => pieces::solve(instance, None, seed, budget, observer),
            Self::External(external) => external::solve(instance, external, seed, budget, observer),
        }
    }

    /// Bytes that a run on `n` items may take, on the safe side. `arcs` counts those of a list.
    pub fn memory_needed(&self, n: usize, arcs: Option<usize>, threads: usize) -> u64 {
        let cells = (n * n) as u64;
        match self {
            _ if n > MAX_ITEMS => {
                (512 << 20) + (200 + 50 * threads as u64) * (n + arcs.unwrap_or(0)) as u64
            }
            Self::Ilp { engine, memory } => {
                memory.unwrap_or(u64::MAX).min(2 * engine.memory_needed(n))
            }
            Self::Memetic(_) => (8 + 16 * threads as u64) * cells,
            Self::BranchCut => (200 << 20) + 220 * cells.min(9_000_000) + 32 * cells,
            Self::MemeticPlus => 32 * cells,
            Self::External(_) => (512 << 20) + 64 * cells,
        }
    }
}

/// All that decides a run, besides the instance and the seed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub solver: Solver,
    /// Seconds.
    pub time: Option<f64>,
    pub generations: Option<u64>,
    pub threads: usize,
    /// The runner ends the run once it reaches an optimum that another run has proved.
    pub stop_at_optimum: bool,
}

impl Settings {
    /// The longest that a run can last, unless it has no clock.
    pub fn worst_case(&self) -> Option<f64> {
        let grace =
            if let Solver::External(external) = &self.solver { external.grace } else { 0.0 };
        self.time.map(|time| time + grace)
    }

    /// The limits in a few words.
    pub fn limits(&self) -> String {
        let time = self.time.map(|seconds| format!("{seconds} s"));
        let generations = self.generations.map(|count| format!("{count} generations"));
        time.into_iter().chain(generations).collect::<Vec<_>>().join(" or ")
    }
}
