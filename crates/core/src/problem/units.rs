//! The matches or ballots that an instance's weights are the sum of, kept for resampling.

use super::graph::{Vertex, WeightedArc};
use super::limits::MAX_TOTAL;
use super::random::Random;

/// Counts are numbers of voters or games if they add up to at most this. Larger ones are weights.
const MOST_COPIES: i64 = 1 << 36;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnitKind {
    /// Two items each. Equal ranks are a draw, in which each side gets the weight.
    Matches,
    /// Ballots, contests or judges. Equal ranks count for neither side.
    Ballots { unranked_last: bool },
}

/// An item's rank in a unit. The least is the best.
#[derive(Debug, Clone, Copy)]
pub struct Placing {
    pub item: Vertex,
    pub rank: u32,
}

#[derive(Debug, Clone, Copy)]
struct Unit {
    /// Where its placings end.
    end: usize,
    /// The weight of each pair in the unit, in units of 10^-decimals.
    weight: i64,
    /// How many voters cast it, or how often it was played.
    copies: u64,
}

#[derive(Debug, Clone)]
pub struct Units {
    pub kind: UnitKind,
    /// Voters rank only some items, so those that they leave out may be their worst.
    pub may_be_top_lists: bool,
    pub(super) n: usize,
    pub(super) decimals: u32,
    placings: Vec<Placing>,
    units: Vec<Unit>,
}

impl Units {
    pub fn new(kind: UnitKind, n: usize, decimals: u32) -> Self {
        Self { kind, may_be_top_lists: false, n, decimals, placings: Vec::new(), units: Vec::new() }
    }

    /// Adds a unit, whose `placings` ascend by rank.
    pub fn push(&mut self, placings: impl IntoIterator<Item = Placing>, weight: i64) {
        self.placings.extend(placings);
        self.units.push(Unit { end: self.placings.len(), weight, copies: 1 });
    }

    /// The weight 1, in units of 10^-decimals.
    fn one(&self) -> i64 {
        10_i64.checked_pow(self.decimals).unwrap_or(i64::MAX)
    }

    /// Takes each weight as a number of like units, if all are whole.
    pub fn counted(self) -> Self {
        let whole =
            |unit: &Unit| (unit.weight % self.one() == 0).then_some(unit.weight / self.one());
        let copies = Vec::from_iter(self.units.iter().map(whole));
        self.shared_among(&copies)
    }

    /// Shares each unit's weight among so many `copies` of it, if all have a number and it divides.
    pub fn shared_among(mut self, copies: &[Option<i64>]) -> Self {
        let share = |(unit, &copies): (&Unit, &Option<i64>)| {
            let copies =
                copies.filter(|&copies| copies >= 0 && unit.weight % copies.max(1) == 0)?;
            Some(Unit { end: unit.end, weight: unit.weight / copies.max(1), copies: copies as u64 })
        };
        let total =
            copies.iter().flatten().fold(0_i64, |total, &copies| total.saturating_add(copies));
        let shared: Option<Vec<Unit>> = self.units.iter().zip(copies).map(share).collect();
        if let Some(units) = shared.filter(|_| total <= MOST_COPIES) {
            self.units = units;
        }
        self
    }

    /// Whether each match or vote weighs 1, so that weights count them.
    pub fn are_counts(&self) -> bool {
        self.units.iter().all(|unit| unit.copies == 0 || unit.weight == self.one())
    }

    fn placings(&self, at: usize) -> &[Placing] {
        &self.placings
            [at.checked_sub(1).map_or(0, |before| self.units[before].end)..self.units[at].end]
    }

    /// The units on the items that have a new number, of which there are `n`.
    pub(super) fn restricted(&self, number_of: &[Option<Vertex>], n: usize) -> Self {
        let mut restricted = Self::new(self.kind, n, self.decimals);
        restricted.may_be_top_lists = self.may_be_top_lists;
        for (at, unit) in self.units.iter().enumerate() {
            let kept = self.placings(at).iter().filter_map(|placing| {
                Some(Placing { item: number_of[placing.item as usize]?, ..*placing })
            });
            if self.kind != UnitKind::Matches || kept.clone().count() == 2 {
                restricted.placings.extend(kept);
                restricted.units.push(Unit { end: restricted.placings.len(), ..*unit });
            }
        }
        restricted
    }

    /// How often each unit comes up if as many are drawn, with replacement, as there are.
    fn draw(&self, random: &mut Random) -> Vec<u64> {
        let mut times = vec![0; self.units.len()];
        if self.units.iter().all(|unit| unit.copies == 1) {
            (0..self.units.len()).for_each(|_| times[random.below(self.units.len())] += 1);
            return times;
        }
        let mut copies_left: u64 = self.units.iter().map(|unit| unit.copies).sum();
        let mut draws_left = copies_left;
        for (unit, times) in self.units.iter().zip(&mut times).filter(|(unit, _)| unit.copies > 0) {
            *times = random.binomial(draws_left, unit.copies as f64 / copies_left as f64);
            draws_left -= *times;
            copies_left -= unit.copies;
        }
        times
    }

    /// Calls `each` with the winner and the loser of every pair of a unit.
    fn pairs(&self, at: usize, is_ranked: &mut [bool], mut each: impl FnMut(Vertex, Vertex)) {
        let placings = self.placings(at);
        for above in placings {
            let lower = &placings[placings.partition_point(|other| other.rank <= above.rank)..];
            lower.iter().for_each(|below| each(above.item, below.item));
        }
        match (self.kind, placings) {
            (UnitKind::Matches, [first, second]) if first.rank == second.rank => {
                each(first.item, second.item);
                each(second.item, first.item);
            }
            (UnitKind::Ballots { unranked_last: true }, _) => {
                placings.iter().for_each(|placing| is_ranked[placing.item as usize] = true);
                for below in (0..self.n).filter(|&item| !std::mem::take(&mut is_ranked[item])) {
                    placings.iter().for_each(|above| each(above.item, below as Vertex));
                }
            }
            _ => {}
        }
    }

    /// The arcs of a bootstrap sample. Weights that would overflow are all divided alike.
    pub(super) fn resampled_arcs(&self, random: &mut Random) -> Vec<WeightedArc> {
        let times = self.draw(random);
        let n = self.n;
        let weight = |at: usize| i128::from(self.units[at].weight) * i128::from(times[at]);
        let most_pairs = |at: usize| {
            let ranked = self.placings(at).len();
            ranked
                * if self.kind == (UnitKind::Ballots { unranked_last: true }) { n } else { ranked }
        };
        let drawn = || (0..times.len()).filter(|&at| times[at] > 0);
        let total: i128 = drawn().map(|at| weight(at).abs() * most_pairs(at) as i128).sum();
        let divisor = total / i128::from(MAX_TOTAL) + 1;
        let is_dense = drawn().map(most_pairs).sum::<usize>() >= n * n;
        let cell = |cell: usize| WeightedArc {
            from: (cell / n) as Vertex,
            to: (cell % n) as Vertex,
            weight: 0,
        };
        let mut arcs: Vec<WeightedArc> = (0..if is_dense { n * n } else { 0 }).map(cell).collect();
        let mut is_ranked = vec![false; n];
        for at in drawn() {
            let weight = (weight(at) / divisor) as i64;
            self.pairs(at, &mut is_ranked, |from, to| match is_dense {
                true => arcs[from as usize * n + to as usize].weight += weight,
                false => arcs.push(WeightedArc { from, to, weight }),
            });
        }
        arcs.retain(|arc| arc.weight != 0);
        arcs
    }
}
