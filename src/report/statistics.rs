//! Descriptive statistics, the tests of Wilcoxon, Mann and Whitney, and Friedman, and Holm's correction.

use lop_core::Decimal;
use num_bigint::BigInt;
use num_rational::BigRational;
use statrs::distribution::{ChiSquared, ContinuousCDF};
use statrs::function::erf::erfc;
use std::cmp::Ordering;

/// Up to this many non-zero differences the p-value is exact.
const EXACT_UP_TO: usize = 50;

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.into_iter().fold((0.0, 0_u32), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// A number as a fraction. Whatever is compared for a tie or a rank is compared as one.
pub fn exact(number: Decimal) -> BigRational {
    let (mantissa, exponent) = number.parts();
    BigRational::from(BigInt::from(mantissa)) * BigRational::from(BigInt::from(10)).pow(exponent)
}

pub fn exact_mean(values: impl Iterator<Item = Decimal> + Clone) -> Option<BigRational> {
    let count = values.clone().count();
    (count > 0).then(|| values.map(exact).sum::<BigRational>() / BigInt::from(count))
}

/// The sample standard deviation, with n − 1 in the denominator.
pub fn standard_deviation(values: &[f64]) -> Option<f64> {
    let centre = mean(values.iter().copied()).filter(|_| values.len() > 1)?;
    Some(
        (values.iter().map(|value| (value - centre).powi(2)).sum::<f64>()
            / (values.len() - 1) as f64)
            .sqrt(),
    )
}

/// The quartile with this `number`, from 0 to 4, of `sorted` values. It is interpolated linearly
/// between its neighbours, as numpy does.
pub fn quartile(sorted: &[Decimal], number: usize) -> Option<Decimal> {
    let quarters = sorted.len().checked_sub(1)? * number;
    let [below, above] = [quarters / 4, quarters.div_ceil(4)].map(|at| sorted[at]);
    Some(below + (above - below) * Decimal::new(25 * (quarters % 4) as i64, -2))
}

/// Ranks from 1 for the smallest. Equal values share the mean of their ranks.
pub fn ranks<T: Ord>(values: &[T]) -> Vec<f64> {
    let mut sorted: Vec<usize> = (0..values.len()).collect();
    sorted.sort_by(|&a, &b| values[a].cmp(&values[b]));
    let mut ranks = vec![0.0; values.len()];
    let mut below = 0;
    for tied in sorted.chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&at| ranks[at] = below as f64 + (tied.len() + 1) as f64 / 2.0);
        below += tied.len();
    }
    ranks
}

/// A two-sided Wilcoxon signed-rank test.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SignedRank {
    /// The sums of the ranks of the positive and of the negative differences.
    pub positive: f64,
    pub negative: f64,
    pub p: f64,
}

/// A difference whose size need not be a number.
pub struct Difference<Size> {
    pub sign: Ordering,
    pub size: Size,
}

/// For each sum up to `most`, the chance that a random subset of the `steps` has it. Twice a rank is whole.
fn chances_of_sums(steps: impl Iterator<Item = usize>, most: usize) -> Vec<f64> {
    let mut chances = vec![0.0; most + 1];
    chances[0] = 1.0;
    for step in steps {
        for sum in (0..=most).rev() {
            chances[sum] =
                (chances[sum] + sum.checked_sub(step).map_or(0.0, |rest| chances[rest])) / 2.0;
        }
    }
    chances
}

/// The Hodges-Lehmann estimate of a paired difference. Its 95% interval needs six differences.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize)]
pub struct Shift {
    pub estimate: f64,
    pub low: Option<f64>,
    pub high: Option<f64>,
}

/// The mean with this `rank`, from 1, among the means of each two `sorted` values and of each with
/// itself. There are too many to list, so it is found by halving.
fn walsh_average(sorted: &[f64], rank: usize) -> f64 {
    // The number of means up to `limit`, and the greatest of them.
    let up_to = |limit: f64| {
        let (mut count, mut greatest, mut end) = (0, f64::MIN, sorted.len());
        for (at, first) in sorted.iter().enumerate() {
            while end > at && first.midpoint(sorted[end - 1]) > limit {
                end -= 1;
            }
            if end > at {
                count += end - at;
                greatest = greatest.max(first.midpoint(sorted[end - 1]));
            }
        }
        (count, greatest)
    };
    let (mut low, mut high) = (sorted[0], sorted[sorted.len() - 1]);
    while low < high {
        let middle = low.midpoint(high).min(high.next_down());
        match up_to(middle) {
            (count, greatest) if count >= rank => high = greatest,
            _ => low = middle.next_up(),
        }
    }
    high
}

