//! The mathematics of a part that is a matrix.
//!
//! For each two items `a < b`, `x = 1` says that `a` comes first. An ordering's score is the sum of
//! `x · (a_ab − a_ba) / unit`, and all scores here are multiplied by 2^shift.

use super::cover::{Algebra, Flaw, MALFORMED, held, items};
use crate::problem::{Matrix, gcd};
use std::collections::BTreeMap;

pub struct Pairs {
    matrix: Matrix,
    shift: u32,
    /// Divides every difference of weights, so that scores are whole numbers.
    unit: i64,
}

/// The orderings that keep some arcs.
#[derive(Clone, Default)]
pub struct Region {
    /// Bit `b` of `later[a]`: `a` comes before `b`. Empty until there is an arc.
    later: Vec<Vec<u64>>,
}

/// The objective less a weighted sum of valid inequalities.
pub struct Lagrangian {
    size: usize,
    constant: i128,
    /// The factor of `x` for `a < b`, at `a · size + b`.
    factors: Vec<i128>,
}

impl Pairs {
    pub fn new(matrix: Matrix, shift: u32) -> Self {
        let mut part = Self { matrix, shift, unit: 1 };
        part.unit = part.pairs().map(|(a, b)| part.matrix.gain(a, b)).fold(0, gcd).max(1);
        part
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.size();
        (0..size).flat_map(move |a| (a + 1..size).map(move |b| (a, b)))
    }

    /// The pairs that have a weight in this direction, and none in the other.
    pub fn one_sided(&self) -> Vec<[usize; 2]> {
        let both = self.pairs().flat_map(|(a, b)| [[a, b], [b, a]]);
        both.filter(|&[a, b]| self.matrix.weight(a, b) > 0 && self.matrix.weight(b, a) == 0)
            .collect()
    }
}

impl Algebra for Pairs {
    type Region = Region;
    type Lagrangian = Lagrangian;

    fn size(&self) -> usize {
        self.matrix.n()
    }

    fn objective(&self) -> Lagrangian {
        let size = self.size();
        let cost = |difference: i64| {
            i128::from(if self.unit == 1 { difference } else { difference / self.unit })
                << self.shift
        };
        let mut factors = vec![0; size * size];
        self.pairs().for_each(|(a, b)| factors[a * size + b] = cost(self.matrix.gain(a, b)));
        Lagrangian { size, constant: 0, factors }
    }

    fn add(&self, lagrangian: &mut Lagrangian, keyword: &str, numbers: &[u64]) -> Result<(), Flaw> {
        match (keyword, numbers) {
            ("t", &[multiplier, ref cycle @ ..]) => lagrangian.add_cycle(
                multiplier,
                items(cycle, self.size())?.try_into().map_err(|_| MALFORMED)?,
            ),
            ("cut", &[multiplier, count, ref listed @ ..]) => {
                let listed = items(listed, self.size())?;
                let split = listed.split_at_checked((count as usize).saturating_mul(3));
                let (cycles, arcs) =
                    split.filter(|(_, arcs)| arcs.len() % 2 == 0).ok_or(MALFORMED)?;
                lagrangian.add_cut(multiplier, cycles.as_chunks().0, arcs.as_chunks().0)
            }
            _ => Err(MALFORMED),
        }
    }

    fn maximum(&self, lagrangian: &Lagrangian, region: &Region) -> i128 {
        lagrangian.maximum(region)
    }

    fn loss(
        &self,
        lagrangian: &Lagrangian,
        region: &Region,
        pair: [usize; 2],
    ) -> Result<i128, Flaw> {
        lagrangian.loss(region, pair)
    }

    fn narrow(&self, region: &mut Region, pairs: &[[usize; 2]]) -> Result<bool, Flaw> {
        Ok(region.narrow(self.size(), pairs))
    }

    fn opening(&self, item: usize) -> Option<Vec<[usize; 2]>> {
        let all = 0..self.size();
        let balanced = |a: usize| all.clone().map(|b| self.matrix.gain(a, b)).sum::<i64>() == 0;
        let others = all.clone().filter(|&other| other != item);
        all.clone().all(balanced).then(|| others.map(|other| [item, other]).collect())
    }

    /// A score is rounded down to what can occur.
    fn shortfall(&self, score: i128) -> i128 {
        let best: i64 = self.pairs().map(|(a, b)| self.matrix.gain(a, b).max(0)).sum();
        i128::from(best).saturating_sub((score >> self.shift).saturating_mul(self.unit.into()))
    }
}

