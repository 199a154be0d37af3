//! What the process of HiGHS tells its parent, a line of JSON each.

use crate::problem::Item;
use serde::{Deserialize, Serialize};

/// Sent as soon as HiGHS has it, since the process may be killed at any time.
#[derive(Serialize, Deserialize)]
pub enum Finding {
    Order(Vec<Item>),
    Bound(f64),
    Optimal,
}