/// The median of those means, and the interval that inverts the signed-rank test. Zeros count.
pub fn hodges_lehmann(mut differences: Vec<f64>) -> Option<Shift> {
    const TAIL: f64 = 0.025;
    const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;
    differences.sort_by(f64::total_cmp);
    let n = Some(differences.len()).filter(|&n| n > 0)?;
    let means = n * (n + 1) / 2;
    let outside = if n <= EXACT_UP_TO {
        let tails = chances_of_sums(1..=n, means / 2).into_iter().scan(0.0, |tail, chance| {
            *tail += chance;
            Some(*tail)
        });
        tails.take_while(|&tail| tail <= TAIL).count()
    } else {
        let deviation = ((means * (2 * n + 1)) as f64 / 12.0).sqrt();
        (means as f64 / 2.0 - NORMAL_QUANTILE * deviation + 0.5) as usize
    };
    let at = |rank: usize| walsh_average(&differences, rank);
    Some(Shift {
        estimate: at(means.div_ceil(2)).midpoint(at(means / 2 + 1)),
        low: (outside > 0).then(|| at(outside)),
        high: (outside > 0).then(|| at(means + 1 - outside)),
    })
}

/// Zero differences are dropped, as Wilcoxon did. The exact p-value counts all sign patterns of the
/// ranks as they are, ties included. Larger samples use the normal approximation with the variance
/// of those ranks, and no continuity correction.
pub fn signed_rank<Size: Ord>(differences: &[Difference<Size>]) -> SignedRank {
    let differences =
        Vec::from_iter(differences.iter().filter(|difference| difference.sign.is_ne()));
    let ranks = ranks(&Vec::from_iter(differences.iter().map(|difference| &difference.size)));
    let sum_of = |sign: Ordering| {
        let own = ranks.iter().zip(&differences).filter(|(_, difference)| difference.sign == sign);
        own.fold(0.0, |sum, (rank, _)| sum + rank)
    };
    let positive = sum_of(Ordering::Greater);
    let negative = sum_of(Ordering::Less);
    let p = if ranks.len() <= EXACT_UP_TO {
        let steps = ranks.iter().map(|rank| (2.0 * rank) as usize);
        2.0 * chances_of_sums(steps, (2.0 * positive.min(negative)) as usize).iter().sum::<f64>()
    } else {
        let spread = ranks.iter().map(|rank| rank * rank).sum::<f64>().sqrt();
        erfc((positive - negative).abs() / spread / std::f64::consts::SQRT_2)
    };
    SignedRank { positive, negative, p: p.min(1.0) }
}

/// A two-sided Mann-Whitney test.
#[derive(Debug, Clone, Copy)]
pub struct RankSum {
    /// Whether the first sample tends to be the greater one.
    pub first_leads: bool,
    pub p: f64,
}

/// The p-value is exact if the smaller sample has at most so many values and both have the second
/// number, or if there are ties among at most the third.
const SMALL_SAMPLE: usize = 8;
const MOST_BESIDE_SMALL: usize = 300;
const MOST_TIED: usize = 40;

/// Over all ways to draw `count` of the `ranks`, twice the chance of the nearer tail from their `sum`.
fn permutation_p(ranks: &[f64], count: usize, sum: f64) -> f64 {
    let most = 2 * count * ranks.len();
    let mut ways = vec![vec![0.0; most + 1]; count + 1];
    ways[0][0] = 1.0;
    for step in ranks.iter().map(|rank| (2.0 * rank) as usize) {
        for drawn in (0..count).rev() {
            let (fewer, more) = ways.split_at_mut(drawn + 1);
            more[0][step..].iter_mut().zip(&fewer[drawn]).for_each(|(more, fewer)| *more += fewer);
        }
    }
    let (ways, sum) = (&ways[count], (2.0 * sum) as usize);
    let [below, above, all] =
        [&ways[..=sum], &ways[sum..], ways].map(|own| own.iter().sum::<f64>());
    2.0 * below.min(above) / all
}

