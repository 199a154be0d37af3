//! Comparing methods.

use crate::experiment::design::{Design, Limits};
use crate::experiment::instance::PlannedInstance;
use crate::experiment::method::{BASELINES, Builtin};
use crate::experiment::record::{Origin, Profile, Record};
use crate::experiment::runner::{Event, Runner};
use crate::report::{self, Format, Results};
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
/// use lop_compare::{Comparison, Instance};
/// use std::{ops::ControlFlow, time::Duration};
///
/// let pair = Instance::new(2, vec![0, 3, 7, 0])?;
/// let report = Comparison::new(Duration::from_secs(1)).run([("pair".into(), pair.into())], |_| ControlFlow::Continue(()))?;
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
}

/// The runs of a [`Comparison`].
#[derive(Debug, Clone)]
pub struct Report {
    profiles: Vec<Profile>,
    records: Vec<Record>,
}

fn method(name: &String) -> Result<Builtin, RequestError> {
    let needs_program =
        |method: &Builtin| matches!(method, Builtin::Ilp | Builtin::IlpGlpk | Builtin::IlpLazy);
    match Builtin::named(name) {
        Some(method) if needs_program(&method) => Err(request_error(format!(
            "the method {name} is only in the program lop-compare: in the project's folder, run scripts/install-deps && cargo install --locked --path . (branch-cut proves the same optima)"
        ))),
        Some(method) => Ok(method),
        None => {
            let names: Vec<_> = Builtin::ALL
                .into_iter()
                .filter(|method| !needs_program(method))
                .map(Builtin::name)
                .collect();
            Err(request_error(format!(
                "there is no method '{name}'; the methods are {}",
                names.join(", ")
            )))
        }
    }
}

impl Comparison {
    /// The usual methods, once each, on one thread.
    pub fn new(time: Duration) -> Self {
        let methods = [Builtin::Memetic, Builtin::BranchCut, Builtin::MemeticPlus]
            .map(|method| method.name().into());
        Self { methods: methods.into(), time, runs: 1, seed: DEFAULT_SEED, threads: 1 }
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
                    .map(method)
                    .collect::<Result<_, _>>()?,
            ),
            baselines: self.methods.iter().any(|name| name == BASELINES),
            runs: self.runs,
            limits: Limits {
                time: Some(self.time.as_secs_f64()),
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
        Ok(Report {
            profiles: plan.instances.into_iter().map(|planned| planned.profile).collect(),
            records,
        })
    }
}

impl Report {
    fn text(&self, format: Format) -> String {
        let mut text = Vec::new();
        // Writing to memory cannot fail.
        _ = report::render(&Results::new(&self.profiles, &self.records), None, format, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// The document of `--format json`.
    pub fn json(&self) -> String {
        self.text(Format::Json)
    }

    /// The tables of `--format markdown`.
    pub fn markdown(&self) -> String {
        self.text(Format::Markdown)
    }
}
