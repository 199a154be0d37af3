//! A lost subproblem is a false proof. So searches from a poor ordering are stopped at random nodes,
//! sharded, and robbed of files, and every bound is held against the dynamic program.

use super::*;
use crate::exact::branch_cut::{self, Emphasis, Settings};
use crate::problem::{Budget, Instance, Observer, Random, oracle};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Counts the rounds of a search, and checks each bound that it announces.
struct Stopper {
    rounds: Arc<AtomicU64>,
    optimum: i64,
}

impl Observer for Stopper {
    fn explored(&self, _: u64) {
        self.rounds.fetch_add(1, Relaxed);
    }

    fn bounded(&self, bound: i64) {
        assert!(bound >= self.optimum);
    }
}

struct Proof<'a> {
    instance: &'a Instance,
    optimum: i64,
    folder: &'a Path,
}

impl Proof<'_> {
    /// Runs for at most so many `rounds`, and returns whether the optimum is proved.
    fn run(&self, shard: Option<Shard>, rounds: u64, seed: u64) -> bool {
        self.run_in(Folder::open(self.folder, self.instance, shard).unwrap(), rounds, seed)
    }

    fn run_in(&self, folder: Folder, rounds: u64, seed: u64) -> bool {
        let stopper = Stopper { rounds: Arc::default(), optimum: self.optimum };
        let done = stopper.rounds.clone();
        let budget = Budget::new(None, None).with_halt(move || done.load(Relaxed) >= rounds);
        let settings =
            Settings { heuristics: false, state: Some(&folder), ..Settings::new(Emphasis::Bound) };
        let outcome = branch_cut::solve(self.instance, &settings, seed, &budget, &stopper);
        let (value, bound) =
            (self.instance.evaluate(&outcome.order.unwrap()), outcome.bound.unwrap());
        assert!(value <= self.optimum && self.optimum <= bound, "{value} {} {bound}", self.optimum);
        value == bound
    }

    fn files(&self) -> Vec<PathBuf> {
        let mut files =
            Vec::from_iter(self.folder.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        files.sort();
        files
    }

    /// The most open subproblems in any file.
    fn widest(&self) -> usize {
        let states = Folder::open(self.folder, self.instance, None).unwrap().gathered.states;
        states
            .iter()
            .flat_map(|state| &state.components)
            .map(|component| component.open.len())
            .max()
            .unwrap_or(0)
    }
}

/// Instances whose relaxation is weak, so that they branch: tournaments, and graphs for the sparse engine.
fn hard(seed: u64) -> Instance {
    let random = &mut Random::new(seed, 5);
    let n = if seed % 4 < 2 { 19 } else { 21 };
    let squares = Vec::from_iter((1..n).map(|root| root * root % n));
    let pairs = (0..n).flat_map(|from| (1..n).map(move |step| (from, step)));
    let mut weight =
        |heavy: i64| heavy + if seed.is_multiple_of(2) { random.below(2) as i64 } else { 0 };
    let arcs = pairs.filter(|(_, step)| {
        if seed % 4 < 2 { squares.contains(step) } else { [1, 14, 16].contains(step) }
    });
    Instance::from_arcs(n, arcs.map(|(from, step)| (from, (from + step) % n, weight(12)))).unwrap()
}

#[test]
fn no_stop_shard_or_lost_file_ever_loses_a_subproblem() {
    let mut branched = [0; 4];
    for seed in 0..8 {
        let instance = hard(seed);
        let folder = tempfile::tempdir().unwrap();
        let proof = Proof {
            instance: &instance,
            optimum: oracle::optimum(&instance),
            folder: folder.path(),
        };
        let random = &mut Random::new(seed, 1);
        for step in 0..18 {
            let count = random.between(2, 3);
            let shard = Shard::new(random.below(count + 1), count);
            proof.run(shard, random.between(1, 400) as u64, step);
            branched[seed as usize % 4] += usize::from(proof.widest() > 1);
            let files = proof.files();
            let file = &files[random.below(files.len())];
            match random.below(4) {
                0 => std::fs::remove_file(file).unwrap(),
                1 => {
                    _ = std::fs::copy(file, folder.path().join(format!("copy-{step}.state")))
                        .unwrap()
                }
                _ => {}
            }
        }
        assert!(proof.run(None, u64::MAX, 0), "{seed}");
    }
    assert!(branched.iter().all(|&count| count > 0), "{branched:?}");
}

#[test]
fn of_two_runs_on_one_folder_the_later_keeps_what_the_other_found() {
    let instance = hard(0);
    let folder = tempfile::tempdir().unwrap();
    let proof =
        Proof { instance: &instance, optimum: oracle::optimum(&instance), folder: folder.path() };
    let open = || Folder::open(folder.path(), &instance, None).unwrap();
    let slower = open();
    assert!(proof.run(None, u64::MAX, 0));
    assert!(!proof.run_in(slower, 0, 0));
    assert_eq!(instance.evaluate(&open().gathered.states[0].order), proof.optimum);
    assert!(proof.run(None, 0, 0));
}

