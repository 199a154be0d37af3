//! Pairs whose order the user has fixed.
//!
//! Each pair gets a bonus that outweighs all weights. The best orderings of that instance keep every
//! pair, and so both engines, their heuristics and the verifier need to know nothing of constraints.

use super::error::SolveError;
use crate::problem::{
    Buckets, Instance, InstanceError, MAX_TOTAL, Vertex, WeightedArc, places, sorted_within,
};

/// Pairs that some ordering keeps, each with its first item first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Constraints(Vec<[Vertex; 2]>);

/// An instance with a bonus on each constraint.
pub struct Enforced {
    pub instance: Instance,
    /// What all bonuses add to an ordering that keeps the constraints, in the user's fixed-point units.
    pub bonus: i64,
}

impl Constraints {
    pub fn new(instance: &Instance, pairs: &[[usize; 2]]) -> Result<Self, SolveError> {
        let n = instance.n();
        if let Some(&item) = pairs.as_flattened().iter().find(|&&item| item >= n) {
            return Err(InstanceError::NoSuchItem { item, n }.into());
        }
        let mut constraints =
            Self(pairs.iter().map(|pair| pair.map(|item| item as Vertex)).collect());
        constraints.0.sort_unstable();
        constraints.0.dedup();
        match constraints.cycle(n) {
            Some(cycle) => Err(SolveError::Cycle(
                cycle.iter().map(|&item| instance.item_name(item as usize)).collect(),
            )),
            None => Ok(constraints),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `order` with as few changes as keep the constraints.
    pub fn imposed_on(&self, order: &[Vertex]) -> Vec<Vertex> {
        if self.is_empty() {
            return order.to_vec();
        }
        sorted_within(
            &Buckets::new(order.len(), self.0.iter().map(|&[first, second]| (first, second))),
            &places(order),
        )
    }

    /// Each item that no ordering can place has a predecessor of that kind, so walking back ends in a cycle.
    fn cycle(&self, n: usize) -> Option<Vec<Vertex>> {
        let mut stuck = vec![!self.is_empty(); n];
        self.0.first()?;
        self.imposed_on(&Vec::from_iter(0..n as Vertex))
            .iter()
            .for_each(|&item| stuck[item as usize] = false);
        let mut before = vec![0; n];
        self.0
            .iter()
            .filter(|[first, _]| stuck[*first as usize])
            .for_each(|&[first, second]| before[second as usize] = first);
        let back =
            |from: Vertex| std::iter::successors(Some(from), |&item| Some(before[item as usize]));
        let start = back(stuck.iter().position(|&stuck| stuck)? as Vertex).nth(n)?;
        let mut cycle: Vec<Vertex> = [start]
            .into_iter()
            .chain(back(start).skip(1).take_while(|&item| item != start))
            .collect();
        cycle.reverse();
        let least = (0..cycle.len()).min_by_key(|&at| cycle[at])?;
        cycle.rotate_left(least);
        cycle.push(cycle[0]);
        Some(cycle)
    }

    /// The pairs that `order` reverses.
    pub fn broken_by(&self, order: &[Vertex]) -> Vec<[usize; 2]> {
        let places = places(order);
        let pairs = self.0.iter().map(|pair| pair.map(|item| item as usize));
        pairs.filter(|&[first, second]| places[first] > places[second]).collect()
    }

    /// More than any two orderings differ by, if the bonuses fit.
    fn bonus(&self, instance: &Instance) -> Option<i64> {
        let each = 1 + if instance.is_drawing() {
            instance.total()
        } else {
            instance.arcs().map(|arc| arc.weight.abs()).sum()
        };
        each.checked_mul(self.0.len() as i64 + 1).filter(|&all| all <= MAX_TOTAL).map(|_| each)
    }

    /// `instance` with as many decimals as leave room for the constraints, if that is fewer.
    pub fn rounded_to_fit(&self, instance: &Instance) -> Option<Instance> {
        let mut rounded = None;
        while !self.is_empty() && self.bonus(rounded.as_ref().unwrap_or(instance)).is_none() {
            let dropped = instance.decimals()
                - rounded.as_ref().map_or(instance.decimals(), Instance::decimals)
                + 1;
            rounded = Some(instance.rounded(dropped)?);
        }
        rounded
    }

    pub fn enforce(&self, instance: &Instance) -> Result<Enforced, SolveError> {
        let weight = self.bonus(instance).ok_or(SolveError::Overflow)?;
        let arcs = instance.arcs().chain(self.0.iter().map(|&[from, to]| WeightedArc {
            from,
            to,
            weight,
        }));
        let enforced = Instance::with_arcs(instance.n(), arcs.collect())?;
        Ok(Enforced { instance: enforced, bonus: weight * self.0.len() as i64 })
    }
}
