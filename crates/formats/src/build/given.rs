//! Weights that a program hands over. They get the scale that they would get from a file.

use super::weights::{Scaled, finish};
use super::{Items, Reading, Tally, Weights};
use crate::cell::Number;
use crate::error::{Fault, Place, listed};
use crate::flags::{Format, Options};
use lop_core::{Decimal, Instance, InstanceError};
use std::sync::Arc;

/// The reading of the instance that `build` makes of the `weights` in fixed point.
fn scaled(
    weights: impl Iterator<Item = Decimal>,
    format: Format,
    summary: String,
    build: impl FnOnce(Vec<i64>) -> Result<Instance, InstanceError>,
) -> Result<Reading, InstanceError> {
    let mut all = Weights::with_capacity(weights.size_hint().0);
    weights.for_each(|weight| all.push(Number::exact(weight)));
    let Scaled { units, scale } =
        all.scale(|_| Place::Text(1, 1)).map_err(|_| InstanceError::Overflow)?;
    finish(Ok(build(units)?), scale, None, format, summary).map_err(|_| InstanceError::Overflow)
}

pub fn matrix(n: usize, weights: impl Iterator<Item = Decimal>) -> Result<Reading, InstanceError> {
    let mut diagonal = 0;
    let off_diagonal = weights.enumerate().map(|(at, weight)| match at == diagonal {
        true => {
            diagonal = diagonal.saturating_add(n).saturating_add(1);
            Decimal::ZERO
        }
        false => weight,
    });
    scaled(off_diagonal, Format::Matrix, format!("a {n}×{n} matrix"), |units| {
        Instance::new(n, units)
    })
}

/// A labelled matrix without the items that are its `totals`.
pub fn square(
    mut labels: Vec<String>,
    mut weights: Vec<Decimal>,
    totals: &[usize],
) -> Result<Reading, InstanceError> {
    let n = labels.len();
    if !totals.is_empty() {
        let mut cells = (0..).map(|at| [at / n, at % n]);
        weights.retain(|_| {
            cells.next().is_some_and(|cell| !cell.iter().any(|end| totals.contains(end)))
        });
    }
    let names = Vec::from_iter(totals.iter().map(|&total| labels.remove(total)));
    let line = format!("left out the rows and columns {}, which hold the totals", listed(&names));
    let mut reading = matrix(labels.len(), weights.into_iter())?;
    reading.instance = Arc::unwrap_or_clone(reading.instance).with_labels(Some(labels)).into();
    Ok(reading.leaving_out((!totals.is_empty()).then_some(line)))
}

pub fn arcs(
    n: usize,
    arcs: impl Iterator<Item = (usize, usize, Decimal)>,
) -> Result<Reading, InstanceError> {
    let (ends, weights): (Vec<[usize; 2]>, Vec<Decimal>) = arcs
        .map(|(from, to, weight)| ([from, to], if from == to { Decimal::ZERO } else { weight }))
        .unzip();
    let summary = format!("a list of {} arcs on {n} items", ends.len());
    scaled(weights.into_iter(), Format::Arcs, summary, |units| {
        Instance::from_arcs(
            n,
            ends.into_iter().zip(units).map(|([from, to], weight)| (from, to, weight)),
        )
    })
}

/// `ballots` hold their places from the best on, each with the items that tie there.
pub fn rankings(
    labels: Vec<String>,
    ballots: impl Iterator<Item = (Vec<Vec<usize>>, Decimal)>,
    options: &Options,
) -> Result<Reading, Fault> {
    let mut tally = Tally::default();
    for (at, (places, voters)) in ballots.enumerate() {
        let place = Place::Frame(at, 0);
        for (rank, tied) in places.into_iter().enumerate() {
            for item in tied {
                if item >= labels.len() {
                    return Err(place.fault(format!("there is no item {item}")));
                }
                tally.vote(item, rank);
            }
        }
        tally.cast(Number::exact(voters), place)?;
    }
    tally.into_reading(Items::Named(labels), Format::Rankings, "rankings", options)
}
