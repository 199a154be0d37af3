//! A search that is planned for its budget is good only at its end. A ladder of such searches, each
//! several times as long as the last and started from its result, is good at every moment. Its last
//! rung still has most of the time.

use crate::problem::Budget;

/// Each rung ends this many times as late as the one before.
const GROWTH: f64 = 4.0;

/// The first rung of `budget` that ends no sooner than `earliest_end` seconds after its start.
pub fn rung(budget: &Budget, earliest_end: f64) -> Budget {
    let mut end = if budget.is_timed() { budget.limit() } else { earliest_end };
    while end / GROWTH >= earliest_end.max(f64::MIN_POSITIVE) {
        end /= GROWTH;
    }
    budget.slice(end - budget.elapsed().as_secs_f64())
}

/// The rungs from now until `budget` is spent. None is shorter than `shortest` seconds or than all
/// the time before it, unless the budget cuts it short.
pub fn rungs(budget: &Budget, shortest: f64) -> impl Iterator<Item = Budget> {
    std::iter::from_fn(move || {
        let elapsed = budget.elapsed().as_secs_f64();
        (!budget.spent()).then(|| rung(budget, elapsed + shortest.max(elapsed)))
    })
}

#[test]
fn the_rungs_end_at_the_limit_and_its_quarters() {
    let budget = Budget::seconds(64e6);
    for (earliest_end, end) in
        [(0.3e6, 1e6), (1.1e6, 4e6), (16e6, 16e6), (17e6, 64e6), (99e6, 64e6)]
    {
        assert!((rung(&budget, earliest_end).limit() / end - 1.0).abs() < 1e-3, "{earliest_end}");
    }
}
