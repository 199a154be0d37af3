//! Slow and obvious solvers, and awkward instances, for the tests.

use super::{Instance, Item, Random, identity};

/// The optimum over all n! orderings.
pub fn brute_force(instance: &Instance) -> i64 {
    fn best(instance: &Instance, order: &mut [Item], placed: usize) -> i64 {
        if placed == order.len() {
            return instance.evaluate(order);
        }
        let mut most = i64::MIN;
        for next in placed..order.len() {
            order.swap(placed, next);
            most = most.max(best(instance, order, placed + 1));
            order.swap(placed, next);
        }
        most
    }
    best(instance, &mut identity(instance.n()), 0)
}

/// The optimum by dynamic programming over the subsets that can open an ordering.
pub fn subset_optimum(instance: &Instance) -> i64 {
    let n = instance.n();
    // The weight into an item from a subset, looked up by the subset's low and high half.
    let half = n / 2;
    let table = |item: usize, from: usize, to: usize| -> Vec<i64> {
        let into = |set: usize| (from..to).filter(move |i| set >> (i - from) & 1 == 1);
        (0..1 << (to - from)).map(|set| into(set).map(|i| instance.weight(i, item)).sum()).collect()
    };
    let tables: Vec<_> = (0..n).map(|item| (table(item, 0, half), table(item, half, n))).collect();
    let mut best = vec![0; 1 << n];
    for set in 1_usize..1 << n {
        let ending_in = |last: usize| {
            let (low, high) = &tables[last];
            best[set ^ 1 << last] + low[set & ((1 << half) - 1)] + high[set >> half]
        };
        best[set] = (0..n).filter(|last| set >> last & 1 == 1).map(ending_in).max().unwrap();
    }
    best[(1 << n) - 1]
}

/// An instance whose style cycles with the seed: uniform, negative, tied, a tournament, sparse,
/// weights from 1 to 10¹², huge and nearly tied, with a common divisor, and now and then all zero.
pub fn awkward(n: usize, seed: u64) -> Instance {
    let mut random = Random::new(seed, n as u64);
    let mut weights = vec![0_i64; n * n];
    for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
        let mut below = |end| random.below(end) as i64;
        weights[i * n + j] = match seed % 8 {
            _ if seed % 64 == 8 => 0,
            0 => below(100),
            1 => below(41) - 20,
            2 => below(2),
            3 if i > j => 1 - weights[j * n + i],
            3 => below(2),
            4 => below(50) * i64::from(below(4) == 0),
            5 => 10_i64.pow(below(13) as u32) + below(3),
            6 => below(2) * 1_000_000_000_000 + below(4),
            _ => below(9) * 6 + 5,
        };
    }
    Instance::new(n, weights).unwrap()
}

/// An instance whose first item gains `win` in all against half of the others and loses `loss`
/// against the rest. The remaining gains are too small to matter for the choice of integer width.
pub fn reaching(n: usize, win: i64, loss: i64) -> Instance {
    let mut random = Random::new(win as u64, 0);
    let mut weights: Vec<i64> = (0..n * n).map(|_| random.below(5) as i64).collect();
    let half = (n as i64 - 1) / 2;
    for other in 1..n {
        let share = |sum: i64, index: i64| match index {
            0 => sum / half + sum % half,
            _ if (1..half).contains(&index) => sum / half,
            _ => 0,
        };
        weights[other] = share(win, other as i64 - 1);
        weights[other * n] = share(loss, other as i64 - 1 - half);
    }
    Instance::new(n, weights).unwrap()
}

#[test]
fn the_two_oracles_agree() {
    for seed in 0..48 {
        let instance = awkward(1 + seed as usize % 7, seed);
        assert_eq!(brute_force(&instance), subset_optimum(&instance));
    }
}
