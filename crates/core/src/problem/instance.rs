//! An instance as users have it: labels, decimals, and weights in the form that suits them.

use super::decimal::Decimal;
use super::graph::{Graph, Vertex, WeightedArc};
use super::layers::Layers;
use super::limits::{InstanceError, MAX_ARCS, MAX_ITEMS, MAX_TOTAL, MAX_VERTICES};
use super::matrix::Matrix;
use super::ordering::Ordering;
use super::random::Random;
use super::units::Units;
use std::borrow::Cow;
use std::sync::Arc;

/// Arcs become a matrix if that has at most so many cells for each of them.
const CELLS_PER_ARC: usize = 4;

/// The weights of an instance, in units of 10^-decimals.
#[derive(Debug, Clone)]
pub enum Weights {
    Matrix(Matrix),
    Arcs(Graph),
    Layers(Layers),
}

/// An instance of the linear ordering problem: `n` items and a weight for each ordered pair.
#[derive(Debug, Clone)]
pub struct Instance {
    weights: Weights,
    decimals: u32,
    total: i64,
    labels: Option<Vec<String>>,
    /// The matches or ballots, if it was read from such.
    units: Option<Arc<Units>>,
    prior: Option<Arc<Prior>>,
}

/// What an instance with a prior was made of.
#[derive(Debug)]
pub struct Prior {
    /// Added to each pair.
    pub games: Decimal,
    pub plain: Instance,
    /// The ratings by which the games were shared.
    pub ratings: Vec<f64>,
}

impl Units {
    /// The instance of a bootstrap sample.
    pub fn resampled(&self, random: &mut Random) -> Result<Instance, InstanceError> {
        Ok(Instance::with_arcs(self.n, self.resampled_arcs(random))?.with_decimals(self.decimals))
    }
}

/// The same weights and labels, in whichever form.
impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        (self.n(), self.decimals, &self.labels) == (other.n(), other.decimals, &other.labels)
            && self.arcs().eq(other.arcs())
    }
}

impl Eq for Instance {}

impl From<Matrix> for Instance {
    fn from(matrix: Matrix) -> Self {
        Self::of(matrix.total(), Weights::Matrix(matrix))
    }
}

impl From<Layers> for Instance {
    fn from(layers: Layers) -> Self {
        Self::of(layers.total(), Weights::Layers(layers))
    }
}

impl Instance {
    /// Makes an instance from an `n`×`n` matrix given by rows. The diagonal is ignored.
    pub fn new(n: usize, weights: Vec<i64>) -> Result<Self, InstanceError> {
        Matrix::new(n, weights).map(Self::from)
    }

    /// Makes an instance of up to ten million items from arcs `(from, to, weight)`, with the items
    /// counted from 0. Repeated arcs add up, and loops are ignored.
    pub fn from_arcs(
        n: usize,
        arcs: impl IntoIterator<Item = (usize, usize, i64)>,
    ) -> Result<Self, InstanceError> {
        let arc = |(from, to, weight): (usize, usize, i64)| match from.max(to) {
            item if item >= n => Err(InstanceError::NoSuchItem { item, n }),
            _ => Ok(WeightedArc { from: from as Vertex, to: to as Vertex, weight }),
        };
        Self::with_arcs(n, arcs.into_iter().take(MAX_ARCS + 1).map(arc).collect::<Result<_, _>>()?)
    }

    #[doc(hidden)]
    pub fn with_arcs(n: usize, arcs: Vec<WeightedArc>) -> Result<Self, InstanceError> {
        if !(1..=MAX_VERTICES).contains(&n) || arcs.len() > MAX_ARCS {
            return Err(InstanceError::GraphSize { items: n, arcs: arcs.len() });
        }
        let sizes = arcs
            .iter()
            .filter(|arc| arc.from != arc.to)
            .map(|arc| u128::from(arc.weight.unsigned_abs()));
        if sizes.sum::<u128>() > MAX_TOTAL as u128 {
            return Err(InstanceError::Overflow);
        }
        if n <= MAX_ITEMS && n * n <= CELLS_PER_ARC * arcs.len() {
            return Ok(Matrix::of_arcs(n, arcs).into());
        }
        let graph = Graph::new(n, arcs.into_iter().filter(|arc| arc.from != arc.to).collect());
        Ok(Self::of(graph.total(), Weights::Arcs(graph)))
    }

    fn of(total: i64, weights: Weights) -> Self {
        Self { weights, decimals: 0, total, labels: None, units: None, prior: None }
    }

    /// The number of items.
    pub fn n(&self) -> usize {
        match &self.weights {
            Weights::Matrix(matrix) => matrix.n(),
            Weights::Arcs(graph) => graph.n(),
            Weights::Layers(layers) => layers.n(),
        }
    }

    /// The items' names, where the input had them.
    pub fn labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// The sum of the weights that point forward in `ordering`, or `None` if it orders another
    /// number of items.
    pub fn value(&self, ordering: &Ordering) -> Option<Decimal> {
        (ordering.as_slice().len() == self.n())
            .then(|| self.in_user_units(self.evaluate(ordering.as_slice())))
    }

