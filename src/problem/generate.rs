//! Seeded random instances. Only exactly rounded arithmetic is used, so that a seed gives the same
//! matrix on every platform.

use super::{Instance, InstanceError, MAX_ITEMS, Random, positions};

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
}

impl Recipe {
    /// The family's usual settings.
    pub fn new(kind: Kind, n: usize, seed: u64) -> Self {
        let (max_weight, density) = match kind {
            Kind::Uniform => (100, 1.0),
            Kind::Sparse => (100, 0.15),
            Kind::Economy => (100_000, 0.6),
            Kind::Ranking => (9, 1.0),
        };
        Self { kind, n, seed, max_weight, density, noise: 0.7 }
    }

    /// Draws the instance.
    pub fn generate(&self) -> Result<Instance, InstanceError> {
        let (n, most) = (self.n, self.max_weight as usize);
        if n > MAX_ITEMS {
            return Err(InstanceError::Size(n));
        }
        let mut random = Random::new(self.seed, 0);
        let rank = positions(&random.permutation(n));
        let size: Vec<f64> = (0..n).map(|_| 0.15 + 0.85 * random.unit()).collect();
        let mut weights = vec![0; n * n];
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            weights[i * n + j] = match self.kind {
                _ if i == j => 0,
                Kind::Uniform => random.between(0, most) as i64,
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
        Instance::new(n, weights)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_fixes_the_matrix() {
        for kind in [Kind::Uniform, Kind::Sparse, Kind::Economy, Kind::Ranking] {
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
