//! What the process of HiGHS tells its parent, a line of JSON each.

use lop_core::internal::Vertex;
use serde::{Deserialize, Serialize};

/// Sent as soon as HiGHS has it, since the process may be killed at any time.
#[derive(Serialize, Deserialize)]
pub enum Finding {
    Order(Vec<Vertex>),
    Bound(f64),
    Optimal,
}
