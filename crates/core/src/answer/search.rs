//! What can be asked about one instance.

use super::error::SolveError;
use crate::exact::state::Shard;
use crate::problem::{Budget, Decimal, Ordering};
use crate::system::simd::Simd;
use serde::Deserialize;
use std::collections::HashSet;
use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

pub const DEFAULT_SEED: u64 = 1;
pub const DEFAULT_TIME: Duration = Duration::from_secs(10);
const DEFAULT_CERTIFICATE_BYTES: u64 = 1 << 30;
const MOST_THREADS: usize = 1024;
const MOST_DIVERSE: usize = 1000;
const MOST_SAMPLES: usize = 1_000_000;

/// How far a run has come.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Since the run began.
    pub seconds: f64,
    /// The best value so far.
    pub value: Option<Decimal>,
    /// The best bound so far.
    pub bound: Option<Decimal>,
}

#[derive(Clone)]
pub(super) struct Watcher(Arc<dyn Fn(Progress) -> ControlFlow<()> + Send + Sync>);

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Watcher")
    }
}

/// Which of several equally good orderings to give: the one with the fewest pairs swapped against this.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Near {
    /// For results and ballots the order by rating. For other data the items' own, with a quick effort only.
    #[default]
    Default,
    /// The items' own order.
    Input,
    /// This ordering.
    Ordering(Ordering),
    /// An ordering of only these items. Pairs with any other item count for nothing.
    Partial(Vec<usize>),
}

/// A request: the limits of a search, and all that can be asked about one instance.
///
/// It deserialises from its fields, with the time in seconds and items from 0. What is left out is
/// as in [`Search::new`] without a time limit.
///
/// ```
/// use lop_core::{Instance, Search};
/// use std::time::Duration;
///
/// let cycle = Instance::from_arcs(3, [(0, 1, 1), (1, 2, 1), (2, 0, 1)])?;
/// let mut search = Search::new(Duration::from_secs(10));
/// search.before.push([0, 1]);
/// search.optima = Some(100);
/// let solution = search.run(&cycle)?;
/// assert_eq!(solution.optima.map(|optima| optima.orderings.len()), Some(2));
/// # Ok::<(), lop_core::SolveError>(())
/// ```
#[derive(Debug, Clone, Deserialize)]
#[serde(default = "Search::unlimited", deny_unknown_fields)]
#[non_exhaustive]
pub struct Search {
    /// The time limit. `Duration::MAX` is none.
    #[serde(deserialize_with = "plain::seconds")]
    pub time: Duration,
    /// A limit on the work. Without a time limit, a seed then gives the same ordering on any machine.
    pub generations: Option<u64>,
    /// 1 unless set.
    pub threads: usize,
    /// The seed of the random numbers.
    pub seed: u64,
    /// Pairs of items whose first must precede the second.
    pub before: Vec<[usize; 2]>,
    /// Arcs that may point backward, unless they are among the pairs of `before`. The solution is
    /// then about the other arcs, and lists a least set of further ones to cut.
    pub baseline: Option<Vec<[usize; 2]>>,
    /// Begin from this ordering. If it keeps the constraints, the answer is no worse.
    #[serde(deserialize_with = "plain::ordering")]
    pub start: Option<Ordering>,
    /// The choice among equally good orderings.
    #[serde(deserialize_with = "plain::near")]
    pub near: Near,
    /// List at most so many optimal orderings.
    pub optima: Option<usize>,
    /// Give so many different orderings: the best values first, and among those as far apart as can be found.
    pub diverse: Option<usize>,
    /// Find each item's range of places and, with `cycles`, the arcs that every optimum has backward.
    pub ranges: bool,
    /// Give each item's record and rating. Results and ballots get them unasked.
    pub standings: bool,
    /// Solve so many resamples of the matches or ballots, for an interval around each place.
    pub bootstrap: Option<usize>,
    /// List the backward arcs, with a shortest cycle for at most so many of them, the heaviest first.
    pub cycles: Option<usize>,
    /// Write the proof to this file, compressed if its name ends in `.gz`.
    pub certificate: Option<PathBuf>,
    /// The most bytes of that file. Past them it holds a bound only.
    pub certificate_limit: u64,
    /// Keep the open subproblems and the best ordering in this folder, and go on from those that it
    /// holds. It does not go with a certificate.
    pub state: Option<PathBuf>,
    /// With a `state`, work only on this part of the open subproblems.
    #[serde(deserialize_with = "plain::shard")]
    pub shard: Option<Shard>,
    #[doc(hidden)]
    #[serde(skip)]
    pub simd: Simd,
    #[serde(skip)]
    pub(super) watcher: Option<Watcher>,
}

/// Ten seconds on one thread.
impl Default for Search {
    fn default() -> Self {
        Self::new(DEFAULT_TIME)
    }
}