/// As SciPy's `mannwhitneyu`: by all permutations for small samples, and otherwise by the normal
/// approximation, corrected for ties and for continuity. Neither sample is empty.
pub fn rank_sum<T: Ord + Clone>(first: &[T], second: &[T]) -> RankSum {
    let ranks = ranks(&[first, second].concat());
    let [m, n] = [first.len(), second.len()].map(|size| size as f64);
    let u = ranks[..first.len()].iter().sum::<f64>() - m * (m + 1.0) / 2.0;
    let lead = u - m * n / 2.0;
    let count = m + n;
    // Ties lower the spread of the ranks, and nothing else does.
    let spread: f64 = ranks.iter().map(|rank| (rank - (count + 1.0) / 2.0).powi(2)).sum();
    let has_ties = 12.0 * spread < count * (count * count - 1.0);
    let (own, others) = ranks.split_at(first.len());
    let small = if own.len() <= others.len() { own } else { others };
    let is_small = small.len() <= SMALL_SAMPLE && ranks.len() <= MOST_BESIDE_SMALL;
    let p = if is_small || has_ties && ranks.len() <= MOST_TIED {
        permutation_p(&ranks, small.len(), small.iter().sum())
    } else if spread == 0.0 {
        1.0
    } else {
        let deviation = (m * n * spread / (count * (count - 1.0))).sqrt();
        erfc((lead.abs() - 0.5) / deviation / std::f64::consts::SQRT_2)
    };
    RankSum { first_leads: lead > 0.0, p: p.min(1.0) }
}

#[derive(Debug, Clone, Copy, serde::Serialize)]
pub struct Friedman {
    pub statistic: f64,
    pub p: f64,
}

/// Friedman's test on each block's `ranks` of three or more treatments, corrected for ties, against
/// the χ² distribution. Ranks are halves, so all sums are exact.
pub fn friedman(ranks: &[Vec<f64>]) -> Option<Friedman> {
    let treatments = ranks.first().map(Vec::len).filter(|&count| count >= 3)?;
    let middle = (treatments + 1) as f64 / 2.0;
    let lead = |at: usize| ranks.iter().map(|block| block[at] - middle).sum::<f64>();
    let between: f64 = (0..treatments).map(|at| lead(at).powi(2)).sum();
    let all: f64 = ranks.iter().flatten().map(|rank| (rank - middle).powi(2)).sum();
    let freedom = (treatments - 1) as f64;
    let statistic = if all > 0.0 { freedom * between / all } else { 0.0 };
    Some(Friedman { statistic, p: ChiSquared::new(freedom).ok()?.sf(statistic) })
}

/// Holm's adjusted p-values, in the order given.
pub fn holm(p_values: &[f64]) -> Vec<f64> {
    let mut sorted: Vec<usize> = (0..p_values.len()).collect();
    sorted.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = vec![0.0; p_values.len()];
    let mut floor = 0.0_f64;
    for (smaller, &at) in sorted.iter().enumerate() {
        floor = floor.max(p_values[at] * (p_values.len() - smaller) as f64);
        adjusted[at] = floor.min(1.0);
    }
    adjusted
}

/// The expected figures are SciPy 1.17's: `wilcoxon` with its exact, permutation and asymptotic
/// methods, and `rankdata`.
#[cfg(test)]
mod tests {
    use super::*;

    fn agrees(differences: impl IntoIterator<Item = i32>, statistic: f64, p: f64) {
        let test = signed_rank(&Vec::from_iter(
            differences
                .into_iter()
                .map(|number| Difference { sign: number.cmp(&0), size: number.abs() }),
        ));
        assert_eq!(test.positive.min(test.negative), statistic);
        assert!((test.p - p).abs() < 1e-9, "{} is not {p}", test.p);
    }

    #[test]
    fn darwin_s_corn_without_ties() {
        agrees(
            [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75],
            24.0,
            0.041_259_765_625,
        );
    }

    #[test]
    fn ties_and_zeros_in_small_and_large_samples() {
        agrees([15, -7, 5, 20, 0, -9, 17, -12, 5, -10], 18.0, 0.632_812_5);
        agrees([1, 1, 1, 2, 2, -2, 3, 3, -1, 4, 4, 0], 8.5, 0.03125);
        agrees((0..80).map(|at| at * 37 % 23 - 9), 1066.0, 0.026_888_353_572_111_65);
        agrees([0, 0], 0.0, 1.0);
    }

