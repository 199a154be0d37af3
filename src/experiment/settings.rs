//! The settings of a run, as its record stores them.

use super::external::External;
use super::methods::{Kind, Load, Method, Size, Stored};
use lop_core::Search;
use lop_core::internal::{Outcome, Task, Vertex};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A method with its parameters, or the user's own program.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "StoredSolver", try_from = "StoredSolver")]
pub enum Solver {
    Builtin(Method),
    External(External),
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum StoredSolver {
    External(External),
    #[serde(untagged)]
    Builtin(Stored),
}

impl From<Solver> for StoredSolver {
    fn from(solver: Solver) -> Self {
        match solver {
            Solver::Builtin(method) => Self::Builtin(method.into()),
            Solver::External(external) => Self::External(external),
        }
    }
}

impl TryFrom<StoredSolver> for Solver {
    type Error = String;

    fn try_from(stored: StoredSolver) -> Result<Self, String> {
        match stored {
            StoredSolver::Builtin(method) => method.try_into().map(Self::Builtin),
            StoredSolver::External(external) => Ok(Self::External(external)),
        }
    }
}

impl Solver {
    pub fn builtin(&self) -> Option<&Method> {
        match self {
            Self::Builtin(method) => Some(method),
            Self::External(_) => None,
        }
    }

    pub fn external(&self) -> Option<&External> {
        match self {
            Self::Builtin(_) => None,
            Self::External(external) => Some(external),
        }
    }

    pub fn is_exact(&self) -> bool {
        self.builtin().is_some_and(Method::is_exact)
    }

    /// Whether it can work to a budget of generations.
    pub fn iterates(&self) -> bool {
        self.builtin().is_some_and(|method| method.about().kind == Kind::Iterative)
    }

    /// Whether its runs on one instance differ by their seeds.
    pub fn uses_seed(&self) -> bool {
        match self {
            Self::Builtin(method) => {
                !matches!(method.about().kind, Kind::Exact | Kind::Deterministic)
            }
            Self::External(own) => own.mentions("{seed}"),
        }
    }

    /// Whether it is a baseline that `--methods baselines` leaves out on an instance of this size.
    pub fn is_left_out_on(&self, size: Size) -> bool {
        let suits = self.builtin().and_then(|method| method.about().baseline_on);
        suits.is_some_and(|suits| !suits(size))
    }

    pub fn solve(&self, task: &Task) -> Outcome<Vertex> {
        match self {
            Self::Builtin(method) => method.solve(task),
            Self::External(own) => own.solve(task),
        }
    }

    /// The bytes that a run may take, on the safe side.
    pub fn memory(&self, load: Load) -> u64 {
        match self {
            Self::Builtin(method) => method.memory(load),
            Self::External(_) => load.bytes(|cells| (512 << 20) + 64 * cells),
        }
    }
}

/// All that decides a run, besides the instance and the seed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub solver: Solver,
    /// The time limit in seconds.
    pub time: Option<f64>,
    pub generations: Option<u64>,
    pub threads: usize,
    /// The runner ends the run once it reaches an optimum that another run has proved.
    pub stop_at_optimum: bool,
    /// The digest of the file of `--start`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    /// Seconds for each item. A record then has the `time` that this gave on its instance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_per_item: Option<f64>,
    /// Which `--redo`, from 1, has set the run aside.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub redone: Option<u32>,
}

impl Settings {
    /// Those of `solve` and `check`.
    pub fn of_search(search: &Search) -> Self {
        Self {
            solver: Solver::Builtin(Method::BranchCut),
            time: search.seconds(),
            generations: search.generations,
            threads: search.threads,
            stop_at_optimum: false,
            start: None,
            time_per_item: None,
            redone: None,
        }
    }

    /// The settings of one run on `n` items.
    pub fn on(&self, n: usize) -> Self {
        // Rounding to microseconds makes three tenths of a second 0.3.
        let by_size =
            self.time_per_item.map(|each| (each * n as f64 * 1e6).round().clamp(1.0, 1e15) / 1e6);
        Self { time: by_size.or(self.time), ..self.clone() }
    }

    /// What the runs of one series share.
    pub fn of_series(&self) -> Cow<'_, Self> {
        match self.time_per_item {
            Some(_) => Cow::Owned(Self { time: None, ..self.clone() }),
            None => Cow::Borrowed(self),
        }
    }

    /// The digest of an external solver's files.
    pub fn build(&self) -> Option<&str> {
        let external = self.solver.external()?;
        external.sources.as_deref().or(external.digest.as_deref())
    }

    /// The same settings as version 0.4.0 recorded them. It let an external solver run on at an optimum.
    pub fn without_sources(&self) -> Self {
        let mut settings = self.clone();
        if let Solver::External(external) = &mut settings.solver {
            (external.sources, settings.stop_at_optimum) = (None, false);
        }
        settings
    }

    /// The same settings as a record without any digest has them.
    pub fn without_build(&self) -> Self {
        let mut settings = self.without_sources();
        if let Solver::External(external) = &mut settings.solver {
            external.digest = None;
        }
        settings
    }

    /// The longest that a run on `n` items can last, unless it has no clock.
    pub fn worst_case(&self, n: usize) -> Option<f64> {
        let grace = self.solver.external().map_or(0.0, |external| external.grace);
        self.on(n).time.map(|time| time + grace)
    }

    pub fn time_limit(&self) -> Option<String> {
        let per_item = self.time_per_item.map(|seconds| format!("{seconds} s for each item"));
        per_item.or_else(|| self.time.map(|seconds| format!("{seconds} s")))
    }

    /// The limits in a few words.
    pub fn limits(&self) -> String {
        let time = self.time_limit();
        let generations = self.generations.map(|count| format!("{count} generations"));
        time.into_iter().chain(generations).collect::<Vec<_>>().join(" or ")
    }
}
