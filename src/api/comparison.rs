//! Comparing methods.

use super::report::Report;
use crate::experiment::design::{Design, Limits, Variant};
use crate::experiment::instance::PlannedInstance;
use crate::experiment::methods::{BASELINES, Method};
use crate::experiment::record::Origin;
use crate::experiment::runner::{Event, Runner};
use lop_core::internal::simd::Simd;
use lop_core::internal::{DEFAULT_SEED, request_error};
use lop_core::{Instance, Progress, RequestError};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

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
    /// As `--methods` names them; `memetic`, `branch-cut` and `memetic-plus` unless set.
    pub methods: Vec<String>,
    /// The limit of each run.
    pub time: Duration,
    /// Seeds for each heuristic.
    pub runs: usize,
    /// The first of them.
    pub seed: u64,
    /// Threads inside a run.
    pub threads: usize,
    /// The methods that were given with their parameters.
    variants: Vec<Variant>,
}

fn refuse_program(method: Method) -> Result<Method, RequestError> {
    if !method.about().needs_program {
        return Ok(method);
    }
    Err(request_error(format!(
        "the method {} is only in the program lop-compare: in the project's folder, run scripts/install-deps && cargo install --locked --path . (branch-cut proves the same optima)",
        method.name()
    )))
}

fn named(name: &String) -> Result<Method, RequestError> {
    let unknown = || {
        let offered = Method::all().filter(|method| !method.about().needs_program);
        let names = Vec::from_iter(offered.map(|method| method.name())).join(", ");
        request_error(format!("there is no method '{name}'; the methods are {names}"))
    };
    Method::named(name).ok_or_else(unknown).and_then(refuse_program)
}

impl Comparison {
    /// The usual methods, once each, on one thread.
    pub fn new(time: Duration) -> Self {
        let methods = ["memetic", "branch-cut", "memetic-plus"].map(String::from).into();
        Self { methods, time, runs: 1, seed: DEFAULT_SEED, threads: 1, variants: Vec::new() }
    }

    /// Compares these `methods` in place of those so far, each under its own name.
    pub fn with_methods(mut self, methods: impl IntoIterator<Item = Method>) -> Self {
        self.methods.clear();
        self.variants = methods.into_iter().map(Variant::plain).collect();
        self
    }

    /// Adds a `method` under another `name`, as `--variant` does.
    pub fn with_variant(mut self, name: &str, method: Method) -> Self {
        self.variants.push(Variant { name: name.into(), ..Variant::plain(method) });
        self
    }

    /// The variants, with their parameters spelt as flags so that the plan checks them.
    fn checked_variants(&self) -> Result<Vec<Variant>, RequestError> {
        let checked = |variant: &Variant| {
            let tuning = refuse_program(variant.method)?.assignments();
            Ok(Variant { tuning, ..variant.clone() })
        };
        self.variants.iter().map(checked).collect()
    }

    /// Runs each method on each named instance, to the end.
    pub fn run_all(
        &self,
        instances: impl IntoIterator<Item = (impl Into<String>, impl Into<Arc<Instance>>)>,
    ) -> Result<Report, RequestError> {
        let named = instances.into_iter().map(|(name, instance)| (name.into(), instance.into()));
        self.run(named, |_| ControlFlow::Continue(()))
    }

    /// Runs each method on each named instance. `watch` is called on this thread about ten times
    /// a second, and can end the comparison early.
    pub fn run(
        &self,
        instances: impl IntoIterator<Item = (String, Arc<Instance>)>,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Report, RequestError> {
        let design = Design {
            methods: Some(
                self.methods
                    .iter()
                    .filter(|name| *name != BASELINES)
                    .map(named)
                    .collect::<Result<_, _>>()?,
            ),
            baselines: self.methods.iter().any(|name| name == BASELINES),
            variants: self.checked_variants()?,
            runs: self.runs,
            limits: Limits {
                time: Some(self.time.as_secs_f64()),
                time_per_item: None,
                generations: None,
                seed: self.seed,
                threads: Some(self.threads.max(1)),
            },
            ..Design::default()
        };
        let instances: Vec<PlannedInstance> = instances
            .into_iter()
            .map(|(name, instance)| PlannedInstance::new(&name, "", instance))
            .collect();
        let mut plan =
            design.outline(instances.len()).map_err(|error| request_error(error.to_string()))?;
        plan.instances = instances;
        plan.drop_unsuited();
        let simd = Simd::widest();
        let mut records = Vec::new();
        let origin = Origin::here(String::new(), 1, simd);
        let runner =
            Runner { plan: &plan, store: None, origin: &origin, simd, interrupted: Arc::default() };
        runner.run(&plan.tasks, vec![None; plan.instances.len()], |event| match event {
            Event::Ended(record, _) => records.push(*record),
            Event::Running(running) => {
                let between = lop_core::internal::NO_PROGRESS;
                let progress = running.first().map_or(between, |(_, monitor)| monitor.progress());
                if !runner.interrupted.load(Relaxed) && watch(progress).is_break() {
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
