//! Games as a list of the pairs that met. A prior rests on these sums, and certificates on its digits.

use super::newton::{Games, chances};
use crate::problem::{Instance, Vertex};

/// The games of one pair.
struct Meeting {
    first: Vertex,
    second: Vertex,
    /// The games that the first item won.
    won: f64,
    lost: f64,
}

/// An entry off the diagonal of the negated Hessian, which is minus `curvature`.
struct Coupling {
    first: Vertex,
    second: Vertex,
    curvature: f64,
}

pub struct List {
    meetings: Vec<Meeting>,
    couplings: Vec<Coupling>,
}

impl List {
    pub fn new(instance: &Instance) -> Self {
        let unit = instance.in_user_units(1).to_f64();
        let meetings = instance.arcs().filter_map(|arc| {
            let reverse = instance.weight(arc.to as usize, arc.from as usize);
            (arc.from < arc.to || reverse == 0).then_some(Meeting {
                first: arc.from,
                second: arc.to,
                won: arc.weight as f64 * unit,
                lost: reverse as f64 * unit,
            })
        });
        Self { meetings: meetings.collect(), couplings: Vec::new() }
    }
}

impl Games for List {
    fn expand(&mut self, ratings: &[f64], gradient: &mut [f64], diagonal: &mut [f64]) {
        let Self { meetings, couplings } = self;
        couplings.clear();
        couplings.reserve(meetings.len());
        for &Meeting { first, second, won, lost } in &*meetings {
            let [win, loss] = chances(ratings[first as usize] - ratings[second as usize]);
            let surprise = won * loss - lost * win;
            let curvature = (won + lost) * win * loss;
            gradient[first as usize] += surprise;
            gradient[second as usize] -= surprise;
            diagonal[first as usize] += curvature;
            diagonal[second as usize] += curvature;
            couplings.push(Coupling { first, second, curvature });
        }
    }

    fn multiply(&self, direction: &[f64], product: &mut [f64]) {
        for &Coupling { first, second, curvature } in &self.couplings {
            let pull = curvature * (direction[first as usize] - direction[second as usize]);
            product[first as usize] += pull;
            product[second as usize] -= pull;
        }
    }

    fn largest_change(&self, step: &[f64]) -> f64 {
        let change = |pair: &Coupling| step[pair.first as usize] - step[pair.second as usize];
        self.couplings.iter().map(change).fold(0.0, |most, change| change.abs().max(most))
    }
}
