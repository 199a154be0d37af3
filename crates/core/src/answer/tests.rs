//! Answers against all orderings of small instances, and intervals against simulated leagues.

use super::*;
use crate::problem::{
    Instance, Ordering, Placing, Random, UnitKind, Units, Vertex, oracle, places, widen,
};
use std::time::Duration;

fn patient() -> Search {
    Search::new(Duration::from_secs(600))
}

fn answer(instance: &Instance, search: &Search) -> Solution {
    search.run(instance).unwrap()
}

/// The best of the orderings that keep the pairs `before`, in ascending order.
fn brute_force(instance: &Instance, before: &[[usize; 2]]) -> Vec<Vec<Vertex>> {
    let matrix = instance.matrix().unwrap();
    let mut best = i64::MIN;
    let mut optima = Vec::new();
    oracle::for_each_ordering(instance.n(), &mut |order| {
        let value = matrix.evaluate(order);
        let place = |item: usize| order.iter().position(|&other| usize::from(other) == item);
        if value >= best && before.iter().all(|&[first, second]| place(first) < place(second)) {
            optima.truncate(if value > best { 0 } else { usize::MAX });
            optima.push(widen(order));
            best = value;
        }
    });
    optima.sort();
    optima
}

fn distance(order: &[Vertex], target: &[Vertex]) -> u64 {
    let places = places(target);
    let swapped = |at: usize| {
        order[at..]
            .iter()
            .filter(|&&later| places[later as usize] < places[order[at] as usize])
            .count()
    };
    (0..order.len()).map(swapped).sum::<usize>() as u64
}

/// The fewest arcs on a path from `from` to `to` that goes forward in `order`.
fn forward_steps(instance: &Instance, order: &[Vertex], from: usize, to: usize) -> Option<usize> {
    let mut steps = vec![None; order.len()];
    steps[from] = Some(0);
    for (at, &item) in order.iter().enumerate() {
        let earlier =
            order[..at].iter().filter(|&&other| instance.weight(other as usize, item as usize) > 0);
        steps[item as usize] = steps[item as usize]
            .or(earlier.filter_map(|&other| Some(steps[other as usize]? + 1)).min());
    }
    steps[to]
}

#[test]
fn nearest_optima_ranges_cycles_and_forced_arcs_equal_brute_force() {
    let mut forced_and_free = [0; 2];
    for seed in 0..240 {
        let n = 1 + seed as usize / 3 % 7;
        let instance: Instance = match seed % 3 {
            0 => oracle::awkward(n, seed / 3 + seed / 24).into(),
            1 => oracle::sparse(n, n + seed as usize % 11, seed / 3),
            _ => oracle::layers(n, seed),
        };
        let mut random = Random::new(seed, 1);
        let hidden = random.permutation(n);
        let target = widen(&random.permutation(n));
        let before: Vec<[usize; 2]> = (0..(seed as usize % 4).min(n - 1))
            .map(|_| random.sample(2, n))
            .map(|two| [two[0].min(two[1]), two[0].max(two[1])].map(|at| hidden[at].into()))
            .collect();
        let expected = brute_force(&instance, &before);
        let near = Near::Ordering(Ordering::checked(&target, n).unwrap());
        let found = answer(
            &instance,
            &Search {
                before,
                near,
                ranges: true,
                optima: Some(6000),
                cycles: Some(usize::MAX),
                ..patient()
            },
        );
        if found.warnings.iter().any(|warning| warning.contains("rounded")) {
            continue;
        }
        let order = found.order();
        assert!(expected.iter().any(|optimum| optimum == order), "seed {seed}");
        let least = expected.iter().map(|optimum| distance(optimum, &target)).min();
        assert_eq!(
            (found.distance, Some(distance(order, &target)), found.nearest),
            (least, least, true),
            "seed {seed}"
        );
        assert_eq!(found.unique, Some(expected.len() == 1), "seed {seed}");
        let mut listed = Vec::from_iter(
            found
                .optima
                .iter()
                .flat_map(|optima| &optima.orderings)
                .map(|ordering| ordering.as_slice().to_vec()),
        );
        listed.sort();
        assert_eq!(listed, expected, "seed {seed}");
        let stands: Vec<_> = expected.iter().map(|optimum| places(optimum)).collect();
        for (item, range) in found.ranges.as_ref().unwrap().places.iter().enumerate() {
            let all = stands.iter().map(|places| places[item] as usize);
            assert_eq!(
                [*range.start(), *range.end()].map(Some),
                [all.clone().min(), all.max()],
                "seed {seed}"
            );
        }
        for arc in found.backward_arcs.iter().flatten() {
            let forced = stands.iter().all(|places| places[arc.from] > places[arc.to]);
            assert_eq!(arc.forced, Some(forced), "seed {seed}");
            forced_and_free[usize::from(forced)] += 1;
            if !instance.has_negative_weight() {
                assert_eq!(
                    arc.cycle.as_ref().map(|cycle| cycle.len() - 1),
                    forward_steps(&instance, order, arc.to, arc.from),
                    "seed {seed}"
                );
                assert!(
                    arc.cycle
                        .iter()
                        .flat_map(|cycle| cycle.windows(2))
                        .all(|step| instance.weight(step[0], step[1]) > 0)
                );
            }
        }
    }
    assert!(forced_and_free.iter().all(|&count| count > 30), "{forced_and_free:?}");
}

#[test]
fn a_start_is_never_worsened_even_without_time() {
    for seed in 0..12 {
        let instance = oracle::sparse(60, 600, seed);
        let good =
            answer(&instance, &Search { generations: Some(3), ..Search::new(Duration::MAX) });
        let hurried = answer(
            &instance,
            &Search { start: Ordering::checked(good.order(), 60), ..Search::new(Duration::ZERO) },
        );
        assert!(hurried.run.value >= good.run.value, "seed {seed}");
    }
}

