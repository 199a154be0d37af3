//! Games as a table of all pairs, several of which are worked on at once.

use super::newton::Games;
use crate::problem::Matrix;
use crate::system::simd::Simd;
use std::array::from_fn;

const LANES: usize = 8;
/// A pair's odds are the quotient of two items' roots, squared so many times. Their strengths themselves could overflow.
const SQUARINGS: u32 = 4;
/// That quotient counts up to this. Longer odds than its power are as good as certain.
const LARGEST_QUOTIENT: f64 = 60.0;

/// What one item won and lost against some later ones.
struct Meetings {
    won: [f64; LANES],
    lost: [f64; LANES],
}

/// Each item has a row, from the group of items that holds it on.
pub struct Table {
    n: usize,
    meetings: Vec<Meetings>,
    curvatures: Vec<[f32; LANES]>,
    simd: Simd,
}

fn grouped<T: Copy + Default>(values: &[f64], convert: impl Fn(f64) -> T) -> Vec<[T; LANES]> {
    let group =
        |group: &[f64]| from_fn(|lane| group.get(lane).map_or(T::default(), |&own| convert(own)));
    values.chunks(LANES).map(group).collect()
}

impl Table {
    /// A weight of 1 is so many games as the `unit` says.
    pub fn new(matrix: &Matrix, unit: f64, simd: Simd) -> Self {
        let n = matrix.n();
        let mut meetings = Vec::with_capacity(n * (n / LANES + 2) / 2);
        for item in 0..n {
            for first in (item - item % LANES..n).step_by(LANES) {
                let mut group = Meetings { won: [0.0; LANES], lost: [0.0; LANES] };
                for rival in first.max(item)..n.min(first + LANES) {
                    group.won[rival % LANES] = matrix.weight(item, rival) as f64 * unit;
                    group.lost[rival % LANES] = matrix.weight(rival, item) as f64 * unit;
                }
                meetings.push(group);
            }
        }
        Self { n, curvatures: vec![[0.0; LANES]; meetings.len()], meetings, simd }
    }
}

/// A start for the fit: the logarithm of each item's wins over its losses.
pub fn log_odds(matrix: &Matrix, unit: f64) -> Vec<f64> {
    let (won, lost) = matrix.sent_and_received();
    let games = |weight: i64| weight as f64 * unit + 0.5;
    won.into_iter().zip(lost).map(|(won, lost)| libm::log(games(won) / games(lost))).collect()
}

impl Games for Table {
    fn expand(&mut self, ratings: &[f64], gradient: &mut [f64], diagonal: &mut [f64]) {
        let root = |rating: f64| libm::exp(rating / f64::from(1 << SQUARINGS));
        let inverse_roots = grouped(ratings, |rating| root(-rating));
        let mut of_rivals = vec![[[0.0; LANES]; 2]; inverse_roots.len()];
        let mut groups = self.meetings.iter().zip(&mut self.curvatures);
        self.simd.run(
            #[inline(always)]
            || {
                for item in 0..self.n {
                    let own = root(ratings[item]);
                    let mut sums = [[0.0; LANES]; 2];
                    let rivals = inverse_roots.iter().zip(&mut of_rivals).skip(item / LANES);
                    for ((inverse, of_rivals), (meetings, curvatures)) in rivals.zip(&mut groups) {
                        let Meetings { won, lost } = *meetings;
                        let (inverse, mut theirs, mut kept) = (*inverse, *of_rivals, [0.0; LANES]);
                        for lane in 0..LANES {
                            let quotient = (own * inverse[lane])
                                .clamp(1.0 / LARGEST_QUOTIENT, LARGEST_QUOTIENT);
                            let odds = (0..SQUARINGS).fold(quotient, |power, _| power * power);
                            let loss = 1.0 / (1.0 + odds);
                            let surprise = (won[lane] - lost[lane] * odds) * loss;
                            let curvature = (won[lane] + lost[lane]) * odds * loss * loss;
                            sums[0][lane] += surprise;
                            theirs[0][lane] -= surprise;
                            sums[1][lane] += curvature;
                            theirs[1][lane] += curvature;
                            kept[lane] = curvature as f32;
                        }
                        (*of_rivals, *curvatures) = (theirs, kept);
                    }
                    let [surprise, curvature] =
                        of_rivals[item / LANES].map(|sums| sums[item % LANES]);
                    gradient[item] += surprise + sums[0].iter().sum::<f64>();
                    diagonal[item] += curvature + sums[1].iter().sum::<f64>();
                }
            },
        );
    }

    fn multiply(&self, direction: &[f64], product: &mut [f64]) {
        let direction = grouped(direction, |entry| entry as f32);
        let mut pulls = vec![[0.0_f32; LANES]; direction.len()];
        let mut rest = &self.curvatures[..];
        self.simd.run(
            #[inline(always)]
            || {
                for (item, entry) in product.iter_mut().enumerate() {
                    let (first, own) = (item / LANES, direction.as_flattened()[item]);
                    let mut sums = [0.0; LANES];
                    let row;
                    (row, rest) = rest.split_at(direction.len() - first);
                    for ((theirs, pulls), curvatures) in
                        direction[first..].iter().zip(&mut pulls[first..]).zip(row)
                    {
                        let pull: [f32; LANES] =
                            from_fn(|lane| curvatures[lane] * (own - theirs[lane]));
                        sums = from_fn(|lane| sums[lane] + pull[lane]);
                        *pulls = from_fn(|lane| pulls[lane] - pull[lane]);
                    }
                    *entry += f64::from(sums.iter().sum::<f32>());
                }
            },
        );
        product
            .iter_mut()
            .zip(pulls.as_flattened())
            .for_each(|(sum, &pull)| *sum += f64::from(pull));
    }

    fn largest_change(&self, step: &[f64]) -> f64 {
        let ends = |[least, most]: [f64; 2], &own: &f64| [least.min(own), most.max(own)];
        let [least, most] = step.iter().fold([0.0; 2], ends);
        most - least
    }
}
