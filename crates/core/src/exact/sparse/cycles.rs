//! The active rows: cycles, each with its multiplier.

use super::model::ArcId;
use crate::problem::Random;

#[derive(Clone, Copy)]
pub struct Row {
    start: u32,
    len: u32,
    /// The multiplier is in the units of the costs, and never negative.
    pub multiplier: f64,
}

#[derive(Clone, Default)]
pub struct Cycles {
    pub rows: Vec<Row>,
    /// The arcs of all rows, each in the order of its cycle.
    pub arcs: Vec<ArcId>,
}

impl Row {
    #[inline(always)]
    pub fn of(self, arcs: &[ArcId]) -> &[ArcId] {
        &arcs[self.start as usize..][..self.len as usize]
    }
}

impl Cycles {
    pub fn push(&mut self, cycle: &[ArcId], multiplier: f64) {
        self.rows.push(Row { start: self.arcs.len() as u32, len: cycle.len() as u32, multiplier });
        self.arcs.extend(cycle);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[ArcId]> {
        self.rows.iter().map(|row| row.of(&self.arcs))
    }

    /// Drops all rows but those that it `keeps`, and puts them in a random order.
    pub fn renew(
        &mut self,
        keeps: impl Fn(&[ArcId], f64, &mut Random) -> bool,
        random: &mut Random,
    ) {
        let mut old = std::mem::take(self);
        old.rows.retain(|row| keeps(row.of(&old.arcs), row.multiplier, random));
        random.shuffle(&mut old.rows);
        self.arcs.reserve(old.arcs.len());
        old.rows.iter().for_each(|row| self.push(row.of(&old.arcs), row.multiplier));
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.rows) + size_of_val(&*self.arcs)
    }
}
