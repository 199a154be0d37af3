//! Branch and cut on one component that is held as arcs.
//!
//! **The relaxation** is the covering model of the minimum feedback arc set (Baharev et al. 2021). `x_a = 1` says that
//! arc `a`, of weight `w_a`, points backward, and every cycle has such an arc:
//!
//! ```text
//! min w·x   subject to   Σ_{a ∈ C} x_a ≥ 1 for each cycle C,   0 ≤ x ≤ 1
//! ```
//!
//! Violated cycles are found by shortest paths under the lengths `x` (`separation`).
//!
//! **The update** is the proximal row action of the dense engine. An arc's load is the sum of the multipliers `y_C ≥ 0`
//! of its cycles:
//!
//! ```text
//! x   = clamp(x̄ + γ·(load − w), 0, 1)
//! y_C ← max(0, y_C + step/(γ·|C|) · (1 − Σ_{a ∈ C} x_a))     for each cycle in turn: a sweep
//! x̄   ← x                                                    after a few sweeps
//! ```
//!
//! **The bound is valid** for any `y ≥ 0`: every ordering covers each cycle, so its backward weight is at least
//! `Σ y_C + Σ min(0, w_a − load_a)`, where a decided arc counts at its value instead. `dual` rounds `y` to integers and
//! takes this sum exactly. A packing of cycles that overloads no arc is the case in which the second sum is 0.

mod cycles;
mod dual;
mod engine;
mod model;
mod parameters;
mod paths;
mod relaxation;
mod rounding;
mod routing;
mod separation;
mod worker;

pub use engine::SparseEngine;
