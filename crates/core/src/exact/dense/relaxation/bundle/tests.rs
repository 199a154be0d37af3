use super::*;
use crate::exact::dense::precedence::{Precedence, Side};
use crate::exact::dense::relaxation::dual::Dual;
use crate::problem::{Item, Matrix, Random};
use crate::system::simd::Simd;

const ITEMS: usize = 13;

/// Lane by lane: the inexact bound after some rounds, and the exact one of the same multipliers.
fn bounds(seed: u64, simd: Simd) -> Vec<(f32, f64)> {
    let mut random = Random::new(seed, 0);
    let weights = (0..ITEMS * ITEMS).map(|_| random.below(100) as i64).collect();
    let model = Model::new(&Matrix::new(ITEMS, weights).unwrap());
    let mut bundle = Bundle::new(&model);
    let mut relaxation = Relaxation::new(&model);
    let mut sides: Vec<Vec<Side>> = vec![Vec::new(); LANES];
    for (lane, sides) in sides.iter_mut().enumerate() {
        let mut precedence = Precedence::empty(ITEMS);
        precedence.extend(random.permutation(ITEMS)[..lane].windows(2).map(|two| [two[0], two[1]]));
        precedence.sides(sides);
        relaxation.sides.clone_from(sides);
        bundle.import(&model, lane, &relaxation);
    }
    let mut inexact = [0.0; LANES];
    for round in 0..30 {
        bundle.solution(round % LANES, &mut relaxation.point);
        let mut cycle = || -> [Item; 3] { random.permutation(ITEMS)[..3].try_into().unwrap() };
        bundle.add(
            (0..20)
                .map(|_| Cut::derive(&model, vec![cycle(), cycle(), cycle()], &relaxation.point))
                .collect(),
        );
        inexact = bundle.round(&model, 4.0, [100.0; LANES], simd).bounds;
    }
    let exact = |lane: usize| {
        let mut dual = Dual::new();
        bundle.export(lane, &mut relaxation);
        dual.evaluate(&model, &relaxation.rows, &sides[lane]);
        let pairwise: i64 = model.gains.iter().map(|&gain| gain.max(0)).sum();
        assert!(model.unscaled(dual.bound) < pairwise as f64);
        (inexact[lane], model.unscaled(dual.bound))
    };
    (0..LANES).map(exact).collect()
}

#[test]
fn each_lane_agrees_with_the_exact_evaluation_on_every_level() {
    for seed in 0..10 {
        let expected = bounds(seed, Simd::widest());
        for &(inexact, exact) in &expected {
            assert!((f64::from(inexact) - exact).abs() < 0.2, "seed {seed}: {inexact} and {exact}");
        }
        Simd::available().into_iter().for_each(|simd| assert_eq!(bounds(seed, simd), expected));
    }
}

#[test]
fn fixed_pairs_keep_their_side_against_weights_far_above_the_gap() {
    for seed in 0..10 {
        let mut random = Random::new(seed, 0);
        let weights = (0..ITEMS * ITEMS).map(|_| random.below(100_000) as i64).collect();
        let model = Model::new(&Matrix::new(ITEMS, weights).unwrap());
        let mut precedence = Precedence::empty(ITEMS);
        precedence.extend(random.permutation(ITEMS)[..6].windows(2).map(|two| [two[0], two[1]]));
        let mut relaxation = Relaxation::new(&model);
        precedence.sides(&mut relaxation.sides);
        let mut bundle = Bundle::new(&model);
        bundle.import(&model, 0, &relaxation);
        for _ in 0..10 {
            bundle.round(&model, 4.0, [2.0; LANES], Simd::widest());
            bundle.solution(0, &mut relaxation.point);
            for (&x, &side) in relaxation.point.iter().zip(&relaxation.sides) {
                assert_eq!(x, [x, 1.0, 0.0][side as usize], "seed {seed}");
            }
        }
    }
}
