use super::*;
use crate::problem::{Random, oracle};

/// Any orderings of the components add up to the instance's value, and their optima to its optimum.
/// Returns the items that are left in components.
fn check(instance: &Instance, seed: u64) -> usize {
    let (layout, components) = split(instance, &Budget::new(None, None));
    let mut assembly = Assembly::new(&layout);
    let mut optimum = layout.between;
    let mut value = layout.between;
    for Component { span, form } in &components {
        let matrix = match form {
            Form::Dense(matrix) => &**matrix,
            Form::Crossings(matrix) => matrix,
            Form::Sparse(_) | Form::Wide(_) => unreachable!(),
        };
        let order = Random::new(seed, 0).permutation(matrix.n());
        (optimum, value) =
            (optimum + oracle::subset_optimum(matrix), value + matrix.evaluate(&order));
        assembly.arrange(span.clone(), &widen(&order));
    }
    assert!(crate::problem::Ordering::checked(&assembly.clone().lift(), instance.n()).is_some());
    assert_eq!(
        (optimum, value),
        (oracle::optimum(instance), instance.evaluate(&assembly.clone().lift())),
        "seed {seed}"
    );
    components.iter().map(|component| component.span.len()).sum()
}

#[test]
fn every_reduction_keeps_the_optimum() {
    let mut graphs = 0;
    let mut drawings = 0;
    for seed in 0..3000 {
        let n = 2 + seed as usize % 11;
        graphs += check(&oracle::sparse(n, seed as usize % (n * n / 4 + 1), seed), seed);
        drawings += check(&oracle::layers(n, seed), seed);
        check(&oracle::awkward(n.min(8), seed).into(), seed);
    }
    assert!(
        graphs > 100 && drawings > 100,
        "only {graphs} and {drawings} items were left in components"
    );
}

#[test]
fn a_long_ring_needs_no_stack_and_no_solver() {
    let n = 300_000;
    let ring =
        Instance::from_arcs(n, (0..n).map(|item| (item, (item + 1) % n, 2 + item as i64 % 5)))
            .unwrap();
    let (layout, components) = split(&ring, &Budget::new(None, None));
    assert_eq!((components.len(), layout.between), (0, ring.total() - 2));
}

#[test]
fn a_sparse_graph_that_came_as_a_matrix_is_taken_as_arcs() {
    for seed in 0..8 {
        let arcs = oracle::sparse(400, 1600, seed);
        let matrix = Instance::from(arcs.matrix().unwrap().into_owned());
        let [listed, full] = [&arcs, &matrix].map(|instance| {
            let (layout, components) = split(instance, &Budget::new(None, None));
            (
                layout.between,
                components.iter().map(|component| component.form.size()).collect::<Vec<_>>(),
            )
        });
        assert!(as_dense(&matrix).is_none() && listed == full);
    }
}
