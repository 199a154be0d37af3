//! Weights that a program hands over. They get the scale that they would get from a file.

use super::error::Place;
use super::number::Number;
use super::options::Format;
use super::reading::Reading;
use super::weights::{Scaled, Weights, finish};
use lop_core::{Decimal, Instance, InstanceError};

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
