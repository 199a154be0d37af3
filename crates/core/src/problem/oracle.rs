//! Slow and obvious solvers, and awkward instances, for the tests.

use super::{Instance, Item, Layers, Matrix, Random, identity};

/// Shows `visit` each of the n! orderings.
pub fn for_each_ordering(n: usize, visit: &mut dyn FnMut(&[Item])) {
    fn extend(order: &mut [Item], placed: usize, visit: &mut dyn FnMut(&[Item])) {
        if placed == order.len() {
            return visit(order);
        }
        for next in placed..order.len() {
            order.swap(placed, next);
            extend(order, placed + 1, visit);
            order.swap(placed, next);
        }
    }
    extend(&mut identity(n), 0, visit);
}

/// The optimum over all orderings.
pub fn brute_force(instance: &Matrix) -> i64 {
    let mut most = i64::MIN;
    for_each_ordering(instance.n(), &mut |order| most = most.max(instance.evaluate(order)));
    most
}

/// The optimum by dynamic programming over the subsets that can open an ordering.
pub fn subset_optimum(instance: &Matrix) -> i64 {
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
pub fn awkward(n: usize, seed: u64) -> Matrix {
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
    Matrix::new(n, weights).unwrap()
}

/// An instance whose first item gains `win` in all against half of the others and loses `loss`
/// against the rest. The remaining gains are too small to matter for the choice of integer width.
pub fn reaching(n: usize, win: i64, loss: i64) -> Matrix {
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
    Matrix::new(n, weights).unwrap()
}

/// The optimum of a small instance in any form.
pub fn optimum(instance: &Instance) -> i64 {
    subset_optimum(&instance.matrix().unwrap())
}

/// Random arcs, with repeats, loops and opposite ones. The weights cycle with the seed: all 1, a few
/// values, signed, and from 1 to 10¹².
pub fn sparse(n: usize, arcs: usize, seed: u64) -> Instance {
    let mut random = Random::new(seed, n as u64);
    let arc = |_| {
        let weight = match seed % 4 {
            0 => 1,
            1 => 2 * random.between(1, 3) as i64,
            2 => random.below(15) as i64 - 5,
            _ => 10_i64.pow(random.below(13) as u32) + random.below(2) as i64,
        };
        (random.below(n), random.below(n), weight)
    };
    Instance::from_arcs(n, (0..arcs).map(arc)).unwrap()
}

/// A sum of random rings, so that every item sends as much as it receives.
pub fn balanced(n: usize, rings: usize, seed: u64) -> Instance {
    let mut random = Random::new(seed, n as u64);
    let mut arcs = Vec::new();
    for _ in 0..rings {
        let ring = random.permutation(n);
        let length = random.between(2, n);
        let weight = if seed.is_multiple_of(2) { 1 } else { random.below(9) as i64 - 3 };
        arcs.extend(
            (0..length).map(|at| (ring[at].into(), ring[(at + 1) % length].into(), weight)),
        );
    }
    Instance::from_arcs(n, arcs).unwrap()
}

/// A drawing with twins, items without edges, repeated edges, and intervals that overlap or not.
pub fn layers(n: usize, seed: u64) -> Instance {
    let mut random = Random::new(seed, n as u64);
    let mut edges = Vec::<(u32, u32)>::new();
    let reach = [3, 8, 30, 30][seed as usize % 4];
    for item in 0..n as u32 {
        let left = random.below(12);
        let twin = random.below(4 * n) as u32;
        let copied: Vec<_> =
            edges.iter().filter(|edge| edge.0 == twin).map(|edge| (item, edge.1)).collect();
        let degree = if copied.is_empty() { random.below(7) } else { 0 };
        edges.extend(
            copied
                .into_iter()
                .chain((0..degree).map(|_| (item, (left + random.below(reach)) as u32))),
        );
    }
    Layers::new(n, edges).into()
}

#[test]
fn the_two_oracles_agree() {
    for seed in 0..48 {
        let instance = awkward(1 + seed as usize % 7, seed);
        assert_eq!(brute_force(&instance), subset_optimum(&instance));
    }
}
