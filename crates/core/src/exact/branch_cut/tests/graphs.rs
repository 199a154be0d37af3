//! Lists of arcs and drawings: the reductions, the sparse engine and their certificates.

use super::*;
use crate::problem::Graph;

/// The instance's components, all for the sparse engine, which would not get such small ones.
fn as_arcs(instance: &Instance) -> (Layout, Vec<Component<'_>>) {
    let (layout, mut components) = reduce::split(instance, &Budget::new(None, None));
    for component in components.iter_mut().filter(|_| instance.listed().is_some()) {
        if let Form::Dense(matrix) = &component.form {
            let arcs = Instance::from(Matrix::clone(matrix)).arcs().collect();
            component.form = Form::Sparse(Graph::new(matrix.n(), arcs));
        }
    }
    (layout, components)
}

fn by_arcs(instance: &Instance, settings: Settings, budget: &Budget) -> (Outcome<Vertex>, String) {
    let (outcome, _, text) =
        certified_components(instance, as_arcs(instance), settings, budget, u64::MAX);
    (outcome, text)
}

fn prove_by_arcs(instance: &Instance, settings: Settings) -> (i64, u64) {
    let (outcome, text) = by_arcs(instance, settings, &Budget::seconds(600.0));
    let value = instance.evaluate(&outcome.order.unwrap());
    let verified = verify(instance, text.as_bytes()).unwrap();
    assert_eq!(
        (outcome.bound, verified.value, verified.bound),
        (Some(value), value.into(), value.into())
    );
    (value, outcome.work.nodes.unwrap())
}

#[test]
fn both_engines_give_the_optimum_of_the_subset_program() {
    for seed in 0..1200 {
        let n = 2 + seed as usize % 15;
        let instance = oracle::sparse(n, (n * n - 1) / 4, seed);
        let optimum = oracle::optimum(&instance);
        for settings in [BARE, Settings::new(Emphasis::Ordering)] {
            assert_eq!(
                [prove(&instance, settings, 1).0, prove_by_arcs(&instance, settings).0],
                [optimum; 2],
                "seed {seed}"
            );
        }
    }
}

#[test]
fn any_item_may_open_a_balanced_instance() {
    let mut opened = 0;
    for seed in 0..400 {
        let instance = oracle::balanced(4 + seed as usize % 12, 2 + seed as usize % 7, seed);
        let matrix = Instance::from(instance.matrix().unwrap().into_owned());
        let values = [
            prove(&instance, BARE, 1).0,
            prove(&matrix, BARE, 1).0,
            prove_by_arcs(&instance, BARE).0,
        ];
        assert_eq!(values, [oracle::optimum(&instance); 3], "seed {seed}");
        let text = by_arcs(&instance, BARE, &Budget::seconds(600.0)).1;
        opened += usize::from(text.contains("\nfirst "));
    }
    assert!(opened > 200, "only {opened} were opened");
}

#[test]
fn only_the_whole_of_a_balanced_part_may_be_opened() {
    let balanced = oracle::balanced(12, 8, 0);
    for (instance, is_balanced) in [(&balanced, true), (&oracle::sparse(12, 70, 0), false)] {
        let budget = Budget::seconds(600.0);
        for text in
            [by_arcs(instance, BARE, &budget).1, certified(instance, BARE, &budget, u64::MAX).2]
        {
            let mut lines: Vec<String> = text.lines().map(String::from).collect();
            let root = lines.iter().position(|line| line == "node 1 0").unwrap();
            lines.insert(root + 1, "first 2".into());
            let expected =
                if is_balanced { "the line is malformed" } else { "the part is not balanced" };
            let refusal = verify(instance, resealed(&lines).as_bytes());
            assert!(matches!(refusal, Err(VerifyError::Flawed { flaw, .. }) if flaw == expected));
        }
    }
}

#[test]
fn the_sparse_tree_agrees_with_the_dense_one() {
    let mut nodes = 0;
    for seed in 0..40 {
        let instance = oracle::sparse(42, 340, seed);
        let (value, count) = prove_by_arcs(&instance, BARE);
        assert_eq!(value, prove(&instance, Settings::new(Emphasis::Bound), 1).0, "seed {seed}");
        nodes += count;
    }
    assert!(nodes > 80, "only {nodes} nodes were tested");
}

#[test]
fn drawings_have_the_optimum_of_their_matrix() {
    for seed in 0..1000 {
        let instance = oracle::layers(1 + seed as usize % 14, seed);
        assert_eq!(prove(&instance, BARE, 1).0, oracle::optimum(&instance), "seed {seed}");
    }
}

#[test]
fn any_cut_off_leaves_a_valid_bound_and_certificate() {
    for seed in 0..400 {
        let instance =
            if seed % 5 == 0 { oracle::layers(13, seed) } else { oracle::sparse(16, 63, seed) };
        let optimum = oracle::optimum(&instance);
        let checks = seed / 8;
        let (whole, _, whole_text) = certified(&instance, BARE, &cut_off_after(checks), u64::MAX);
        for (outcome, text) in
            [(whole, whole_text), by_arcs(&instance, BARE, &cut_off_after(checks))]
        {
            assert!(
                instance.evaluate(&outcome.order.unwrap()) <= optimum
                    && outcome.bound >= Some(optimum),
                "seed {seed}"
            );
            assert!(
                verify(&instance, text.as_bytes()).unwrap().bound >= optimum.into(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn no_forged_reduction_or_cycle_proves_less_than_the_optimum() {
    let mut steps = std::collections::HashSet::new();
    for seed in 0..24 {
        let instance =
            if seed % 3 == 0 { oracle::layers(70, seed) } else { oracle::sparse(30, 90, seed) };
        let (outcome, text) = by_arcs(&instance, BARE, &Budget::seconds(600.0));
        let mut lines: Vec<String> = text.lines().map(String::from).collect();
        steps.extend(lines.iter().map(|line| line.split(' ').next().unwrap().to_owned()));
        if lines.len() > 6 {
            forge(&instance, &mut lines, outcome.bound.unwrap(), 300);
        }
    }
    for step in ["split", "follow", "lead", "twins", "drawing", "graph", "cycle"] {
        assert!(steps.contains(step), "no {step} was tested");
    }
}

#[test]
fn a_long_ring_needs_no_deep_stack() {
    let n = 300_000;
    let ring =
        Instance::from_arcs(n, (0..n).map(|item| (item, (item + 1) % n, 2 + item as i64 % 3)))
            .unwrap();
    assert_eq!(prove(&ring, Settings::new(Emphasis::Ordering), 1).0, ring.total() - 2);
}

#[test]
fn a_budget_of_generations_gives_one_result_on_any_number_of_threads() {
    let instance = oracle::sparse(1500, 7000, 1);
    let run = |threads| {
        solve(
            &instance,
            &Settings::new(Emphasis::Ordering),
            5,
            &Budget::new(None, Some(2)).with_threads(threads),
            &Silent,
        )
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn a_bound_that_is_found_beside_the_search_is_certified() {
    let instance = oracle::sparse(1500, 9000, 1);
    let budget = Budget::seconds(0.5).with_threads(2);
    let (outcome, _, text) =
        certified(&instance, Settings::new(Emphasis::Ordering), &budget, u64::MAX);
    let verified = verify(&instance, text.as_bytes()).unwrap();
    assert_eq!(verified.value, instance.evaluate(&outcome.order.unwrap()).into());
    assert!(verified.bound >= outcome.bound.unwrap().into());
}
