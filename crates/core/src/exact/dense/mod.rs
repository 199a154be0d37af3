//! Branch and cut on one component that is held as a matrix.
//!
//! **The relaxation** is that of Grötschel, Jünger and Reinelt (1984). For each pair `i < j`, `x_ij = 1` says that `i`
//! comes first, and `c_ij = a_ij − a_ji` is what that gains:
//!
//! ```text
//! max c·x   subject to   0 ≤ x_ij + x_jk − x_ik ≤ 1 for i < j < k,   mod-2 cuts,   0 ≤ x ≤ 1
//! ```
//!
//! Write the rows that are active as `Ax ≤ b`. Violated ones are added as they are found (`cuts`).
//!
//! **The update** is a proximal point method whose steps are solved by row action (Hildreth 1957). With multipliers
//! `y ≥ 0`, a centre `x̄` and a step `γ`:
//!
//! ```text
//! x   = clamp(x̄ + γ·(c − Aᵀy), 0, 1)
//! y_r ← max(0, y_r + step/γ · (A_r·x − b_r))     for each row r in turn: a sweep
//! x̄   ← x                                        after a few sweeps
//! ```
//!
//! **The bound is valid** however far that is from converging. No ordering violates a row, so for any `y ≥ 0` each
//! scores at most `b·y + Σ max(0, (c − Aᵀy)_p)`, where a fixed pair counts at its value instead. `relaxation::dual`
//! rounds `y` to integers and takes this sum exactly. Floating point only proposes `y`, and decides nothing. A pair whose
//! reduced cost exceeds the bound less the cutoff is fixed.

mod branching;
mod cuts;
mod cutting_planes;
mod engine;
mod incumbent;
mod model;
mod parameters;
mod precedence;
mod relaxation;
mod shared;
mod simd_nodes;
mod worker;

pub use engine::{DenseEngine, FixedPairs};
pub use incumbent::Incumbent;
pub use parameters::MAX_RELAXED;
