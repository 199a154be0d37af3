//! Each construction against a plain restatement, and each search against its promises.

use super::*;
use crate::problem::{Silent, oracle, widen};

type Baseline = fn(&Task) -> Outcome<Vertex>;

const CONSTRUCTIONS: [Baseline; 4] = [borda, becker, eades, kwiksort];
const ILS: Baseline = |task| ils(&IlsSettings::default(), task);
const SEARCHES: [Baseline; 3] = [chanas, |task| tabu(&TabuSettings::default(), task), ILS];

fn outcome(
    method: Baseline,
    instance: &Instance,
    start: Option<&[Vertex]>,
    seed: u64,
) -> Outcome<Vertex> {
    method(&Task { instance, start, seed, budget: &Budget::new(None, Some(20)), observer: &Silent })
}

fn run(method: Baseline, instance: &Instance, start: Option<&[Vertex]>, seed: u64) -> Vec<Vertex> {
    outcome(method, instance, start, seed).order.unwrap()
}

#[test]
fn greedy_methods_equal_their_definitions_on_graphs_and_matrices() {
    for seed in 0..60 {
        let n = 2 + seed as usize % 30;
        let graph = oracle::sparse(n, 3 * n, seed);
        let matrix = Instance::from(graph.matrix().unwrap().into_owned());
        let net = |from: usize, to: usize| (graph.weight(from, to) - graph.weight(to, from)).max(0);
        let mut left = Vec::from_iter(0..n);
        let mut expected = Vec::new();
        let mut sinks = 0;
        while !left.is_empty() {
            let sent = |item: usize| left.iter().map(|&other| net(item, other)).sum::<i64>();
            let received = |item: usize| left.iter().map(|&other| net(other, item)).sum::<i64>();
            let &item = left
                .iter()
                .rev()
                .max_by_key(|&&item| {
                    (sent(item) == 0, received(item) == 0, sent(item) - received(item))
                })
                .unwrap();
            expected.insert(expected.len() - sinks, item as Vertex);
            sinks += usize::from(sent(item) == 0);
            left.retain(|&other| other != item);
        }
        assert_eq!(run(eades, &graph, None, 1), expected, "seed {seed}");
        for method in CONSTRUCTIONS {
            assert_eq!(run(method, &graph, None, 1), run(method, &matrix, None, 1), "seed {seed}");
        }
    }
}

#[test]
fn becker_divides_where_borda_subtracts() {
    // Item 0 sends 100 and receives 50; item 2 sends 9 and receives 1.
    let instance = Instance::new(3, vec![0, 99, 1, 46, 0, 0, 4, 5, 0]).unwrap();
    assert_eq!(run(borda, &instance, None, 1), [0, 2, 1]);
    assert_eq!(run(becker, &instance, None, 1), [2, 0, 1]);
}

#[test]
fn a_transitive_tournament_is_sorted() {
    let hidden = widen(&Random::new(3, 0).permutation(25));
    let arcs = (0..25).flat_map(|first| (first + 1..25).map(move |second| (first, second)));
    let instance = Instance::from_arcs(
        25,
        arcs.map(|(first, second)| (hidden[first] as usize, hidden[second] as usize, 1)),
    )
    .unwrap();
    for method in CONSTRUCTIONS.into_iter().chain(SEARCHES) {
        assert_eq!(run(method, &instance, None, 1), hidden);
    }
}

#[test]
fn a_search_follows_its_seed_and_never_worsens_its_start() {
    for (seed, method) in (0..30).zip(SEARCHES.into_iter().cycle()) {
        let instance = Instance::from(oracle::awkward(1 + 2 * seed as usize, seed));
        let good = run(ILS, &instance, None, seed);
        assert_eq!(run(method, &instance, None, seed), run(method, &instance, None, seed));
        assert!(
            instance.evaluate(&run(method, &instance, Some(&good), seed))
                >= instance.evaluate(&good),
            "seed {seed}"
        );
    }
}

#[test]
fn barycentres_order_a_drawing_and_nothing_else() {
    let layers = crate::problem::Layers::new(3, vec![(0, 4), (0, 9), (1, 0), (1, 8), (2, 5)]);
    assert_eq!(sorts::barycentre(&layers), [1, 2, 0]);
    let refused = outcome(barycentre, &oracle::sparse(4, 6, 1), None, 1);
    assert_eq!((refused.order, refused.ending), (None, Ending::NotApplicable));
}
