//! Progress on standard error: a live line on a terminal, plain lines elsewhere.

use super::console;
use super::solver_log::SolverLog;
use crate::report::printable;
use indicatif::{ProgressBar, ProgressStyle};
use lop_core::internal::{Monitor, RunResult};
use std::time::{Duration, Instant};

/// A plan with more runs than this gets no line for each.
const LISTED_RUNS: usize = 2000;

pub struct Progress {
    bar: ProgressBar,
    total: usize,
    done: usize,
    /// When the last plain line was written, and how long to wait for the next.
    last: Instant,
    pause: Duration,
    log: Option<SolverLog>,
}

fn style(total: usize) -> ProgressStyle {
    let template = if total > 1 { "{bar:20} {pos}/{len} {wide_msg}" } else { "{wide_msg}" };
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}

impl Progress {
    pub fn new(total: usize, verbose: bool) -> Self {
        let bar = ProgressBar::new(total as u64).with_style(style(total));
        Self {
            bar,
            total,
            done: 0,
            last: Instant::now(),
            pause: Duration::from_secs(1),
            log: verbose.then(SolverLog::default),
        }
    }

    /// A line for where there is no terminal. They come ever more rarely.
    fn say_rarely(&mut self, line: std::fmt::Arguments) {
        if self.last.elapsed() >= self.pause {
            console::say(line);
            self.last = Instant::now();
            self.pause = (2 * self.pause).min(Duration::from_secs(60));
        }
    }

    /// Shows how far a bootstrap is.
    pub fn resampling(&mut self, done: usize, samples: usize) {
        if self.bar.is_hidden() {
            return self.say_rarely(format_args!("[{done}/{samples}] resamples solved"));
        }
        self.bar.set_style(style(samples));
        self.bar.set_length(samples as u64);
        self.bar.set_position(done as u64);
        self.bar.set_message("resamples solved");
    }

    /// Closes a run's log, if one is kept.
    pub fn log_last(&mut self, name: &str, run: &RunResult) {
        if let Some(log) = &mut self.log {
            self.bar.suspend(|| log.close(name, run));
        }
    }

    /// Shows the runs under way, each under its name.
    pub fn running<'a>(&mut self, runs: impl Iterator<Item = (String, &'a Monitor)>) {
        if let Some(log) = &mut self.log {
            return self
                .bar
                .suspend(|| runs.for_each(|(name, monitor)| log.follow(&name, monitor)));
        }
        if self.bar.is_hidden() && self.last.elapsed() < self.pause {
            return;
        }
        let standing = |(name, monitor): (String, &Monitor)| {
            let best =
                monitor.value().map_or("no ordering yet".into(), |value| format!("best {value}"));
            let bound = monitor.bound().map_or(String::new(), |bound| format!(", bound {bound}"));
            let proof = monitor.proof().map_or(String::new(), |proof| format!("; {proof}"));
            format!("{name}: {:.0} s, {best}{bound}{proof}", monitor.seconds())
        };
        let text = printable(&runs.map(standing).collect::<Vec<_>>().join(" | "));
        if !self.bar.is_hidden() {
            self.bar.set_message(text);
        } else if !text.is_empty() {
            let Self { done, total, .. } = *self;
            self.say_rarely(format_args!("[{done}/{total}] running {text}"));
        }
    }

    /// Counts a run as done. An `important` line is shown however many runs there are.
    pub fn ended(&mut self, line: &str, important: bool) {
        self.done += 1;
        self.bar.inc(1);
        if important || self.total <= LISTED_RUNS {
            self.aside(|| console::say(format_args!("[{}/{}] {line}", self.done, self.total)));
            self.last = Instant::now();
            self.pause = Duration::from_secs(1);
        }
    }

    /// Lets `write` use standard error without tearing the live line.
    pub fn aside(&self, write: impl FnOnce()) {
        self.bar.suspend(write);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
