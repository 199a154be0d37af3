//! The user's own solver as a method.

mod answers;
pub mod command;

pub use answers::deadline;

use crate::process::{Exit, Finished, Job};
use answers::Answers;
use lop_core::Instance;
use lop_core::internal::{Ending, Outcome, Task, Vertex, Weights, Work};
use lop_formats::internal::{crossings, lolib, sized};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

/// The output file is looked at this often, or less often if reading it takes long.
const LOOK_AT_FILE: Duration = Duration::from_millis(10);
/// Reading that file takes no more than one part in this many of the time.
const READING_SHARE: u32 = 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct External {
    /// The words of the command, with their placeholders.
    pub command: Vec<String>,
    /// Seconds past the time limit at which it is stopped.
    pub grace: f64,
    /// The digest of the program and of the files that the command names. Records of version 0.3.0
    /// and earlier lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
    /// The same with the files beside its scripts. Records of version 0.4.0 and earlier lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sources: Option<String>,
}

fn write_list(instance: &Instance, path: &Path) -> io::Result<()> {
    match instance.weights() {
        Weights::Layers(layers) => crossings::write(layers, File::create(path)?),
        _ => sized::write(instance, File::create(path)?),
    }
}

/// Calls `read` whenever `file` has changed, and once at the `deadline`, until the solver has `ended`.
fn follow_file(file: &Path, deadline: Instant, ended: &mpsc::Receiver<()>, read: impl Fn()) {
    let mut seen = None;
    let mut pause = LOOK_AT_FILE;
    while let Some(left) = deadline.checked_duration_since(Instant::now())
        && ended.recv_timeout(pause.min(left)) == Err(RecvTimeoutError::Timeout)
    {
        let state = file.metadata().ok().map(|facts| (facts.len(), facts.modified().ok()));
        if std::mem::replace(&mut seen, state) != state {
            let started = Instant::now();
            read();
            pause = LOOK_AT_FILE.max(started.elapsed() * READING_SHARE);
        }
    }
}

impl External {
    pub fn new(command: Vec<String>, grace: f64) -> Self {
        let [digest, sources] = command::digests(&command).map(Some);
        Self { digest, sources, command, grace }
    }

    pub fn mentions(&self, placeholder: &str) -> bool {
        command::mentions(&self.command, placeholder)
    }

    pub fn solve(&self, task: &Task) -> Outcome<Vertex> {
        match self.run(task) {
            Ok((finished, answers)) => self.conclude(task, &finished, answers),
            Err(error) => {
                Outcome::nothing(Ending::Failed, format!("cannot run the solver: {error}"))
            }
        }
    }

    fn run(&self, task: &Task) -> io::Result<(Finished, Answers)> {
        let Task { instance, budget, seed, .. } = *task;
        let scratch = tempfile::Builder::new().prefix("lop-compare-").tempdir()?;
        let [matrix, arcs, output] =
            ["instance", "arcs", "output"].map(|name| scratch.path().join(name));
        if self.mentions("{arcs}") {
            write_list(instance, &arcs)?;
        }
        if self.mentions("{instance}") {
            instance.matrix().map_or_else(
                |_| write_list(instance, &matrix),
                |dense| lolib::write(&dense, File::create(&matrix)?),
            )?;
        }
        let values = [
            ("{instance}", matrix.display().to_string()),
            ("{arcs}", arcs.display().to_string()),
            ("{output}", output.display().to_string()),
            ("{time}", budget.limit().to_string()),
            ("{seed}", seed.to_string()),
            ("{n}", instance.n().to_string()),
            ("{generations}", budget.generations.unwrap_or_default().to_string()),
        ];
        let command = self.command.iter().map(|word| command::fill(word, &values).into()).collect();
        // Writing the matrix is not the solver's time.
        let grace = self.grace + budget.elapsed().as_secs_f64();
        let deadline = Instant::now() + Duration::from_secs_f64(deadline(budget.limit()));
        let answers = Mutex::new(Answers::default());
        let held = || answers.lock().unwrap_or_else(PoisonError::into_inner);
        let job = Job { command, scratch: scratch.path(), memory: None, grace };
        let finished = thread::scope(|scope| {
            let (_running, ended) = mpsc::channel();
            if self.mentions("{output}") {
                let output = &output;
                let read = move || held().read(output, false, task);
                thread::Builder::new()
                    .spawn_scoped(scope, move || follow_file(output, deadline, &ended, read))?;
            }
            job.run(budget, |line| held().hear(line, Instant::now() > deadline, task))
        })?;
        held().read(&output, Instant::now() > deadline, task);
        Ok((finished, std::mem::take(&mut held())))
    }

    fn conclude(&self, task: &Task, finished: &Finished, answers: Answers) -> Outcome<Vertex> {
        let who = self.command.first().map_or("the solver", String::as_str);
        let failure = |what: String| Outcome::nothing(Ending::Failed, finished.explain(who, what));
        let overran =
            format!("overran the time limit and its grace of {} s, and was stopped", self.grace);
        let is_late = answers.0.as_ref().is_some_and(|best| best.is_late);
        let found = |order, ending, remark: Option<String>| {
            let note = remark.map(|remark| finished.explain(who, remark));
            Outcome { note, is_late, ..Outcome::found(order, ending, Work::default()) }
        };
        match (&finished.exit, answers.0.map(|best| best.order)) {
            // A solver may answer a signal with what it has, and exit with 0.
            (_, order) if task.budget.halted() => {
                Outcome { order, note: None, is_late, ..Outcome::nothing(Ending::Interrupted, "") }
            }
            (Exit::Code(0), Some(order)) => found(order, Ending::Completed, None),
            (Exit::Stopped, Some(order)) => found(order, Ending::TimeLimit, Some(overran)),
            (exit, Some(order)) => {
                found(order, Ending::Completed, Some(format!("gave an ordering, and then {exit}")))
            }
            (Exit::Stopped, None) => failure(format!("{overran} without an answer")),
            (Exit::Code(0), None) => {
                failure(format!("wrote no line with a permutation of {} items", task.instance.n()))
            }
            (exit, None) => failure(exit.to_string()),
        }
    }
}
