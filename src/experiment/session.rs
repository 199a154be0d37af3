//! Takes up a plan where its saved runs have left it.

use super::load::Notice;
use super::plan::{PlannedMethod, PlannedRun, RunPlan};
use super::record::Record;
use super::store::{LoadError, Store};
use lop_core::Decimal;
use lop_core::internal::Status;
use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
pub enum ResumeError {
    #[error(transparent)]
    Newer(LoadError),
    #[error("cannot write {file}: {error}")]
    Unwritable { file: PathBuf, error: io::Error },
}

/// For each task, its finished run if `store` has one.
pub fn finished_runs(
    plan: &RunPlan,
    store: &Store,
    tell: &dyn Fn(Notice),
) -> Result<Vec<Option<Record>>, ResumeError> {
    let sort = |found| match found {
        Some(Err(newer @ LoadError::Newer(..))) => Err(ResumeError::Newer(newer)),
        Some(Err(error)) => {
            tell(Notice::Warning(format!("{error}; the run is repeated")));
            Ok(None)
        }
        other => Ok(other.and_then(Result::ok).filter(|record: &Record| record.run.is_finished())),
    };
    store.find(plan).into_iter().map(sort).collect()
}

/// A warning for each external solver that has runs `left`, and `saved` runs of another build.
pub fn rebuilt_solvers(plan: &RunPlan, left: &[PlannedRun], saved: &[Record]) -> BTreeSet<String> {
    let methods: BTreeSet<usize> = left.iter().map(|task| task.method).collect();
    let has_changed = |method: &&PlannedMethod| {
        let settings = &method.settings;
        let is_other_build = |record: &Record| {
            record.method == method.name
                && record.settings.build().is_some_and(|build| Some(build) != settings.build())
                && record.settings.of_series().without_build() == settings.without_build()
        };
        saved.iter().any(is_other_build)
    };
    let warning = |method: &PlannedMethod| {
        format!(
            "the program of {}, or a file that its command names, has changed; its runs are made again, and the earlier ones stay as a series of their own",
            method.name
        )
    };
    methods.into_iter().map(|at| &plan.methods[at]).filter(has_changed).map(warning).collect()
}

/// How far a plan has come.
pub struct Session {
    /// The finished runs, under today's names and references.
    pub done: Vec<Record>,
    pub left: Vec<PlannedRun>,
    /// For each instance, an optimum that a finished run has proved.
    pub proved: Vec<Option<Decimal>>,
}

impl Session {
    pub fn resume(
        plan: &RunPlan,
        store: Option<&Store>,
        tell: &dyn Fn(Notice),
    ) -> Result<Self, ResumeError> {
        let mut session =
            Self { done: Vec::new(), left: Vec::new(), proved: vec![None; plan.instances.len()] };
        let Some(store) = store else { return Ok(Self { left: plan.tasks.clone(), ..session }) };
        for (&task, found) in plan.tasks.iter().zip(finished_runs(plan, store, tell)?) {
            let Some(mut record) = found else {
                session.left.push(task);
                continue;
            };
            let profile = &plan.instances[task.instance].profile;
            let method = &plan.methods[task.method];
            let gains_build = record.settings.build() != method.settings.build();
            if gains_build || record.instance != *profile || record.purpose != method.purpose {
                // From now on a change of the external solver is noticed.
                let superseded = (gains_build && record.instance.name == profile.name)
                    .then(|| store.path(&record));
                record.settings = method.settings.on(profile.n);
                record.instance = profile.clone();
                record.purpose = method.purpose.clone();
                store.save(&record).map_err(|error| ResumeError::Unwritable {
                    file: store.path(&record),
                    error,
                })?;
                _ = superseded.map(std::fs::remove_file);
            }
            if record.run.status == Status::Optimal {
                session.proved[task.instance] = record.run.value;
            }
            session.done.push(record);
        }
        Ok(session)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::design::{Design, Sources};
    use crate::experiment::methods::Method;
    use crate::experiment::record::Origin;
    use crate::experiment::runner::Runner;
    use lop_core::internal::simd::Simd;

    #[test]
    fn a_comparison_runs_and_resumes_without_a_command_line() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [folder.path().join("tiny")];
        std::fs::write(&paths[0], "3\n0 1 2\n5 0 7\n4 3 0\n").unwrap();
        let design = Design {
            methods: Some(vec![Method::BranchCut, Method::MemeticPlus]),
            runs: 2,
            ..Design::default()
        };
        let sources = Sources {
            paths: &paths,
            options: &Default::default(),
            references: None,
            needs_digests: true,
            read: lop_formats::internal::read,
        };
        let plan = design.plan(&sources, None, &|_| {}).unwrap();
        let store = Store { root: folder.path().join("out") };
        store.create().unwrap();
        let resume = || Session::resume(&plan, Some(&store), &|_| {}).unwrap();
        let session = resume();
        let simd = Simd::widest();
        let origin = Origin::here(String::new(), 1, simd);
        let runner = Runner {
            plan: &plan,
            store: Some(&store),
            origin: &origin,
            simd,
            interrupted: Default::default(),
        };
        runner.run(&session.left, session.proved, |_| {});
        let values: Vec<_> = resume().done.iter().map(|record| record.run.value).collect();
        assert_eq!(values, [Some(16.into()); 3]);
    }
}
