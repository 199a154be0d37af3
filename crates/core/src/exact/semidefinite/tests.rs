use super::projection::Projector;
use super::symmetric::Symmetric;
use super::*;
use crate::exact::certificate::{Certificate, Extent, VerifyError, forgery, verify};
use crate::problem::{Instance, Random, identity, oracle, widen};
use crate::reduce::Form;
use crate::system::simd::Simd;
use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Runs the bound for up to some 200 iterations, whether or not that pays.
fn forced(matrix: &Matrix, value: i64, recorder: Option<Recorder>, threads: usize) -> Semidefinite {
    let (asked, checks) = (AtomicUsize::new(0), 350 * matrix.n());
    let budget = Budget::new(None, None)
        .with_threads(threads)
        .with_halt(move || asked.fetch_add(1, Relaxed) >= checks);
    let mut semidefinite = Semidefinite::new(recorder);
    let linear = Gap { value, bound: i64::MAX };
    semidefinite.advance(matrix, linear, &budget, &budget, |bound| assert!(bound >= value));
    semidefinite
}

/// The bound, and a certificate of at most `limit` bytes that has nothing else.
fn certified(matrix: &Matrix, value: i64, limit: u64) -> (i64, Extent, String) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let certificate =
        Certificate::new(&matrix.clone().into(), file.reopen().unwrap(), false, limit);
    let items = widen(&identity(matrix.n()));
    let recorder = certificate.part(&Form::Dense(Cow::Borrowed(matrix)), &items, None, 0);
    let mut semidefinite = forced(matrix, value, Some(recorder), 1);
    certificate.conclude(None, semidefinite.certify().unwrap_or(matrix.pairwise_bound()));
    let extent = certificate.finish(&items).unwrap().extent;
    (semidefinite.reached.unwrap().bound, extent, std::fs::read_to_string(file.path()).unwrap())
}

fn uniform(n: usize, seed: u64) -> Matrix {
    let mut random = Random::new(seed, 0);
    Matrix::new(n, (0..n * n).map(|_| random.below(100) as i64).collect()).unwrap()
}

#[test]
fn the_bound_is_never_below_the_optimum_and_the_verifier_finds_the_same() {
    let mut equal = 0;
    for seed in 0..96 {
        let matrix = oracle::awkward(3 + seed as usize % 11, seed);
        let optimum = oracle::subset_optimum(&matrix);
        let (bound, _, text) = certified(&matrix, optimum, u64::MAX);
        assert!(bound >= optimum, "seed {seed}");
        equal += usize::from(bound == optimum);
        let instance = Instance::from(matrix);
        assert_eq!(verify(&instance, text.as_bytes()).unwrap().bound, bound.into(), "seed {seed}");
    }
    assert!(equal > 48, "only {equal} bounds equal the optimum");
}

#[test]
fn any_number_of_threads_reaches_the_optimum() {
    let matrix = uniform(17, 1);
    let optimum = oracle::subset_optimum(&matrix);
    for threads in 1..=3 {
        assert_eq!(forced(&matrix, optimum, None, threads).reached.unwrap().bound, optimum);
    }
}

#[test]
fn the_polish_lowers_an_early_bound() {
    let budget = Budget::new(None, None);
    for seed in 0..4 {
        let matrix = uniform(16, seed);
        let [before, after] = ThreadPool::with(1, |pool| {
            let mut splitting = Splitting::new(&matrix);
            let bound = |splitting: &Splitting| {
                splitting.proof(pool, &budget)?.bound(&matrix, pool, &budget)
            };
            (0..6).for_each(|_| splitting.iterate(pool, &budget));
            let before = bound(&splitting);
            splitting.polish(pool, &budget, || true);
            [before, bound(&splitting)].map(Option::unwrap)
        });
        assert!((oracle::subset_optimum(&matrix)..before).contains(&after), "{before} {after}");
    }
}

#[test]
fn forged_and_truncated_squares_are_refused() {
    let matrix = uniform(9, 2);
    let optimum = oracle::subset_optimum(&matrix);
    let (_, _, text) = certified(&matrix, optimum, u64::MAX);
    let instance = Instance::from(matrix);
    let mut lines = Vec::from_iter(text.lines().map(String::from));
    for end in (0..text.len()).step_by(7) {
        assert!(verify(&instance, &text.as_bytes()[..end]).is_err());
    }
    let flaw_with = |keyword: &str, line: &str| {
        let mut forged = lines.clone();
        *forged.iter_mut().find(|known| known.starts_with(keyword)).unwrap() = line.into();
        match verify(&instance, forgery::resealed(&forged).as_bytes()) {
            Err(VerifyError::Flawed { flaw, .. }) => flaw,
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(flaw_with("rule", "rule 3 0 1 2 3 0 1 1 2 0 1 1 3"), "an order violates the rule");
    assert_eq!(flaw_with("slacks", "slacks 0 \"\""), "a row names an item twice");
    assert_eq!(flaw_with("factor", "factor !!"), "a factor has the wrong length");
    forgery::forge(&instance, &mut lines, optimum, 1500);
}

#[test]
fn squares_that_pass_the_size_limit_are_left_out() {
    let matrix = uniform(12, 3);
    let (_, extent, text) = certified(&matrix, oracle::subset_optimum(&matrix), 1000);
    assert!(extent == Extent::OutOfRoom && text.len() <= 1000);
    let verified = verify(&matrix.clone().into(), text.as_bytes()).unwrap();
    assert_eq!(verified.bound, matrix.pairwise_bound().into());
}

#[test]
fn it_is_left_out_where_the_time_cannot_beat_the_bound_at_hand() {
    let matrix = uniform(100, 4);
    let is_promising = |semidefinite: &Semidefinite, gap: i64, seconds: f64| {
        let linear = Gap { value: 300_000, bound: 300_000 + gap };
        semidefinite.is_promising(&matrix, linear, &Budget::seconds(seconds))
    };
    let mut semidefinite = Semidefinite::new(None);
    assert!(is_promising(&semidefinite, 15_000, 20.0));
    assert!(!is_promising(&semidefinite, 15_000, 0.1) && !is_promising(&semidefinite, 1, 20.0));
    semidefinite.resume(Tightened { bound: 310_000, iterations: 500 });
    assert!(!is_promising(&semidefinite, 15_000, 20.0));
}

#[test]
fn the_negative_part_is_that_of_known_eigenvectors() {
    for (n, simd) in [3, 16, 37]
        .into_iter()
        .flat_map(|n| Simd::available().into_iter().map(move |simd| (n, simd)))
    {
        // The eigenvectors are the columns of a reflection.
        let vector = |at: usize, of: usize| f32::from(at == of) - 2.0 / n as f32;
        let with_eigenvalues = |value: &dyn Fn(f32) -> f32| {
            let term =
                |a, b, of| vector(a, of) * vector(b, of) * value(of as f32 - n as f32 / 3.0 - 0.1);
            Symmetric::from_fn(n, |a, b| (0..n).map(|of| term(a, b, of)).sum::<f32>())
        };
        let expected = with_eigenvalues(&|value| (-value).max(0.0));
        let mut negative = Symmetric::from_fn(n, |_, _| 0.0);
        Projector::new(n, simd).split(&with_eigenvalues(&|value| value), 0.05, &mut negative);
        for (found, expected) in negative.entries.iter().zip(&expected.entries) {
            assert!((found - expected).abs() < 0.01 + 0.02 * expected.abs(), "{found} {expected}");
        }
    }
}