    /// The signed sum of all weights off the diagonal.
    pub fn total_weight(&self) -> Decimal {
        self.in_user_units(self.total)
    }

    /// Takes the weights as units of 10^-`decimals`. Zeros that all of them end in are dropped, so
    /// that the same weights get the same scale from any format.
    #[doc(hidden)]
    pub fn with_decimals(mut self, mut decimals: u32) -> Self {
        while decimals > 0 && self.arcs().all(|arc| arc.weight % 10 == 0) {
            match &mut self.weights {
                Weights::Matrix(matrix) => matrix.divide(10),
                Weights::Arcs(graph) => graph.divide(10),
                Weights::Layers(_) => break,
            }
            self.total /= 10;
            decimals -= 1;
        }
        Self { decimals, ..self }
    }

    /// The same with `dropped` decimals less, rounded half away from zero, if it has so many.
    pub(crate) fn rounded(&self, dropped: u32) -> Option<Self> {
        let decimals = self.decimals.checked_sub(dropped)?;
        let unit = 10_i64.checked_pow(dropped)?;
        let round = |arc: WeightedArc| WeightedArc {
            weight: (arc.weight + arc.weight.signum() * unit / 2) / unit,
            ..arc
        };
        let rounded = Self::with_arcs(self.n(), self.arcs().map(round).collect()).ok()?;
        Some(Self {
            decimals,
            labels: self.labels.clone(),
            units: self.units.clone(),
            prior: self.prior.clone(),
            ..rounded
        })
    }

    /// The instance on the items that are `kept`. They keep their names, or their numbers as names.
    #[doc(hidden)]
    pub fn restricted(&self, kept: &[bool]) -> Result<Self, InstanceError> {
        let items: Vec<usize> = (0..self.n()).filter(|&item| kept[item]).collect();
        let mut number_of = vec![None; self.n()];
        items.iter().zip(0..).for_each(|(&item, number)| number_of[item] = Some(number));
        let restricted = match &self.weights {
            Weights::Layers(layers) if !items.is_empty() => {
                let edges = items.iter().zip(0..).flat_map(|(&item, number)| {
                    layers.neighbours(item).iter().map(move |&place| (number, place))
                });
                Layers::new(items.len(), edges.collect()).into()
            }
            _ => {
                let arcs = self.arcs().filter_map(|arc| {
                    Some(WeightedArc {
                        from: number_of[arc.from as usize]?,
                        to: number_of[arc.to as usize]?,
                        ..arc
                    })
                });
                Self::with_arcs(items.len(), arcs.collect())?
            }
        };
        let units = self.units().map(|units| units.restricted(&number_of, items.len()));
        Ok(restricted
            .with_units(units)
            .with_decimals(self.decimals)
            .with_labels(Some(items.iter().map(|&item| self.item_name(item)).collect())))
    }

    /// Whether the weights are the crossings of a drawing in two layers.
    #[doc(hidden)]
    pub fn is_drawing(&self) -> bool {
        matches!(self.weights, Weights::Layers(_))
    }

    #[doc(hidden)]
    pub fn with_labels(self, labels: Option<Vec<String>>) -> Self {
        Self { labels, ..self }
    }

    #[doc(hidden)]
    pub fn with_units(self, units: Option<Units>) -> Self {
        Self { units: units.map(Arc::new), ..self }
    }

    #[doc(hidden)]
    pub fn units(&self) -> Option<&Units> {
        self.units.as_deref()
    }

    pub(crate) fn derived_from(self, prior: Prior) -> Self {
        Self {
            labels: prior.plain.labels.clone(),
            units: prior.plain.units.clone(),
            prior: Some(Arc::new(prior)),
            ..self
        }
    }

    #[doc(hidden)]
    pub fn prior(&self) -> Option<&Prior> {
        self.prior.as_deref()
    }

    /// Whether it comes from results or ballots, so that ratings mean something.
    #[doc(hidden)]
    pub fn is_ranking(&self) -> bool {
        self.units().is_some() || self.prior.is_some()
    }

    /// The data without its prior.
    #[doc(hidden)]
    pub fn plain(&self) -> &Self {
        self.prior().map_or(self, |prior| &prior.plain)
    }

    #[doc(hidden)]
    pub fn decimals(&self) -> u32 {
        self.decimals
    }

    #[doc(hidden)]
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    #[doc(hidden)]
    pub fn in_user_units(&self, units: i64) -> Decimal {
        Decimal::new(units, -(self.decimals as i32))
    }

    /// What a user calls the item: its label, or its number from 1.
    #[doc(hidden)]
    pub fn item_name(&self, item: usize) -> String {
        match &self.labels {
            Some(labels) => labels[item].clone(),
            None => (item + 1).to_string(),
        }
    }

    #[doc(hidden)]
    pub fn weight(&self, from: usize, to: usize) -> i64 {
        match &self.weights {
            Weights::Matrix(matrix) => matrix.weight(from, to),
            Weights::Arcs(graph) => {
                graph.find(from, to).map_or(0, |index| graph.arcs()[index].weight)
            }
            Weights::Layers(_) if from == to => 0,
            Weights::Layers(layers) => layers.between(from, to).swapped,
        }
    }