#[test]
fn hidden_files_are_skipped_and_the_shards_files_are_folded_into_one() {
    let instance = hard(0);
    let folder = tempfile::tempdir().unwrap();
    let proof =
        Proof { instance: &instance, optimum: oracle::optimum(&instance), folder: folder.path() };
    std::fs::write(folder.path().join("._search.state"), "attributes").unwrap();
    proof.run(Shard::new(1, 6), u64::MAX, 0);
    (2..=6).for_each(|index| _ = proof.run(Shard::new(index, 6), 5, 0));
    let states = Folder::open(folder.path(), &instance, None).unwrap().gathered.states;
    assert!(proof.files().len() >= 8);
    assert_eq!(states.iter().filter(|state| state.role.shards() == Some(6)).count(), 1);
}

#[test]
fn a_proof_is_whole_only_with_all_its_shards() {
    let instance = hard(0);
    let folder = tempfile::tempdir().unwrap();
    let proof =
        Proof { instance: &instance, optimum: oracle::optimum(&instance), folder: folder.path() };
    let proved = [1, 1, 3, 2].map(|index| proof.run(Shard::new(index, 3), u64::MAX, 0));
    assert_eq!(proved, [false, false, false, true]);
    assert!(proof.run(None, 0, 0));
}

#[test]
fn small_instances_of_every_form_go_on_from_any_round() {
    for seed in 0..120 {
        let instance = match seed % 4 {
            0 => oracle::awkward(11, seed / 4).into(),
            1 => oracle::sparse(14, 36, seed / 4),
            2 => oracle::balanced(12, 9, seed / 4),
            _ => oracle::layers(12, seed / 4),
        };
        let folder = tempfile::tempdir().unwrap();
        let proof = Proof {
            instance: &instance,
            optimum: oracle::optimum(&instance),
            folder: folder.path(),
        };
        for rounds in [0, 1, 3, 9] {
            proof.run(Shard::new(rounds as usize % 3, 2), rounds, seed);
        }
        assert!(proof.run(None, u64::MAX, seed), "{seed}");
    }
}

#[test]
fn a_damaged_newer_or_foreign_state_is_refused_and_left_alone() {
    let instance = hard(0);
    let folder = tempfile::tempdir().unwrap();
    Proof { instance: &instance, optimum: oracle::optimum(&instance), folder: folder.path() }
        .run(None, 1, 0);
    let path = folder.path().join(Role::Whole.file_name());
    let whole = std::fs::read_to_string(&path).unwrap();
    for (text, instance, why) in [
        (whole.replacen("\"bound\":", "\"bound\":-", 1), &instance, "damaged"),
        (whole[..whole.len() / 2].into(), &instance, "damaged"),
        (whole.replacen("\"format_version\":1", "\"format_version\":2", 1), &instance, "newer"),
        (whole.clone(), &hard(1), "another instance"),
    ] {
        std::fs::write(&path, &text).unwrap();
        let refusal = Folder::open(folder.path(), instance, None).err().unwrap();
        assert!(refusal.contains(why) && refusal.contains("search.state"), "{refusal}");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn a_run_that_ends_at_the_root_says_that_it_was_too_short() {
    let instance = hard(0);
    let path = tempfile::tempdir().unwrap();
    let note = |rounds: u64| {
        let folder = Folder::open(path.path(), &instance, None).unwrap();
        let stopper = Stopper { rounds: Arc::default(), optimum: 0 };
        let done = stopper.rounds.clone();
        let budget = Budget::new(None, None).with_halt(move || done.load(Relaxed) >= rounds);
        let settings =
            Settings { heuristics: false, state: Some(&folder), ..Settings::new(Emphasis::Bound) };
        branch_cut::solve(&instance, &settings, 0, &budget, &stopper).note
    };
    assert!(note(1).unwrap().contains("before it had solved the root"));
    assert_eq!(note(u64::MAX), None);
}

#[test]
fn a_semidefinite_bound_is_kept_from_run_to_run() {
    use super::file::Role;
    use crate::exact::tree::Tightened;
    use crate::problem::Matrix;

    let mut random = Random::new(1, 0);
    let matrix = Matrix::new(16, (0..256).map(|_| random.below(100) as i64).collect()).unwrap();
    let (optimum, instance) = (oracle::subset_optimum(&matrix), Instance::from(matrix));
    let directory = tempfile::tempdir().unwrap();
    let open = || Folder::open(directory.path(), &instance, None).unwrap();
    let bound_after_one_round = || {
        let stopper = Stopper { rounds: Arc::default(), optimum };
        let done = stopper.rounds.clone();
        let budget = Budget::new(None, None).with_halt(move || done.load(Relaxed) >= 1);
        let folder = open();
        let settings =
            Settings { heuristics: false, state: Some(&folder), ..Settings::new(Emphasis::Bound) };
        branch_cut::solve(&instance, &settings, 1, &budget, &stopper).bound.unwrap()
    };
    assert!(bound_after_one_round() > optimum + 1);
    let mut state = open().read(Role::Whole).unwrap();
    state.components[0].semidefinite = Some(Tightened { bound: optimum + 1, iterations: 50 });
    open().write(state, &instance).unwrap();
    for _ in 0..2 {
        assert!(bound_after_one_round() <= optimum + 1);
    }
    assert_eq!(
        open().read(Role::Whole).unwrap().components[0].semidefinite.unwrap().iterations,
        50
    );
}