impl Search {
    /// One thread, no constraints and no further questions.
    pub fn new(time: Duration) -> Self {
        Self {
            time,
            generations: None,
            threads: 1,
            seed: DEFAULT_SEED,
            before: Vec::new(),
            baseline: None,
            start: None,
            near: Near::Default,
            optima: None,
            diverse: None,
            ranges: false,
            standings: false,
            bootstrap: None,
            cycles: None,
            certificate: None,
            certificate_limit: DEFAULT_CERTIFICATE_BYTES,
            state: None,
            shard: None,
            simd: Simd::widest(),
            watcher: None,
        }
    }

    fn unlimited() -> Self {
        Self::new(Duration::MAX)
    }

    /// Gives it the default time, if neither time nor generations limit it.
    pub fn limited(self) -> Self {
        let is_endless = self.time == Duration::MAX && self.generations.is_none();
        Self { time: if is_endless { DEFAULT_TIME } else { self.time }, ..self }
    }

    /// Has `watch` called ten times a second, on the caller's thread. It can end the search early.
    pub fn watched_by(
        self,
        watch: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { watcher: Some(Watcher(Arc::new(watch))), ..self }
    }

    /// Tells the watcher, if there is one.
    #[doc(hidden)]
    pub fn report(&self, progress: Progress) -> ControlFlow<()> {
        self.watcher.as_ref().map_or(ControlFlow::Continue(()), |watcher| watcher.0(progress))
    }

    /// The time limit in seconds, if there is one.
    pub fn seconds(&self) -> Option<f64> {
        // One division gives the float that the decimal was typed as, by which saved runs are found.
        (self.time < Duration::MAX).then(|| self.time.as_nanos() as f64 / 1e9)
    }

    /// Refuses what no instance could answer. Every search does so first.
    pub fn validate(&self) -> Result<(), SolveError> {
        let counts = [
            ("threads", Some(self.threads), MOST_THREADS),
            ("optima", self.optima, usize::MAX),
            ("diverse", self.diverse, MOST_DIVERSE),
            ("bootstrap", self.bootstrap, MOST_SAMPLES),
        ];
        for (field, count, most) in counts {
            if let Some(found) = count.filter(|count| !(1..=most).contains(count)) {
                return Err(SolveError::Count { field, found, most });
            }
        }
        let conflict = match self {
            Self { certificate: Some(_), state: Some(_), .. } => {
                "a certificate is written in one run, so it does not go with a search state"
            }
            Self { certificate: Some(_), baseline: Some(_), .. } => {
                "a certificate cannot be about the arcs outside a baseline"
            }
            Self { bootstrap: Some(_), baseline: Some(_), .. } => {
                "a bootstrap resamples all results, so it does not go with a baseline"
            }
            Self { shard: Some(_), state: None, .. } => "a shard needs a search state",
            _ => return Ok(()),
        };
        Err(SolveError::Conflict(conflict))
    }

    /// The arcs that the baseline allows, each once.
    pub(crate) fn allowed(&self) -> Option<Vec<[usize; 2]>> {
        let mut seen: HashSet<[usize; 2]> = self.before.iter().copied().collect();
        Some(self.baseline.as_ref()?.iter().copied().filter(|&arc| seen.insert(arc)).collect())
    }

    /// For how many backward arcs a cycle is looked for, if they are listed.
    pub(crate) fn listed_cycles(&self) -> Option<usize> {
        self.cycles.or(self.baseline.as_ref().map(|_| usize::MAX))
    }

    /// Starts the clock.
    pub(crate) fn budget(&self) -> Budget {
        Budget::new(self.seconds(), self.generations)
            .with_threads(self.threads)
            .with_simd(self.simd)
    }
}

/// The fields that have types of their own, from plain numbers and lists.
mod plain {
    use super::{Duration, Near, Ordering, Shard};
    use serde::de::{Deserialize, Deserializer, Error};

    pub fn seconds<'de, D: Deserializer<'de>>(from: D) -> Result<Duration, D::Error> {
        match f64::deserialize(from)? {
            seconds @ 0.0.. => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
            _ => Err(Error::custom("expected a number of seconds")),
        }
    }

    pub fn ordering<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Ordering>, D::Error> {
        let ordering = Ordering::new(&Vec::deserialize(from)?);
        ordering.map(Some).ok_or_else(|| Error::custom("expected each item once"))
    }

    pub fn near<'de, D: Deserializer<'de>>(from: D) -> Result<Near, D::Error> {
        Vec::deserialize(from).map(Near::Partial)
    }

    pub fn shard<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Shard>, D::Error> {
        let [index, count] = Deserialize::deserialize(from)?;
        let shard = Shard::new(index, count);
        shard.map(Some).ok_or_else(|| Error::custom("expected a pair such as (2, 8)"))
    }
}