    /// The weights that are not zero, by their ends. Only a list of arcs gives them in less than n² steps.
    #[doc(hidden)]
    pub fn arcs(&self) -> Box<dyn Iterator<Item = WeightedArc> + '_> {
        if let Weights::Arcs(graph) = &self.weights {
            return Box::new(graph.arcs().iter().copied());
        }
        let n = self.n() as Vertex;
        let row = move |from: Vertex| {
            (0..n).map(move |to| WeightedArc {
                from,
                to,
                weight: self.weight(from as usize, to as usize),
            })
        };
        Box::new((0..n).flat_map(row).filter(|arc| arc.weight != 0))
    }

    /// The weights as a matrix, if one can hold so many items.
    #[doc(hidden)]
    pub fn matrix(&self) -> Result<Cow<'_, Matrix>, InstanceError> {
        match &self.weights {
            Weights::Matrix(matrix) => Ok(Cow::Borrowed(matrix)),
            _ if self.n() > MAX_ITEMS => Err(InstanceError::Size(self.n())),
            _ => Ok(Cow::Owned(Matrix::of_arcs(self.n(), self.arcs()))),
        }
    }

    /// The number of arcs, unless the weights are a matrix.
    #[doc(hidden)]
    pub fn listed(&self) -> Option<usize> {
        match &self.weights {
            Weights::Matrix(_) => None,
            Weights::Arcs(graph) => Some(graph.arcs().len()),
            Weights::Layers(layers) => Some(layers.edges()),
        }
    }

    /// About the memory that it takes.
    #[doc(hidden)]
    pub fn bytes(&self) -> usize {
        self.listed()
            .map_or(8 * self.n().pow(2), |arcs| size_of::<WeightedArc>() * (arcs + self.n()))
    }

    #[doc(hidden)]
    pub fn evaluate(&self, order: &[Vertex]) -> i64 {
        match &self.weights {
            Weights::Matrix(matrix) => matrix.evaluate(&super::ordering::narrow(order)),
            Weights::Arcs(graph) => self.total - graph.backward(order),
            Weights::Layers(layers) => self.total - layers.crossings(order.iter().copied()),
        }
    }

    /// The value of the order 1..n.
    #[doc(hidden)]
    pub fn initial(&self) -> i64 {
        match &self.weights {
            Weights::Matrix(matrix) => matrix.initial(),
            _ => self.evaluate(Ordering::identity(self.n()).as_slice()),
        }
    }

    /// The sum of all weights off the diagonal.
    #[doc(hidden)]
    pub fn total(&self) -> i64 {
        self.total
    }

    #[doc(hidden)]
    pub fn has_negative_weight(&self) -> bool {
        // A prior adds none, and the data may be far smaller.
        match &self.plain().weights {
            Weights::Matrix(matrix) => (0..matrix.n())
                .any(|from| matrix.row(from).iter().fold(0, |signs, weight| signs | weight) < 0),
            Weights::Arcs(graph) => graph.arcs().iter().any(|arc| arc.weight < 0),
            Weights::Layers(_) => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{Random, oracle};

    #[test]
    fn arcs_and_their_matrix_are_one_instance_with_one_digest() {
        for seed in 0..20 {
            let arcs = oracle::sparse(30, 50, seed);
            let matrix = Instance::from(arcs.matrix().unwrap().into_owned());
            assert!(arcs.listed().is_some() && arcs == matrix && arcs.digest() == matrix.digest());
            let order = crate::problem::widen(&Random::new(seed, 0).permutation(30));
            assert_eq!(
                (arcs.evaluate(&order), arcs.initial()),
                (matrix.evaluate(&order), matrix.initial())
            );
        }
        assert_eq!(
            Instance::from_arcs(2, [(0, 2, 1)]),
            Err(InstanceError::NoSuchItem { item: 2, n: 2 })
        );
        assert_eq!(
            Instance::from_arcs(9, [(0, 1, i64::MAX), (0, 1, 1)]),
            Err(InstanceError::Overflow)
        );
    }

    #[test]
    fn the_backward_weight_of_layers_is_the_number_of_crossing_edges() {
        for seed in 0..50 {
            let instance = oracle::layers(9, seed);
            let Weights::Layers(layers) = instance.weights() else { unreachable!() };
            let order = Random::new(seed, 0).permutation(9);
            let edges: Vec<(usize, u32)> = (0..9)
                .flat_map(|at| {
                    layers.neighbours(order[at].into()).iter().map(move |&place| (at, place))
                })
                .collect();
            let crossing = edges
                .iter()
                .flat_map(|a| edges.iter().filter(move |b| a.0 < b.0 && a.1 > b.1))
                .count() as i64;
            assert_eq!(
                instance.total() - instance.evaluate(&crate::problem::widen(&order)),
                crossing
            );
            assert_eq!(instance.matrix().unwrap().evaluate(&order), instance.total() - crossing);
        }
    }
}
