//! Comparing methods.

use super::report::Report;
use crate::experiment::design::{Design, Variant};
use crate::experiment::instance::PlannedInstance;
use crate::experiment::methods::Method;
use crate::experiment::record::Origin;
use crate::experiment::runner::{Event, Runner};
use lop_core::{Instance, Search};
use lop_formats::RequestError;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

const USUAL_METHODS: [&str; 3] = ["memetic", "branch-cut", "memetic-plus"];

/// A comparison of methods on the same instances. It saves nothing and starts no program.
///
/// ```
/// use lop_compare::{Comparison, Instance, Method, Status};
/// use std::time::Duration;
///
/// let pair = Instance::new(2, vec![0, 3, 7, 0])?;
/// let report = Comparison::new(Duration::from_secs(1))
///     .with_methods([Method::Borda, Method::BranchCut])
///     .run_all([("pair", pair)])?;
/// for run in report.runs() {
///     assert_eq!(run.value, Some(7.into()));
///     assert_eq!(run.status == Status::Optimal, run.method == "branch-cut");
/// }
/// assert!(report.markdown().contains("branch-cut"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// Its time, generations and threads limit each run, its seed is the first, and its watcher can
    /// end the comparison early. Its questions are not asked.
    pub limits: Search,
    /// Seeds for each heuristic.
    pub runs: usize,
    /// Also run the classic heuristics, each where it suits.
    pub baselines: bool,
    variants: Vec<Variant>,
}

fn refuse_program(method: Method) -> Result<Method, RequestError> {
    if !method.about().needs_program {
        return Ok(method);
    }
    Err(RequestError::new(format!(
        "the method {} is only in the program lop-compare: in the project's folder, run scripts/install-deps && cargo install --locked --path . (branch-cut proves the same optima)",
        method.name()
    )))
}

/// A method by the name that `--methods` has for it, with its default parameters.
impl FromStr for Method {
    type Err = RequestError;

    fn from_str(name: &str) -> Result<Self, RequestError> {
        Self::named(name).ok_or_else(|| {
            let offered = Self::all().filter(|method| !method.about().needs_program);
            let names = Vec::from_iter(offered.map(|method| method.name())).join(", ");
            RequestError::new(format!("there is no method '{name}'; the methods are {names}"))
        })
    }
}

fn refusal(error: impl ToString) -> RequestError {
    RequestError::new(error.to_string())
}

impl Comparison {
    /// `memetic`, `branch-cut` and `memetic-plus`, once each, on one thread.
    pub fn new(time: Duration) -> Self {
        Self { limits: Search::new(time), runs: 1, baselines: false, variants: Vec::new() }
            .with_methods(USUAL_METHODS.into_iter().filter_map(Method::named))
    }

    /// Compares these `methods` in place of those so far, each under its own name.
    pub fn with_methods(mut self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.variants = methods.into_iter().map(Variant::plain).collect();
        self
    }

    /// Adds a `method` under another `name`, as `--variant` does.
    pub fn with_variant(mut self, name: &str, method: Method) -> Self {
        self.variants.push(Variant { name: name.into(), ..Variant::plain(method) });
        self
    }

    fn design(&self) -> Result<Design, RequestError> {
        // The parameters are spelt as flags, so that the plan checks them.
        let checked = |variant: &Variant| {
            let tuning = refuse_program(variant.method)?.assignments();
            Ok(Variant { tuning, ..variant.clone() })
        };
        self.limits.validate().map_err(refusal)?;
        let mut limits = self.limits.clone();
        // A plan takes a missing limit for one that was not given.
        if limits.generations.is_none() {
            limits.time = limits.time.min(Duration::from_secs(u32::MAX.into()));
        }
        Ok(Design {
            methods: Some(Vec::new()),
            baselines: self.baselines,
            variants: self.variants.iter().map(checked).collect::<Result<_, RequestError>>()?,
            runs: self.runs,
            limits,
            ..Design::default()
        })
    }

    /// Runs each method on each named instance.
    pub fn run_all(
        &self,
        instances: impl IntoIterator<Item = (impl Into<String>, impl Into<Arc<Instance>>)>,
    ) -> Result<Report, RequestError> {
        let planned = instances.into_iter();
        let planned = planned.map(|(name, own)| PlannedInstance::new(&name.into(), "", own.into()));
        let instances = Vec::from_iter(planned);
        let mut plan = self.design()?.outline(instances.len()).map_err(refusal)?;
        plan.instances = instances;
        plan.drop_unsuited();
        let simd = self.limits.simd;
        let mut records = Vec::new();
        let origin = Origin::here(String::new(), 1, simd);
        let runner =
            Runner { plan: &plan, store: None, origin: &origin, simd, interrupted: Arc::default() };
        runner.run(&plan.tasks, vec![None; plan.instances.len()], |event| match event {
            Event::Ended(record, _) => records.push(*record),
            Event::Running(running) => {
                let progress = running.first().map(|(_, monitor)| monitor.progress());
                if !runner.interrupted.load(Relaxed)
                    && self.limits.report(progress.unwrap_or_default()).is_break()
                {
                    runner.interrupted.store(true, Relaxed);
                }
            }
        });
        Ok(Report::new(
            plan.instances.into_iter().map(|planned| planned.profile).collect(),
            records,
        ))
    }
}
