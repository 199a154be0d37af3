//! The methods by name, and the settings of a run.

use super::external::{self, External};
use crate::ilp::{self, Engine};
use lop_core::Instance;
use lop_core::internal::baselines::Baseline;
use lop_core::internal::branch_cut::{self, Emphasis};
use lop_core::internal::swap::Improvement;
use lop_core::internal::{
    Budget, Ending, InstanceInternals, MAX_ITEMS, Matrix, Observer, Outcome, Vertex, memetic,
    narrow, plus,
};
use serde::{Deserialize, Serialize};

/// The method under which `check` reports the user's ordering.
pub const GIVEN: &str = "given";
/// The name for all the classic heuristics that suit an instance.
pub const BASELINES: &str = "baselines";

/// The methods that come with the program, in the order of a report's tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Builtin {
    MemeticNoLs,
    LocalSearch,
    Memetic,
    Ilp,
    IlpGlpk,
    IlpLazy,
    Borda,
    Becker,
    Eades,
    Kwiksort,
    Barycentre,
    Chanas,
    Tabu,
    Ils,
    BranchCut,
    MemeticPlus,
}

impl Builtin {
    pub const ALL: [Self; 16] = [
        Self::MemeticNoLs,
        Self::LocalSearch,
        Self::Memetic,
        Self::Ilp,
        Self::IlpGlpk,
        Self::IlpLazy,
        Self::Borda,
        Self::Becker,
        Self::Eades,
        Self::Kwiksort,
        Self::Barycentre,
        Self::Chanas,
        Self::Tabu,
        Self::Ils,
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
            Self::IlpLazy => "ilp-lazy",
            Self::Borda => "borda",
            Self::Becker => "becker",
            Self::Eades => "eades",
            Self::Kwiksort => "kwiksort",
            Self::Barycentre => "barycentre",
            Self::Chanas => "chanas",
            Self::Tabu => "tabu",
            Self::Ils => "ils",
            Self::BranchCut => "branch-cut",
            Self::MemeticPlus => "memetic-plus",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|method| method.name() == name)
    }

    /// The classic heuristics.
    pub fn baselines() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|method| {
            matches!(
                method.solver(memetic::Settings::TUNED, Improvement::Best, None),
                Solver::Baseline(_)
            )
        })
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
            Self::IlpLazy => Solver::Ilp { engine: Engine::LazyHighs, memory },
            Self::Borda => Solver::Baseline(Baseline::Borda),
            Self::Becker => Solver::Baseline(Baseline::Becker),
            Self::Eades => Solver::Baseline(Baseline::Eades),
            Self::Kwiksort => Solver::Baseline(Baseline::Kwiksort),
            Self::Barycentre => Solver::Baseline(Baseline::Barycentre),
            Self::Chanas => Solver::Baseline(Baseline::Chanas),
            Self::Tabu => Solver::Baseline(Baseline::Tabu),
            Self::Ils => Solver::Baseline(Baseline::Ils),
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
    Baseline(Baseline),
    External(External),
}

impl Solver {
    /// An exact method runs once; a heuristic runs once for each seed.
    pub fn is_exact(&self) -> bool {
        matches!(self, Self::Ilp { .. } | Self::BranchCut)
    }

    /// Whether it can work to a budget of generations.
    pub fn iterates(&self) -> bool {
        match self {
            Self::Baseline(baseline) => baseline.iterates(),
            _ => matches!(self, Self::Memetic(_) | Self::MemeticPlus),
        }
    }

    /// Whether it can begin from an ordering.
    pub fn takes_start(&self) -> bool {
        match self {
            Self::Baseline(baseline) => baseline.improves(),
            _ => matches!(self, Self::Memetic(_) | Self::MemeticPlus | Self::BranchCut),
        }
    }

    pub fn solve(
        &self,
        instance: &Instance,
        start: Option<&[Vertex]>,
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
                ilp::solve(instance, *engine, *memory, budget, observer)
            }
            Self::Baseline(baseline) => baseline.solve(instance, start, seed, budget, observer),
            Self::Memetic(settings) => on_matrix(&|matrix| {
                memetic::solve(
                    matrix,
                    settings,
                    start.map(narrow).as_deref(),
                    seed,
                    budget,
                    observer,
                )
            }),
            Self::BranchCut => branch_cut::solve(
                instance,
                &branch_cut::Settings { start, ..branch_cut::Settings::new(Emphasis::Bound) },
                seed,
                budget,
                observer,
            ),
            Self::MemeticPlus => plus::solve(instance, start, seed, budget, observer),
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
            Self::MemeticPlus | Self::Baseline(_) => 32 * cells,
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
    /// The digest of the file of `--start`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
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
