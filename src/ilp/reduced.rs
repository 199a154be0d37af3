//! An instance as a MIP solver gets it, with the smallest weights that have the same optima.

use super::Engine;
use lop_core::internal::{Graph, Matrix, Weights, gcd};
use lop_core::{Instance, InstanceError};

/// A graph gets a variable for each arc if it has fewer than one for so many pairs.
const PAIRS_PER_ARC: usize = 8;

/// Each pair has one weight, what its better direction gains, and all are divided by their common divisor.
pub struct Reduced {
    /// A matrix, or for lazy rows on a sparse graph its arcs.
    pub instance: Instance,
    offset: i64,
    unit: i64,
}

pub fn has_variables_for_arcs(instance: &Instance, engine: Engine) -> bool {
    let pairs = instance.n() * (instance.n() - 1) / 2;
    engine == Engine::LazyHighs
        && matches!(instance.weights(), Weights::Arcs(graph) if graph.arcs().len() * PAIRS_PER_ARC < pairs)
}

impl Reduced {
    pub fn new(original: &Instance, engine: Engine) -> Result<Self, InstanceError> {
        let n = original.n();
        let (instance, unit) = if has_variables_for_arcs(original, engine) {
            let mut graph = Graph::net(n, original.arcs().collect());
            let unit = graph.arcs().iter().fold(0, |unit, arc| gcd(unit, arc.weight)).max(1);
            graph.divide(unit);
            (Instance::with_arcs(n, graph.into_arcs())?, unit)
        } else {
            let matrix = original.matrix()?;
            let unit = matrix.granularity();
            let weights = (0..n * n).map(|at| matrix.gain(at / n, at % n).max(0) / unit);
            (Matrix::new(n, weights.collect())?.into(), unit)
        };
        Ok(Self { offset: original.initial() - unit * instance.initial(), unit, instance })
    }

    /// The value in the original of an ordering with this objective.
    pub fn value(&self, objective: i64) -> i64 {
        self.offset + self.unit * objective.clamp(0, self.instance.total())
    }
}

#[test]
fn the_reduced_objective_gives_back_each_value() {
    use lop_core::internal::{Random, oracle, widen};
    for seed in 0..40 {
        let instance = if seed % 2 == 0 {
            oracle::awkward(7, seed / 2).into()
        } else {
            oracle::sparse(40, 60, seed)
        };
        let reduced = Reduced::new(&instance, Engine::LazyHighs).unwrap();
        let order = widen(&Random::new(seed, 0).permutation(instance.n()));
        assert_eq!(
            reduced.value(reduced.instance.evaluate(&order)),
            instance.evaluate(&order),
            "seed {seed}"
        );
    }
}