    #[test]
    fn holm_steps_down_and_never_falls() {
        assert_eq!(holm(&[0.01, 0.04, 0.03, 0.005]), [0.03, 0.06, 0.06, 0.02]);
        assert_eq!(holm(&[0.9, 0.6]), [1.0, 1.0]);
    }

    #[test]
    fn ranks_and_spread() {
        assert_eq!(ranks(&[3, 1, 3, 2, 3]), [4.0, 1.0, 4.0, 2.0, 4.0]);
        assert_eq!(
            standard_deviation(&[2.0, 4.0, 4.0, 4.0, 5.0, 5.0, 7.0, 9.0]),
            Some(2.138_089_935_299_395)
        );
        assert_eq!((standard_deviation(&[1.0]), mean([])), (None, None));
    }
}

#[test]
fn friedman_has_scipy_s_figures() {
    let blocks =
        [[1, 2, 3, 3], [1, 3, 2, 4], [2, 2, 2, 5], [1, 4, 3, 2], [0, 1, 1, 1], [7, 7, 7, 7]];
    let test = friedman(&blocks.map(|block| ranks(&block))).unwrap();
    assert!(
        (test.statistic - 9.000000000000009).abs() < 1e-12
            && (test.p - 0.02929088653488813).abs() < 1e-12,
        "{test:?}"
    );
    assert_eq!(friedman(&[ranks(&[1, 1, 1])]).map(|test| test.p), Some(1.0));
    assert!(friedman(&[ranks(&[1, 2])]).is_none());
}

#[test]
fn mann_whitney_has_scipy_s_figures() {
    for (first, second, leads, p) in [
        (&[19, 22, 16, 29, 24][..], &[20, 11, 17, 12][..], true, 0.1111111111111111),
        (&[1, 2, 3][..], &[4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 0][..], false, 0.038461538461538464),
        (&[7][..], &[1, 2, 3, 4, 5, 6][..], true, 0.2857142857142857),
        (&[5, 5, 5, 4, 5, 5][..], &[3, 4, 5, 2, 4, 4, 1][..], true, 0.029137529137529136),
        (&[5, 5, 5][..], &[3, 3, 3][..], true, 0.1),
        (
            &[1, 3, 5, 7, 9, 11, 13, 15, 17, 19][..],
            &[8, 10, 12, 14, 16, 18, 20, 22, 24][..],
            false,
            0.055013832353979004,
        ),
        (&[3, 3][..], &[3, 3, 3][..], false, 1.0),
    ] {
        let test = rank_sum(first, second);
        assert!(test.first_leads == leads && (test.p - p).abs() < 1e-9, "{first:?}: {test:?}");
    }
}

#[test]
fn quartiles_are_numpy_s() {
    let sorted = [1, 2, 4, 8, 16, 33].map(Decimal::from);
    let quartiles = [1, 2, 3].map(|number| quartile(&sorted, number).map(Decimal::to_f64));
    assert_eq!(quartiles, [2.5, 6.0, 14.0].map(Some));
    assert_eq!([quartile(&[], 2), quartile(&sorted[..1], 3)], [None, Some(1.into())]);
}

/// The expected figures come from all means listed in numpy, and from SciPy's exact and normal
/// distributions of the signed-rank statistic.
#[test]
fn the_shift_is_that_of_an_independent_computation() {
    let shift = |differences: Vec<i32>| {
        let shift = hodges_lehmann(differences.into_iter().map(f64::from).collect()).unwrap();
        (shift.estimate, shift.low.zip(shift.high))
    };
    let corn = vec![6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75];
    assert_eq!(shift(corn), (25.0, Some((4.0, 41.5))));
    assert_eq!(shift(vec![0, 0, 0, 1, 2, 2, 7, -1]), (1.0, Some((-0.5, 4.0))));
    assert_eq!(
        shift((0..80).map(|at| at * at * 37 % 1009 - 400).collect()),
        (124.0, Some((56.0, 198.0)))
    );
    assert_eq!(shift(vec![3, 1, 4, 1, 5]), (3.0, None));
    assert_eq!(hodges_lehmann(Vec::new()), None);
}
