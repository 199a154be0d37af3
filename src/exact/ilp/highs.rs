//! Builds the program with good_lp and solves it with HiGHS.

use super::finding::Finding;
use super::program::{self, arcs, column, cycles, pairs};
use crate::problem::{Budget, Matrix};
use good_lp::{Expression, ProblemVariables, SolverModel, variable};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};
use std::ffi::{c_char, c_int, c_void};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// HiGHS's `kHighsCallbackMipImprovingSolution` and `kHighsCallbackMipInterrupt`.
const IMPROVING_SOLUTION: c_int = 4;
const INTERRUPT: c_int = 6;

struct Listener<'a> {
    n: usize,
    report: &'a (dyn Fn(Finding) + Sync),
    /// The bits of the last bound that was reported.
    bound: AtomicU64,
}

unsafe extern "C" fn listen(
    kind: c_int,
    _: *const c_char,
    data: *const HighsCallbackDataOut,
    _: *mut HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: HiGHS passes its own live data, and the pointer that `solve` registered, whose target
    // outlives the model.
    let (Some(data), Some(listener)) =
        (unsafe { (data.as_ref(), listener.cast::<Listener>().as_ref()) })
    else {
        return;
    };
    if kind == IMPROVING_SOLUTION && !data.mip_solution.is_null() {
        // SAFETY: in this callback the pointer leads to that many values.
        let columns = unsafe {
            std::slice::from_raw_parts(data.mip_solution, data.mip_solution_size as usize)
        };
        program::order_of(listener.n, columns)
            .map(Finding::Order)
            .into_iter()
            .for_each(listener.report);
    }
    let bound = data.mip_dual_bound;
    if kind == INTERRUPT
        && bound.is_finite()
        && listener.bound.swap(bound.to_bits(), Relaxed) != bound.to_bits()
    {
        (listener.report)(Finding::Bound(bound));
    }
}

pub fn solve(
    instance: &Matrix,
    budget: &Budget,
    report: &(dyn Fn(Finding) + Sync),
) -> Result<(), String> {
    let n = instance.n();
    let listener = Listener { n, report, bound: AtomicU64::new(f64::INFINITY.to_bits()) };
    let mut variables = ProblemVariables::new();
    let columns = variables.add_vector(variable().binary(), n * (n - 1));
    let x = |i, j| columns[column(n, i, j)];
    let objective: Expression = arcs(n).map(|(i, j)| instance.weight(i, j) as f64 * x(i, j)).sum();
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
    unsafe {
        highs_sys::Highs_setCallback(
            model.as_mut_ptr(),
            Some(listen),
            (&raw const listener).cast_mut().cast(),
        );
        highs_sys::Highs_startCallback(model.as_mut_ptr(), IMPROVING_SOLUTION);
        highs_sys::Highs_startCallback(model.as_mut_ptr(), INTERRUPT);
    }
    let solved = model.try_solve().map_err(|status| format!("HiGHS failed: {status:?}"))?;
    // SAFETY: the pointer is the live model's.
    let status = unsafe { highs_sys::Highs_getModelStatus(solved.as_ptr()) };
    // Status 2 is `kHighsSolutionStatusFeasible`.
    if solved.int_info_value(c"primal_solution_status") == Ok(2) {
        program::order_of(n, solved.get_solution().columns())
            .map(Finding::Order)
            .into_iter()
            .for_each(report);
    }
    match status {
        highs_sys::MODEL_STATUS_OPTIMAL => report(Finding::Optimal),
        highs_sys::MODEL_STATUS_REACHED_TIME_LIMIT => {
            // A run that ends in presolve leaves the bound at zero, which half the weight exceeds.
            let bound = solved
                .double_info_value(c"mip_dual_bound")
                .ok()
                .filter(|&bound| bound.is_finite() && bound > 0.0);
            bound.map(Finding::Bound).into_iter().for_each(report);
        }
        _ => return Err(format!("HiGHS ended with status {:?}", solved.status())),
    }
    Ok(())
}
