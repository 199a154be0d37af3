//! The mathematics of a part that is a graph. `x = 1` says that an arc points backward. An
//! ordering's score is the negated sum of `x · weight / unit`, times 2^shift.

use super::cover::{Algebra, Flaw, MALFORMED, held, items};
use crate::problem::{Graph, WeightedArc, gcd};
use std::collections::BTreeMap;

pub struct Cycles {
    graph: Graph,
    shift: u32,
    /// Divides every weight, so that scores are whole numbers.
    unit: i64,
}

pub struct Lagrangian {
    constant: i128,
    /// The factor of each arc's `x`.
    factors: Vec<i128>,
}

impl Cycles {
    /// Starts a check on `size` items with positive arcs, at most one to a pair.
    pub fn new(size: usize, arcs: Vec<WeightedArc>, shift: u32) -> Self {
        let unit = arcs.iter().fold(0, |unit, arc| gcd(arc.weight, unit)).max(1);
        Self { graph: Graph::new(size, arcs), shift, unit }
    }

    /// The arc between two items, and whether it points backward if `a` comes first.
    fn arc(&self, [a, b]: [usize; 2]) -> Result<(usize, bool), Flaw> {
        let along = self.graph.find(a, b).map(|arc| (arc, false));
        along.or_else(|| Some((self.graph.find(b, a)?, true))).ok_or("no arc joins the pair")
    }
}

impl Algebra for Cycles {
    /// The `x` of the arcs that are decided.
    type Region = BTreeMap<usize, bool>;
    type Lagrangian = Lagrangian;

    fn size(&self) -> usize {
        self.graph.n()
    }

    fn objective(&self) -> Lagrangian {
        let factor = |arc: &WeightedArc| -i128::from(arc.weight / self.unit) << self.shift;
        Lagrangian { constant: 0, factors: self.graph.arcs().iter().map(factor).collect() }
    }

    /// In any ordering, a closed walk has an arc that points backward.
    fn add(&self, lagrangian: &mut Lagrangian, keyword: &str, numbers: &[u64]) -> Result<(), Flaw> {
        let ("cycle", &[multiplier, _, _, ..]) = (keyword, numbers) else { return Err(MALFORMED) };
        let walk = items(&numbers[1..], self.size())?;
        lagrangian.constant = held(lagrangian.constant - i128::from(multiplier))?;
        for (at, &from) in walk.iter().enumerate() {
            let arc =
                self.graph.find(from, walk[(at + 1) % walk.len()]).ok_or("a cycle lacks an arc")?;
            lagrangian.factors[arc] = held(lagrangian.factors[arc] + i128::from(multiplier))?;
        }
        Ok(())
    }

    fn maximum(&self, lagrangian: &Lagrangian, region: &Self::Region) -> i128 {
        let free: i128 = lagrangian.factors.iter().map(|&factor| factor.max(0)).sum();
        let lost = |(&arc, &backward): (&usize, &bool)| {
            lagrangian.factors[arc].max(0) - lagrangian.factors[arc] * i128::from(backward)
        };
        lagrangian.constant + free - region.iter().map(lost).sum::<i128>()
    }

    fn loss(
        &self,
        lagrangian: &Lagrangian,
        region: &Self::Region,
        pair: [usize; 2],
    ) -> Result<i128, Flaw> {
        let (arc, backward) = self.arc(pair)?;
        let factor = lagrangian.factors[arc];
        (!region.contains_key(&arc))
            .then_some((if backward { factor } else { -factor }).max(0))
            .ok_or("a fixed pair is not free")
    }

    fn narrow(&self, region: &mut Self::Region, pairs: &[[usize; 2]]) -> Result<bool, Flaw> {
        pairs.iter().try_fold(true, |left, &pair| {
            let (arc, backward) = self.arc(pair)?;
            Ok((*region.entry(arc).or_insert(backward) == backward) && left)
        })
    }

    fn opening(&self, item: usize) -> Option<Vec<[usize; 2]>> {
        let mut net = vec![0; self.size()];
        let mut pairs = Vec::new();
        for arc in self.graph.arcs() {
            let from = arc.from as usize;
            let to = arc.to as usize;
            net[from] += arc.weight;
            net[to] -= arc.weight;
            if from == item || to == item {
                pairs.push([item, from + to - item]);
            }
        }
        net.iter().all(|&net| net == 0).then_some(pairs)
    }

    fn shortfall(&self, score: i128) -> i128 {
        (-(score >> self.shift)).saturating_mul(self.unit.into())
    }
}
