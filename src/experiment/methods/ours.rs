//! Our own exact solver and our own heuristic.

use super::declaration::{About, Declaration, Kind};
use lop_core::internal::branch_cut::{self, Emphasis};
use lop_core::internal::plus;

const OURS: &str = "lop-compare, docs/methods.md.";

pub const BRANCH_CUT: Declaration<()> = Declaration {
    about: About {
        name: "branch-cut",
        description: "Our exact solver",
        sources: &[OURS],
        fidelity: None,
        kind: Kind::Exact,
        takes_start: true,
        uses_threads: true,
        needs_program: false,
        replays_timed_runs: false,
        baseline_on: None,
    },
    parameters: &[],
    memory: |(), load| {
        let relaxation = load.bytes(|cells| (200 << 20) + 220 * cells.min(9_000_000) + 32 * cells);
        // The open nodes may take half as much again as they are allowed.
        relaxation + (branch_cut::allowance(load.seconds) as u64 / 2) * 3
    },
    solve: |(), task| {
        let settings = branch_cut::Settings {
            start: task.start,
            ..branch_cut::Settings::new(Emphasis::Bound)
        };
        branch_cut::solve(task.instance, &settings, task.seed, task.budget, task.observer)
    },
};

pub const MEMETIC_PLUS: Declaration<()> = Declaration {
    about: About {
        name: "memetic-plus",
        description: "Our best heuristic",
        sources: &[OURS],
        fidelity: None,
        kind: Kind::Iterative,
        takes_start: true,
        uses_threads: true,
        needs_program: false,
        replays_timed_runs: false,
        baseline_on: None,
    },
    parameters: &[],
    memory: |(), load| load.bytes(|cells| 32 * cells),
    solve: |(), task| plus::solve(task.instance, task.start, task.seed, task.budget, task.observer),
};
