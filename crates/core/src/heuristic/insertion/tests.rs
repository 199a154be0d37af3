use super::*;
use crate::problem::oracle;

fn lead(instance: &Matrix, order: &[Item]) -> i64 {
    let pairs = (0..order.len()).flat_map(|i| (i + 1..order.len()).map(move |j| (i, j)));
    pairs.map(|(i, j)| instance.gain(order[i].into(), order[j].into())).sum()
}

/// The scalar twin: the gain of the best insertion, one pair at a time.
fn best_gain(instance: &Matrix, order: &[Item]) -> i64 {
    let mut best = 0;
    for (from, &item) in order.iter().enumerate() {
        let mut rightward = 0;
        let mut leftward = 0;
        for &other in &order[from + 1..] {
            rightward += instance.gain(other.into(), item.into());
            best = best.max(rightward);
        }
        for &other in order[..from].iter().rev() {
            leftward += instance.gain(item.into(), other.into());
            best = best.max(leftward);
        }
    }
    best
}

/// On the whole ordering and on a window, before and after regrouping.
fn every_level_reaches_the_same_local_optimum(instance: &Matrix, seed: u64) {
    let n = instance.n();
    let results = Simd::available().into_iter().map(|simd| {
        let mut search = search(instance, simd);
        let mut random = Random::new(seed, 0);
        let mut found = Vec::new();
        for length in [n, n.div_ceil(2), n] {
            let start = &random.permutation(n)[..length];
            let mut order = start.to_vec();
            let reported = search.descend(&mut order, &mut random, &Budget::new(None, None));
            assert_eq!(
                (reported, best_gain(instance, &order)),
                (lead(instance, &order), 0),
                "seed {seed}, {simd:?}"
            );
            assert!(
                reported >= lead(instance, start) && start.iter().all(|item| order.contains(item))
            );
            search.regroup(&random.permutation(n));
            found.push(order);
        }
        found
    });
    let results: Vec<_> = results.collect();
    assert!(results.iter().all(|result| *result == results[0]), "seed {seed}");
}

#[test]
fn descents_end_in_local_optima() {
    for seed in 0..104 {
        every_level_reaches_the_same_local_optimum(&oracle::awkward(1 + seed as usize, seed), seed);
    }
}

#[test]
fn prefix_sums_at_the_edge_of_each_width_are_exact() {
    for edge in [<i16 as Lane>::MAX, <i32 as Lane>::MAX] {
        for (win, loss) in
            [(edge, edge), (edge - 1, edge), (edge + 1, edge), (edge, edge + 1), (edge + 2, 9)]
        {
            for seed in 0..16 {
                every_level_reaches_the_same_local_optimum(
                    &oracle::reaching(5 + 2 * seed as usize, win, loss),
                    seed,
                );
            }
        }
    }
    let widest = crate::problem::MAX_TOTAL / 2 - 1000;
    every_level_reaches_the_same_local_optimum(&oracle::reaching(9, widest, widest), 0);
}
