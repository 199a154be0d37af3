//! Baselines, partial targets and orderings side by side, against all orderings of small instances.

use super::*;
use crate::problem::{Instance, Random, oracle};
use std::time::Duration;

fn patient() -> Search {
    Search::new(Duration::from_secs(600))
}

fn all_orderings(n: usize) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    oracle::for_each_ordering(n, &mut |order| {
        all.push(order.iter().map(|&item| item.into()).collect())
    });
    all
}

fn points_backward(order: &[usize], [from, to]: [usize; 2]) -> bool {
    order.iter().position(|&item| item == from) > order.iter().position(|&item| item == to)
}

fn arcs_of(instance: &Instance) -> Vec<[usize; 2]> {
    instance.arcs().map(|arc| [arc.from as usize, arc.to as usize]).collect()
}

fn backward_weight(instance: &Instance, arcs: &[[usize; 2]], order: &[usize]) -> i64 {
    let backward = arcs.iter().filter(|&&arc| points_backward(order, arc));
    backward.map(|&[from, to]| instance.weight(from, to)).sum()
}

#[test]
fn a_baseline_with_kept_arcs_equals_brute_force() {
    let mut seen = [0; 4];
    for seed in 0..300 {
        let n = 2 + seed as usize % 5;
        let random = &mut Random::new(seed, 7);
        let instance = oracle::sparse(n, n + seed as usize % 9, seed / 2 * 4 + seed % 2);
        let arcs = arcs_of(&instance);
        let mut some = |one_in: usize| {
            Vec::from_iter(arcs.iter().copied().filter(|_| random.below(one_in) == 0))
        };
        let (allowed, kept) = (some(3), some(5));
        let counts = |arc: &[usize; 2]| !allowed.contains(arc) || kept.contains(arc);
        let rest = Vec::from_iter(arcs.iter().copied().filter(counts));
        let orderings = all_orderings(n);
        let least = orderings
            .iter()
            .filter(|order| backward_weight(&instance, &kept, order) == 0)
            .map(|order| backward_weight(&instance, &rest, order))
            .min();

        let search = Search { baseline: Some(allowed.clone()), before: kept.clone(), ..patient() };
        let Some(least) = least else {
            assert!(matches!(search.run(&instance), Err(SolveError::Cycle(_))), "{seed}");
            seen[0] += 1;
            continue;
        };
        let solution = search.run(&instance).unwrap();
        assert_eq!(
            (solution.backward, solution.backward_bound),
            (least.into(), least.into()),
            "{seed}"
        );
        let cuts = solution.backward_arcs.unwrap();
        assert_eq!(cuts.iter().map(|arc| instance.weight(arc.from, arc.to)).sum::<i64>(), least);
        assert!(
            cuts.iter().all(
                |arc| rest.contains(&[arc.from, arc.to]) && !kept.contains(&[arc.from, arc.to])
            )
        );
        let Baseline { has_new_cycle, unneeded } = solution.baseline.unwrap();
        assert_eq!(has_new_cycle, least > 0, "{seed}");
        seen[1 + usize::from(has_new_cycle)] += 1;

        // Without the unneeded arcs the baseline still holds, and then it can spare no other.
        let is_acyclic = |arcs: &[[usize; 2]]| {
            orderings.iter().any(|order| backward_weight(&instance, arcs, order) == 0)
        };
        let tightened = [&rest[..], &unneeded].concat();
        if !has_new_cycle {
            assert!(is_acyclic(&tightened), "{seed}");
            for &needed in arcs.iter().filter(|arc| !tightened.contains(arc)) {
                assert!(!is_acyclic(&[&tightened[..], &[needed]].concat()), "{seed}");
                seen[3] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 3), "{seen:?}");
}

#[test]
fn each_group_takes_the_optimum_nearest_to_the_one_before() {
    let mut differences = 0;
    for seed in 0..80 {
        let random = &mut Random::new(seed, 3);
        let mut groups = SideBySide::default();
        let mut orders: Vec<Vec<String>> = Vec::new();
        let swaps = |earlier: &[String], later: &[String]| {
            let places = Vec::from_iter(
                earlier.iter().filter_map(|name| later.iter().position(|own| own == name)),
            );
            let after =
                |at: usize| places[at..].iter().filter(|&&place| place < places[at]).count();
            (places.len(), (0..places.len()).map(after).sum::<usize>())
        };
        for group in 0..3 {
            let n = 4 + random.below(3);
            let labels = Vec::from_iter(
                random.permutation(7)[..n].iter().map(|item| format!("item {item}")),
            );
            let instance =
                oracle::sparse(n, n + 2, 4 * (3 * seed + group)).labelled(labels.clone()).unwrap();
            let named =
                |order: &[usize]| Vec::from_iter(order.iter().map(|&item| labels[item].clone()));
            let solution =
                Search { near: groups.near(&instance), ..patient() }.run(&instance).unwrap();
            let order = named(&Vec::from_iter(solution.ordering.items()));
            if let Some(last) = orders.last() {
                let arcs = arcs_of(&instance);
                let cost = |order: &Vec<usize>| {
                    (backward_weight(&instance, &arcs, order), swaps(last, &named(order)).1)
                };
                let (least, nearest) = all_orderings(n).iter().map(cost).min().unwrap();
                assert_eq!(
                    (solution.backward, swaps(last, &order).1),
                    (least.into(), nearest),
                    "{seed}"
                );
                assert_eq!((solution.distance, solution.nearest), (Some(nearest as u64), true));
                assert_eq!(solution.moves.unwrap().is_empty(), nearest == 0);
                differences += nearest;
            }
            groups.push(group.to_string(), &instance, &solution.ordering);
            orders.push(order);
        }
        for agreement in groups.agreement() {
            let [first, second] = [&agreement.first, &agreement.second]
                .map(|name| &orders[name.parse::<usize>().unwrap()]);
            let (items, swapped) = swaps(first, second);
            let tau =
                (items > 1).then(|| 1.0 - 4.0 * swapped as f64 / (items * (items - 1)) as f64);
            assert_eq!((agreement.items, agreement.kendall_tau.is_some()), (items, tau.is_some()));
            assert!((agreement.kendall_tau.unwrap_or(0.0) - tau.unwrap_or(0.0)).abs() < 1e-12);
        }
    }
    assert!(differences > 50);
}

#[test]
fn a_partial_target_names_each_item_at_most_once() {
    let instance = oracle::sparse(4, 5, 0);
    let refusal = |items: &[usize]| {
        Search { near: Near::Partial(items.into()), ..patient() }.run(&instance).err()
    };
    assert_eq!(refusal(&[1, 2, 1]), Some(SolveError::Repeated(1)));
    assert!(refusal(&[4]).is_some() && refusal(&[]).is_none());
}
