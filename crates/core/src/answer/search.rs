//! What can be asked about one instance.

use crate::exact::state::Shard;
use crate::problem::{Budget, Ordering};
use crate::system::simd::Simd;
use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

pub const DEFAULT_SEED: u64 = 1;
const DEFAULT_CERTIFICATE_BYTES: u64 = 1 << 30;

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

/// What `lop-compare solve` and `check` can be asked.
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
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Search {
    /// The time limit. `Duration::MAX` is none.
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
    pub start: Option<Ordering>,
    /// The choice among equally good orderings.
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
    pub shard: Option<Shard>,
    pub(crate) simd: Simd,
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
        }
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

    pub(crate) fn with_simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    /// Starts the clock.
    pub(crate) fn budget(&self) -> Budget {
        let seconds = (self.time < Duration::MAX).then_some(self.time.as_secs_f64());
        Budget::new(seconds, self.generations).with_threads(self.threads).with_simd(self.simd)
    }
}
