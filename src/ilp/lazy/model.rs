//! A model of HiGHS whose rows come and go. good_lp has none, so this uses the C interface.

use crate::ilp::listener::Listener;
use highs_sys::*;
use lop_core::internal::Budget;
use std::ffi::{CStr, c_void};
use std::ptr::{null, null_mut};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub column: usize,
    pub factor: i8,
}

/// The terms sum to at most `most`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub terms: Vec<Term>,
    pub most: usize,
}

pub struct Optimum {
    pub point: Vec<f64>,
    pub objective: f64,
}

/// Every call into HiGHS below is safe for one reason: `highs` lives until the drop, and each array
/// has the length that the call is told, or one entry for each of `columns` or of `limits`.
pub struct Model {
    highs: *mut c_void,
    columns: usize,
    /// HiGHS has the objective in these units.
    unit: f64,
    /// Each row's right-hand side, and its left-hand side at the last optimum.
    limits: Vec<f64>,
    activities: Vec<f64>,
}

impl Model {
    /// Maximises over variables from 0 to 1.
    pub fn new(costs: &[f64], constant: f64, unit: f64, threads: usize) -> Self {
        let costs: Vec<f64> = costs.iter().map(|cost| cost / unit).collect();
        let columns = costs.len();
        let [lower, upper] = [0.0, 1.0].map(|end| vec![end; columns]);
        // SAFETY: see `Model`.
        let model = unsafe {
            let highs = Highs_create();
            Highs_setBoolOptionValue(highs, c"output_flag".as_ptr(), 0);
            Highs_setIntOptionValue(highs, c"threads".as_ptr(), threads as HighsInt);
            Highs_addCols(
                highs,
                columns as HighsInt,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                0,
                null(),
                null(),
                null(),
            );
            Highs_changeObjectiveSense(highs, OBJECTIVE_SENSE_MAXIMIZE);
            Highs_changeObjectiveOffset(highs, constant / unit);
            Self { highs, columns, unit, limits: Vec::new(), activities: Vec::new() }
        };
        // By default HiGHS calls a relative gap of 1e-4 optimal.
        model.set(c"mip_rel_gap", 0.0);
        model.set(c"mip_abs_gap", 0.0);
        model
    }

    fn set(&self, option: &CStr, value: f64) {
        // SAFETY: see `Model`.
        unsafe { Highs_setDoubleOptionValue(self.highs, option.as_ptr(), value) };
    }

    pub fn add(&mut self, rows: &[Row]) {
        let mut starts = Vec::new();
        let mut columns = Vec::new();
        let mut factors = Vec::new();
        for row in rows {
            starts.push(columns.len() as HighsInt);
            columns.extend(row.terms.iter().map(|term| term.column as HighsInt));
            factors.extend(row.terms.iter().map(|term| f64::from(term.factor)));
        }
        let lower = vec![f64::NEG_INFINITY; rows.len()];
        let upper: Vec<f64> = rows.iter().map(|row| row.most as f64).collect();
        // SAFETY: see `Model`.
        unsafe {
            Highs_addRows(
                self.highs,
                rows.len() as HighsInt,
                lower.as_ptr(),
                upper.as_ptr(),
                columns.len() as HighsInt,
                starts.as_ptr(),
                columns.as_ptr(),
                factors.as_ptr(),
            )
        };
        self.limits.extend(upper);
    }

    /// Drops the rows that had more than this room at the last optimum. The basis stays valid.
    pub fn drop_slack_rows(&mut self, room: f64) {
        let is_slack = |row: usize| {
            self.activities.get(row).is_some_and(|activity| self.limits[row] - activity > room)
        };
        let slack: Vec<HighsInt> = (0..self.limits.len())
            .filter(|&row| is_slack(row))
            .map(|row| row as HighsInt)
            .collect();
        self.limits = (0..self.limits.len())
            .filter(|&row| !is_slack(row))
            .map(|row| self.limits[row])
            .collect();
        self.activities.clear();
        // SAFETY: see `Model`.
        unsafe { Highs_deleteRowsBySet(self.highs, slack.len() as HighsInt, slack.as_ptr()) };
    }

    pub fn make_binary(&mut self) {
        let kinds = vec![kHighsVarTypeInteger; self.columns];
        // SAFETY: see `Model`.
        unsafe {
            Highs_changeColsIntegralityByRange(
                self.highs,
                0,
                self.columns as HighsInt - 1,
                kinds.as_ptr(),
            )
        };
    }

    /// `None` if the time ran out.
    fn run(&mut self, seconds: f64) -> Result<Option<Optimum>, String> {
        self.set(c"time_limit", seconds);
        let mut point = vec![0.0; self.columns];
        self.activities.resize(self.limits.len(), 0.0);
        // SAFETY: see `Model`.
        unsafe {
            Highs_run(self.highs);
            match Highs_getModelStatus(self.highs) {
                MODEL_STATUS_OPTIMAL => {}
                MODEL_STATUS_REACHED_TIME_LIMIT => return Ok(None),
                status => return Err(format!("HiGHS ended with status {status}")),
            }
            Highs_getSolution(
                self.highs,
                point.as_mut_ptr(),
                null_mut(),
                self.activities.as_mut_ptr(),
                null_mut(),
            );
            Ok(Some(Optimum { point, objective: self.unit * Highs_getObjectiveValue(self.highs) }))
        }
    }

    pub fn solve_lp(&mut self, budget: &Budget) -> Result<Option<Optimum>, String> {
        // SAFETY: see `Model`. The simplex method's limit counts all earlier runs too.
        self.run(unsafe { Highs_getRunTime(self.highs) } + budget.remaining())
    }

    /// Each better point is `found`, and each better bound is `bounded`. There is no starting point:
    /// HiGHS 1.16 can overrate one, and then calls it optimal.
    pub fn solve_mip(
        &mut self,
        budget: &Budget,
        found: &(dyn Fn(&[f64]) + Sync),
        bounded: &(dyn Fn(f64) + Sync),
    ) -> Result<Option<Optimum>, String> {
        let unit = self.unit;
        let bounded = |bound: f64| bounded(unit * bound);
        let listener = Listener::new(found, &bounded);
        // SAFETY: see `Model`. A binary model is run only here, each time with a new listener.
        unsafe {
            // Or else the last answer would serve as the start.
            Highs_clearSolver(self.highs);
            listener.attach(self.highs);
        }
        self.run(budget.remaining())
    }
}

impl Drop for Model {
    fn drop(&mut self) {
        // SAFETY: see `Model`.
        unsafe { Highs_destroy(self.highs) };
    }
}
