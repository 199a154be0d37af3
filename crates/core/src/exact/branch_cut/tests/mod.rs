use super::*;
use crate::exact::certificate::forgery::{forge, resealed};
use crate::exact::certificate::{Extent, VerifyError, verify};
use crate::problem::{Random, oracle};
use crate::system::simd::Simd;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicI64, AtomicU64};

const BARE: Settings = Settings {
    emphasis: Emphasis::Bound,
    heuristics: false,
    start: None,
    doubts_start: false,
    certificate: None,
    state: None,
};

mod graphs;

fn awkward(n: usize, seed: u64) -> Instance {
    oracle::awkward(n, seed).into()
}

/// Keeps the lowest bound that was ever announced.
struct LowestBound(AtomicI64);

impl Observer for LowestBound {
    fn bounded(&self, bound: i64) {
        self.0.fetch_min(bound, Relaxed);
    }
}

/// A budget that ends after it has been asked `checks` times, the same on every machine.
fn cut_off_after(checks: u64) -> Budget {
    let asked = AtomicU64::new(0);
    Budget::new(None, None).with_halt(move || asked.fetch_add(1, Relaxed) >= checks)
}

/// The outcome, what the certificate holds, and its text.
fn certified(
    instance: &Instance,
    settings: Settings,
    budget: &Budget,
    limit: u64,
) -> (Outcome<Vertex>, Extent, String) {
    certified_components(instance, reduce::split(instance, budget), settings, budget, limit)
}

fn certified_components(
    instance: &Instance,
    split: (Layout, Vec<Component>),
    settings: Settings,
    budget: &Budget,
    limit: u64,
) -> (Outcome<Vertex>, Extent, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let certificate = Certificate::new(instance, file.reopen().unwrap(), false, limit);
    let lowest = LowestBound(i64::MAX.into());
    let outcome = solve_components(
        instance,
        split,
        &Settings { certificate: Some(&certificate), ..settings },
        None,
        1,
        budget,
        &lowest,
    );
    assert_eq!(outcome.bound, Some(lowest.0.into_inner()));
    let extent = certificate.finish(outcome.order.as_ref().unwrap()).unwrap().extent;
    (outcome, extent, std::fs::read_to_string(file.path()).unwrap())
}

/// Proves the optimum, has the verifier agree, and returns it with the number of nodes.
fn prove(instance: &Instance, settings: Settings, threads: usize) -> (i64, u64) {
    let (outcome, extent, text) =
        certified(instance, settings, &Budget::seconds(600.0).with_threads(threads), u64::MAX);
    let value = instance.evaluate(&outcome.order.unwrap());
    assert_eq!(
        (outcome.bound, outcome.ending, extent),
        (Some(value), Ending::Completed, Extent::Proof)
    );
    let verified = verify(instance, text.as_bytes()).unwrap();
    assert_eq!((verified.value, verified.bound), (value.into(), value.into()));
    (value, outcome.work.nodes.unwrap())
}

/// Each item beats those a square ahead of it, modulo a prime. The relaxation is weak here.
fn paley(n: usize, seed: u64) -> Matrix {
    let mut random = Random::new(seed, 0);
    let beats = |at: usize| (1..n).any(|root| (at / n + root * root) % n == at % n);
    Matrix::new(
        n,
        (0..n * n)
            .map(|at| i64::from(beats(at)) * (20 + random.below(seed as usize % 4 + 1) as i64))
            .collect(),
    )
    .unwrap()
}

#[test]
fn the_optimum_is_that_of_the_subset_program() {
    for seed in 0..3000 {
        let n = if seed % 25 == 0 { 15 + seed as usize / 25 % 4 } else { 1 + seed as usize % 13 };
        let instance = awkward(n, seed);
        let optimum = oracle::optimum(&instance);
        let mut worst = widen(&crate::heuristic::dense::quick_start(
            &instance.matrix().unwrap(),
            seed,
            &Budget::new(None, None),
        ));
        worst.reverse();
        for settings in
            [Settings::new(Emphasis::Ordering), BARE, Settings { start: Some(&worst), ..BARE }]
        {
            assert_eq!(prove(&instance, settings, 1).0, optimum, "seed {seed}");
        }
    }
}