/// Each pair meets `rounds` times. Team 0 is the strongest, and so on down.
fn league(teams: usize, rounds: usize, seed: u64) -> Instance {
    const RATING_STEP: f64 = 0.25;
    const SCALE: usize = 1 << 20;
    let mut random = Random::new(seed, 2);
    let mut units = Units::new(UnitKind::Matches, teams, 0);
    let mut wins = Vec::new();
    for better in 0..teams {
        for worse in (better + 1..teams).flat_map(|worse| std::iter::repeat_n(worse, rounds)) {
            let chance = 1.0 / (1.0 + (-RATING_STEP * (worse - better) as f64).exp());
            let [winner, loser] = if (random.below(SCALE) as f64) < chance * SCALE as f64 {
                [better, worse]
            } else {
                [worse, better]
            };
            let placing = |item: usize, rank| Placing { item: item as Vertex, rank };
            units.push([placing(winner, 0), placing(loser, 1)], 1);
            wins.push((winner, loser, 1));
        }
    }
    Instance::from_arcs(teams, wins).unwrap().with_units(Some(units.counted()))
}

#[test]
fn intervals_hold_the_true_place_nine_times_in_ten() {
    const TEAMS: usize = 10;
    const LEAGUES: u64 = 30;
    let mut held = 0;
    for seed in 0..LEAGUES {
        let instance = league(TEAMS, 2 + seed as usize % 3, seed);
        let intervals =
            answer(&instance, &Search { bootstrap: Some(200), seed, threads: 2, ..patient() })
                .intervals
                .unwrap();
        assert_eq!((intervals.samples, intervals.unproved), (200, 0));
        assert!(
            intervals.places.iter().any(|places| places.end() - places.start() < TEAMS - 3),
            "they say something"
        );

        held += (0..TEAMS).filter(|&item| intervals.places[item].contains(&item)).count();
    }
    assert!(10 * held >= 9 * TEAMS * LEAGUES as usize, "{held}");
}

#[test]
fn a_seed_gives_the_same_intervals_on_any_threads() {
    let instance = league(12, 2, 5);
    let [one, three] = [1, 3].map(|threads| {
        answer(&instance, &Search { bootstrap: Some(60), threads, ..patient() }).intervals
    });
    assert!(one.is_some() && one == three);
}

#[test]
fn a_table_has_nothing_to_resample() {
    let search = Search { bootstrap: Some(9), ..patient() };
    assert_eq!(
        ActiveSearch::new(&oracle::sparse(5, 9, 1), &search).err(),
        Some(SolveError::NoUnits)
    );
}

#[test]
fn a_solution_serialises_with_items_and_places_from_one() {
    let cycle = Instance::from_arcs(3, [(0, 1, 2), (1, 2, 2), (2, 0, 1)]).unwrap();
    let search = Search { ranges: true, optima: Some(9), cycles: Some(9), ..patient() };
    let json = serde_json::to_value(search.run(&cycle).unwrap()).unwrap();
    assert_eq!(json["order"], serde_json::json!([1, 2, 3]));
    assert_eq!(json["optima"], serde_json::json!({ "orders": [[1, 2, 3]], "complete": true }));
    assert_eq!(json["ranges"]["places"], serde_json::json!([[1, 1], [2, 2], [3, 3]]));
    assert_eq!(
        json["backward_arcs"],
        serde_json::json!([{ "from": 3, "to": 1, "weight": 1, "cycle": [1, 2, 3], "forced": true }])
    );
}

#[test]
fn diverse_orderings_are_different_and_the_best_and_have_the_spread_that_they_say() {
    let mut widest = 0;
    for seed in 0..120 {
        let n = 1 + seed as usize % 6;
        let instance = oracle::sparse(n, n + seed as usize % 9, seed);
        let before = Vec::from_iter((n > 2 && seed % 4 == 0).then_some([2, 0]));
        let optima = brute_force(&instance, &before);
        let count = 2 + seed as usize % 4;
        let search = Search { before, diverse: Some(count), ..patient() };
        let solution = search.run(&instance).unwrap();
        let diverse = solution.diverse.unwrap();
        let orders = Vec::from_iter(diverse.orderings.iter().map(Ordering::as_slice));
        let possible = (1..=n).product::<usize>() / (1 + search.before.len());
        assert_eq!(orders.len(), count.min(possible), "seed {seed}");
        assert!(
            diverse.orderings.iter().all(|ordering| ordering.keeps(&search.before)),
            "seed {seed}"
        );
        assert!(
            diverse
                .orderings
                .iter()
                .map(|ordering| instance.value(ordering).unwrap())
                .eq(diverse.values.clone())
        );
        let optimal = diverse.values.iter().take_while(|&&value| value == solution.value).count();
        assert!(
            optimal == count.min(optima.len()) && diverse.values.is_sorted_by(|a, b| a >= b),
            "seed {seed}"
        );
        let nearest = |at: usize| {
            (0..orders.len())
                .filter(|&other| other != at)
                .map(|other| distance(orders[at], orders[other]))
                .min()
        };
        assert!((0..orders.len()).all(|at| nearest(at) != Some(0)), "seed {seed}");
        assert_eq!(
            (0..orders.len()).filter_map(nearest).sum::<u64>(),
            diverse.spread,
            "seed {seed}"
        );
        if count == 2 && optima.len() > 1 {
            let pairs = optima.iter().flat_map(|a| optima.iter().map(move |b| distance(a, b)));
            assert_eq!(Some(diverse.spread / 2), pairs.max(), "seed {seed}");
            widest += 1;
        }
    }
    assert!(widest >= 10, "{widest}");
}
