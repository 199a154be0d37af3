//! Against all orderings of small instances.

use super::*;
use crate::problem::{Budget, Instance, Random, Vertex, oracle, places, widen};

/// The best orderings, in ascending order.
fn brute_force(instance: &Instance) -> Vec<Vec<Vertex>> {
    let matrix = instance.matrix().unwrap();
    let mut best = i64::MIN;
    let mut optima = Vec::new();
    oracle::for_each_ordering(instance.n(), &mut |order| {
        let value = matrix.evaluate(order);
        if value >= best {
            optima.truncate(if value > best { 0 } else { usize::MAX });
            optima.push(widen(order));
            best = value;
        }
    });
    optima.sort();
    optima
}

#[test]
fn ties_optima_and_ranges_equal_brute_force() {
    const LIMIT: usize = 60;
    let budget = Budget::seconds(600.0);
    let mut listed = 0;
    let mut unique = 0;
    for seed in 0..420 {
        let n = if seed % 40 == 1 { 9 } else { 1 + seed as usize / 3 % 8 };
        let instance = match seed % 3 {
            0 => oracle::awkward(n, seed / 3 + seed / 24).into(),
            1 => oracle::sparse(n, n + seed as usize % 11, seed / 3),
            _ => oracle::layers(n, seed),
        };
        let mut random = Random::new(seed, 1);
        let expected = brute_force(&instance);
        let face = OptimalFace::new(&instance);
        let start = &expected[random.below(expected.len())];

        assert_eq!(face.is_unique(start, &budget), Some(expected.len() == 1), "seed {seed}");
        let mut optima = face.optima(start, LIMIT, &budget);
        optima.orders.sort();
        optima.orders.dedup();
        assert_eq!(
            (optima.complete, optima.orders.len()),
            (expected.len() <= LIMIT, expected.len().min(LIMIT)),
            "seed {seed}"
        );
        assert!(
            optima.orders.iter().all(|order| expected.binary_search(order).is_ok()),
            "seed {seed}"
        );
        listed += usize::from(optima.complete);
        unique += usize::from(expected.len() == 1);

        let stands: Vec<Vec<Vertex>> = expected.iter().map(|order| places(order)).collect();
        let range = |item: usize| {
            [
                stands.iter().map(|places| places[item]).min(),
                stands.iter().map(|places| places[item]).max(),
            ]
            .map(|end| end.unwrap() as usize)
        };
        assert_eq!(
            face.ranges(start, &budget),
            PlaceRanges { places: (0..n).map(range).collect(), complete: true },
            "seed {seed}"
        );
    }
    assert!(unique > 50 && listed > unique + 100, "{unique} were unique and {listed} listed whole");
}

#[test]
fn weights_that_leave_no_room_for_scaling_are_still_settled() {
    let large = 1 << 57;
    let ring = |last: i64| {
        OptimalFace::new(
            &Instance::from_arcs(
                3,
                [(0, 1, large + 9), (1, 2, large + 9), (2, 0, last), (2, 0, large)],
            )
            .unwrap(),
        )
    };
    let budget = Budget::seconds(600.0);
    assert_eq!(
        [0, 9].map(|last| ring(last).is_unique(&[0, 1, 2], &budget)),
        [Some(true), Some(false)]
    );
}

#[test]
fn countless_optima_are_not_all_listed_and_a_spent_budget_claims_nothing() {
    let face = OptimalFace::new(&Instance::from_arcs(40, []).unwrap());
    let order = Vec::from_iter(0..40);
    let optima = face.optima(&order, 1000, &Budget::seconds(600.0));
    assert_eq!((optima.orders.len(), optima.complete), (1000, false));
    let chain = OptimalFace::new(&Instance::from_arcs(3, [(0, 1, 1), (1, 2, 1)]).unwrap());
    let spent = Budget::seconds(0.0);
    assert!(
        chain.is_unique(&[0, 1, 2], &spent).is_none()
            && !chain.optima(&[0, 1, 2], 9, &spent).complete
            && !chain.ranges(&[0, 1, 2], &spent).complete
    );
}