#[test]
fn trees_find_the_optimum_by_themselves() {
    let mut nodes = 0;
    for seed in 0..60 {
        let instance = paley(19, seed)
            .restrict(&Random::new(seed, 1).permutation(19)[..12 + seed as usize % 6])
            .into();
        let (value, count) = prove(&instance, BARE, 1 + seed as usize % 3);
        assert_eq!(value, oracle::optimum(&instance), "seed {seed}");
        nodes += count;
    }
    assert!(nodes > 1000, "only {nodes} nodes were tested");
}

#[test]
fn larger_instances_have_one_optimum_with_and_without_heuristics() {
    for seed in 0..24 {
        let instance = awkward(24 + seed as usize % 5, seed);
        assert_eq!(
            prove(&instance, BARE, 2).0,
            prove(&instance, Settings::new(Emphasis::Bound), 1).0,
            "seed {seed}"
        );
    }
}

#[test]
fn any_cut_off_leaves_an_ordering_a_valid_bound_and_a_valid_certificate() {
    for seed in 0..200 {
        let instance = if seed % 2 == 0 { paley(11, seed).into() } else { awkward(13, seed / 2) };
        let optimum = oracle::optimum(&instance);
        let (outcome, _, text) = certified(&instance, BARE, &cut_off_after(seed / 2), u64::MAX);
        assert!(
            instance.evaluate(&outcome.order.unwrap()) <= optimum && outcome.bound >= Some(optimum),
            "seed {seed}"
        );
        assert!(verify(&instance, text.as_bytes()).unwrap().bound >= optimum.into(), "seed {seed}");
    }
}

#[test]
fn a_certificate_keeps_its_size_limit_and_still_proves_a_bound() {
    let instance = paley(19, 0).restrict(&identity(15)).into();
    let whole = certified(&instance, BARE, &Budget::seconds(600.0), u64::MAX).2.len() as u64;
    for limit in [600, whole / 10, whole / 2] {
        let (outcome, extent, text) = certified(&instance, BARE, &Budget::seconds(600.0), limit);
        assert!(extent == Extent::OutOfRoom && text.len() as u64 <= limit);
        assert!(verify(&instance, text.as_bytes()).unwrap().bound > outcome.bound.unwrap().into());
    }
}

#[test]
fn no_forgery_proves_less_than_the_optimum() {
    let instance = paley(11, 2).into();
    let (outcome, _, text) = certified(&instance, BARE, &Budget::seconds(600.0), u64::MAX);
    let mut lines: Vec<String> = text.lines().map(String::from).collect();
    assert_eq!(resealed(&lines), text);
    assert!(
        ["t ", "cut ", "fix ", "branch "]
            .iter()
            .all(|step| lines.iter().any(|line| line.starts_with(step)))
    );
    forge(&instance, &mut lines, outcome.bound.unwrap(), 1500);
}

#[test]
fn damage_and_other_matrices_are_refused() {
    let instance = awkward(8, 0);
    let text = certified(&instance, BARE, &Budget::seconds(600.0), u64::MAX).2.into_bytes();
    assert!(matches!(verify(&awkward(8, 16), &text[..]), Err(VerifyError::OtherMatrix)));
    for at in 0..text.len() {
        let mut altered = text.clone();
        altered[at] ^= 1;
        assert!(
            verify(&instance, &altered[..]).is_err() && verify(&instance, &text[..at]).is_err(),
            "byte {at}"
        );
    }
}

#[test]
fn a_budget_of_generations_gives_one_result_on_any_machine() {
    let instance = awkward(60, 0);
    let run = |threads, simd| {
        let budget = Budget::new(None, Some(2)).with_threads(threads).with_simd(simd);
        solve(&instance, &Settings::new(Emphasis::Ordering), 5, &budget, &Silent)
    };
    let expected = run(1, Simd::widest());
    assert_eq!(expected.ending, Ending::Generations);
    Simd::available().into_iter().for_each(|simd| assert_eq!(run(2, simd), expected));
}