impl Region {
    fn keeps(&self, a: usize, b: usize) -> bool {
        self.later.get(a).is_some_and(|bits| bits[b / 64] & 1 << (b % 64) != 0)
    }

    /// Keeps only the orderings of `size` items that follow `arcs`. False if they hold a cycle.
    fn narrow(&mut self, size: usize, arcs: &[[usize; 2]]) -> bool {
        self.later.resize(size, vec![0; size.div_ceil(64)]);
        arcs.iter().for_each(|&[a, b]| self.later[a][b / 64] |= 1 << (b % 64));
        for middle in 0..size {
            let beyond = self.later[middle].clone();
            for first in 0..size {
                if self.keeps(first, middle) {
                    self.later[first]
                        .iter_mut()
                        .zip(&beyond)
                        .for_each(|(bits, more)| *bits |= more);
                }
            }
        }
        (0..size).all(|item| !self.keeps(item, item))
    }
}

impl Lagrangian {
    /// Adds `multiplier` times the slack of the inequality that allows at most two arcs of a cycle.
    fn add_cycle(&mut self, multiplier: u64, cycle: [usize; 3]) -> Result<(), Flaw> {
        let mut terms = [(0, 0); 3];
        let mut limit = 2;
        for (term, arc) in terms.iter_mut().zip(arcs_of(cycle)) {
            *term = self.term(arc, &mut limit)?;
        }
        self.add(multiplier, terms, limit)
    }

    /// Adds a cut: the inequalities of `cycles` and `x ≤ 1` for `arcs`, summed and halved. All its
    /// factors must be even, and then its limit may be rounded down.
    fn add_cut(
        &mut self,
        multiplier: u64,
        cycles: &[[usize; 3]],
        arcs: &[[usize; 2]],
    ) -> Result<(), Flaw> {
        let mut sum = BTreeMap::new();
        let mut limit = (2 * cycles.len() + arcs.len()) as i128;
        for arc in cycles.iter().flat_map(|&cycle| arcs_of(cycle)).chain(arcs.iter().copied()) {
            let (at, factor) = self.term(arc, &mut limit)?;
            *sum.entry(at).or_insert(0) += factor;
        }
        if sum.values().any(|factor| factor % 2 != 0) {
            return Err("a cut has an odd factor");
        }
        self.add(
            multiplier,
            sum.into_iter().map(|(at, factor)| (at, factor / 2)),
            limit.div_euclid(2),
        )
    }

    /// An arc is `x` or `1 − x`. The 1 moves to the `limit`.
    fn term(&self, [a, b]: [usize; 2], limit: &mut i128) -> Result<(usize, i128), Flaw> {
        if a == b {
            return Err("an arc joins an item to itself");
        }
        *limit -= i128::from(a > b);
        Ok((a.min(b) * self.size + a.max(b), if a < b { 1 } else { -1 }))
    }

    fn add(
        &mut self,
        multiplier: u64,
        terms: impl IntoIterator<Item = (usize, i128)>,
        limit: i128,
    ) -> Result<(), Flaw> {
        self.constant = held(self.constant + i128::from(multiplier) * limit)?;
        for (at, factor) in terms {
            self.factors[at] = held(self.factors[at] - i128::from(multiplier) * factor)?;
        }
        Ok(())
    }

    /// The largest value over all `x` in [0, 1] that keep the region's arcs. No slack is negative
    /// at an ordering, so this bounds the region's scores.
    fn maximum(&self, region: &Region) -> i128 {
        let pairs = (0..self.size).flat_map(|a| (a + 1..self.size).map(move |b| (a, b)));
        let best = |(a, b)| match self.factors[a * self.size + b] {
            factor if region.keeps(a, b) => factor,
            _ if region.keeps(b, a) => 0,
            factor => i128::max(factor, 0),
        };
        self.constant + pairs.map(best).sum::<i128>()
    }

    /// What the maximum loses when `b` must come before `a`.
    fn loss(&self, region: &Region, [a, b]: [usize; 2]) -> Result<i128, Flaw> {
        if a == b || region.keeps(a, b) || region.keeps(b, a) {
            return Err("a fixed pair is not free");
        }
        let factor = self.factors[a.min(b) * self.size + a.max(b)];
        Ok((if a < b { factor } else { -factor }).max(0))
    }
}

fn arcs_of([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
