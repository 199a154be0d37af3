//! Builds the program with good_lp and solves it with HiGHS.

use super::finding::Finding;
use super::listener::Listener;
use super::program::{self, arcs, column, cycles, pairs};
use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use lop_core::Instance;
use lop_core::internal::{Budget, widen};

pub fn solve(
    instance: &Instance,
    budget: &Budget,
    report: &(dyn Fn(Finding) + Sync),
) -> Result<(), String> {
    let n = instance.n();
    let found = |columns: &[f64]| {
        program::order_of(n, columns).iter().for_each(|order| report(Finding::Order(widen(order))))
    };
    let unit = super::cost_unit(instance);
    let bounded = |bound: f64| report(Finding::Bound(unit * bound));
    let listener = Listener::new(&found, &bounded);
    let mut variables = ProblemVariables::new();
    let columns = variables.add_vector(variable().binary(), n * (n - 1));
    let x = |i, j| columns[column(n, i, j)];
    let objective: Expression =
        arcs(n).map(|(i, j)| instance.weight(i, j) as f64 / unit * x(i, j)).sum();
    let mut problem = variables.maximise(objective).using(good_lp::highs);
    pairs(n).for_each(|(i, j)| _ = problem.add_constraint((x(i, j) + x(j, i)).eq(1)));
    cycles(n)
        .for_each(|[i, j, k]| _ = problem.add_constraint((x(i, j) + x(j, k) + x(k, i)).leq(2)));

    // good_lp's solution hides the dual bound, so the inner model is solved. It takes over no options.
    let mut model = problem.try_into_inner().map_err(|error| error.to_string())?;
    model.make_quiet();
    // By default HiGHS calls a relative gap of 1e-4 optimal.
    model.set_option("mip_rel_gap", 0.0);
    model.set_option("mip_abs_gap", 0.0);
    model.set_option("threads", budget.threads as i32);
    model.set_option("time_limit", budget.remaining());
    // SAFETY: the pointer is the live model's, and `listener` is dropped after the model.
    unsafe { listener.attach(model.as_mut_ptr()) };
    let solved = model.try_solve().map_err(|status| format!("HiGHS failed: {status:?}"))?;
    // SAFETY: the pointer is the live model's.
    let status = unsafe { highs_sys::Highs_getModelStatus(solved.as_ptr()) };
    // Status 2 is `kHighsSolutionStatusFeasible`.
    if solved.int_info_value(c"primal_solution_status") == Ok(2) {
        found(solved.get_solution().columns());
    }
    match status {
        highs_sys::MODEL_STATUS_OPTIMAL => report(Finding::Optimal),
        highs_sys::MODEL_STATUS_REACHED_TIME_LIMIT => {
            // A run that ends in presolve leaves the bound at zero, which half the weight exceeds.
            let bound = solved
                .double_info_value(c"mip_dual_bound")
                .ok()
                .filter(|&bound| bound.is_finite() && bound > 0.0);
            bound.into_iter().for_each(bounded);
        }
        _ => return Err(format!("HiGHS ended with status {:?}", solved.status())),
    }
    Ok(())
}
