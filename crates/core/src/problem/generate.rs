//! Seeded random instances. Only exactly rounded arithmetic is used, so that a seed gives the same
//! matrix on every platform.

use super::{Instance, InstanceError, MAX_ITEMS, Matrix, Random, Vertex, WeightedArc, positions};

/// How often the arcs of a graph that came twice are drawn again.
const REDRAWS: usize = 12;

/// A family of random instances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Every weight uniform from 0 to the largest weight
    Uniform,
    /// Uniform weights on a share of the arcs, zero elsewhere
    Sparse,
    /// Sparse and heavy-tailed, with large and small sectors, like an input-output table
    Economy,
    /// Votes on each pair that follow a hidden ranking, with noise
    Ranking,
    /// Arcs between uniformly drawn items
    Graph,
    /// Arcs with heavy-tailed degrees and weights, which mostly follow a hidden order
    Network,
}

impl Kind {
    /// Whether it is a list of arcs, and so may have far more items than a matrix.
    pub fn is_graph(self) -> bool {
        matches!(self, Self::Graph | Self::Network)
    }
}

/// What to generate.
#[derive(Debug, Clone, Copy)]
pub struct Recipe {
    /// The family.
    pub kind: Kind,
    /// The number of items.
    pub n: usize,
    /// The seed.
    pub seed: u64,
    /// The largest weight; for a ranking, the votes on each pair.
    pub max_weight: u32,
    /// The share of non-zero weights in a sparse or economy instance.
    pub density: f64,
    /// The share of votes in a ranking that are cast at random.
    pub noise: f64,
    /// The number of arcs in a graph.
    pub arcs: usize,
}

impl Recipe {
    /// The family's usual settings.
    pub fn new(kind: Kind, n: usize, seed: u64) -> Self {
        let (max_weight, density) = match kind {
            Kind::Uniform => (100, 1.0),
            Kind::Sparse => (100, 0.15),
            Kind::Economy => (100_000, 0.6),
            Kind::Ranking => (9, 1.0),
            Kind::Graph | Kind::Network => (1, 1.0),
        };
        Self { kind, n, seed, max_weight, density, noise: 0.7, arcs: 5 * n }
    }

    /// Draws a graph or a network. It has fewer arcs than asked for only if nearly all pairs are taken.
    pub fn generate_graph(&self) -> Result<Instance, InstanceError> {
        let mut random = Random::new(self.seed, 0);
        let heavy = self.kind == Kind::Network;
        let mut items: Vec<Vertex> = (0..self.n as Vertex).collect();
        random.shuffle(&mut items);
        let mut hidden = items.clone();
        random.shuffle(&mut hidden);
        let mut pairs = Vec::<[Vertex; 2]>::new();
        let requested = self.arcs.min(self.n * (self.n - 1));
        for _ in 0..REDRAWS {
            for _ in pairs.len()..requested {
                // The square of a uniform number makes degrees fall as a power of the rank.
                let mut ends = [(); 2].map(|()| random.unit()).map(|unit| {
                    items[(self.n as f64 * if heavy { unit * unit } else { unit }) as usize]
                });
                if heavy && !random.chance(self.noise) {
                    ends.sort_unstable_by_key(|&end| hidden[end as usize]);
                }
                pairs.extend((ends[0] != ends[1]).then_some(ends));
            }
            pairs.sort();
            pairs.dedup();
        }
        let most = f64::from(self.max_weight);
        let arc = |[from, to]: [Vertex; 2]| {
            // The inverse of a uniform number has a tail like that of the synapses between neurons.
            let weight = if heavy {
                1.0 / (1.0 - random.unit() * most / (most + 1.0))
            } else {
                1.0 + random.unit() * most
            };
            WeightedArc { from, to, weight: weight.min(most) as i64 }
        };
        Instance::with_arcs(self.n, pairs.into_iter().map(arc).collect())
    }

    /// Draws the instance as a matrix.
    pub fn generate(&self) -> Result<Matrix, InstanceError> {
        let n = self.n;
        let most = self.max_weight as usize;
        if n > MAX_ITEMS {
            return Err(InstanceError::Size(n));
        }
        if self.kind.is_graph() {
            return Ok(self.generate_graph()?.matrix()?.into_owned());
        }
        let mut random = Random::new(self.seed, 0);
        let rank = positions(&random.permutation(n));
        let size: Vec<f64> = (0..n).map(|_| 0.15 + 0.85 * random.unit()).collect();
        let mut weights = vec![0; n * n];
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            weights[i * n + j] = match self.kind {
                _ if i == j => 0,
                Kind::Uniform | Kind::Graph | Kind::Network => random.between(0, most) as i64,
                Kind::Sparse | Kind::Economy if !random.chance(self.density) => 0,
                Kind::Sparse => random.between(1, most) as i64,
                Kind::Economy => {
                    // A product of uniform factors is close to log-normal. Goods flow mostly
                    // downstream, so flows against the hidden ranking are smaller.
                    let flow: f64 = (0..5).map(|_| random.unit()).product();
                    let direction = if rank[i] < rank[j] { 1.0 } else { 0.4 };
                    (most as f64 * size[i] * size[j] * flow * direction).ceil() as i64
                }
                Kind::Ranking if i > j => most as i64 - weights[j * n + i],
                Kind::Ranking => {
                    let truth = f64::from(u8::from(rank[i] < rank[j]));
                    let rate = (1.0 - self.noise) * truth + self.noise / 2.0;
                    (0..most).filter(|_| random.chance(rate)).count() as i64
                }
            };
        }
        Matrix::new(n, weights)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_the_matrix() {
        for kind in
            [Kind::Uniform, Kind::Sparse, Kind::Economy, Kind::Ranking, Kind::Graph, Kind::Network]
        {
            let draw = |seed| Recipe::new(kind, 12, seed).generate().unwrap();
            assert_eq!(draw(1), draw(1));
            assert_ne!(draw(1), draw(2));
        }
    }

    #[test]
    fn a_ranking_without_noise_has_no_backward_vote() {
        let mut recipe = Recipe::new(Kind::Ranking, 8, 3);
        recipe.noise = 0.0;
        let instance = recipe.generate().unwrap();
        assert_eq!(instance.total(), 9 * 28);
        assert_eq!(crate::problem::oracle::subset_optimum(&instance), 9 * 28);
    }
}
