//! Progress on standard error: a live line on a terminal, plain lines elsewhere.

use super::console;
use crate::experiment::trial::Trial;
use crate::report::printable;
use indicatif::{ProgressBar, ProgressStyle};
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
}

impl Progress {
    pub fn new(total: usize) -> Self {
        let template = if total > 1 { "{bar:20} {pos}/{len} {wide_msg}" } else { "{wide_msg}" };
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(total as u64).with_style(style);
        Self { bar, total, done: 0, last: Instant::now(), pause: Duration::from_secs(1) }
    }

    /// Shows the runs under way, each under its name.
    pub fn running<'a>(&mut self, runs: impl Iterator<Item = (String, &'a Trial)>) {
        if self.bar.is_hidden() && self.last.elapsed() < self.pause {
            return;
        }
        let standing = |(name, trial): (String, &Trial)| {
            let best =
                trial.value().map_or("no ordering yet".into(), |value| format!("best {value}"));
            let bound = trial.bound().map_or(String::new(), |bound| format!(", bound {bound}"));
            format!("{name}: {:.0} s, {best}{bound}", trial.seconds())
        };
        let text = printable(&runs.map(standing).collect::<Vec<_>>().join(" | "));
        if !self.bar.is_hidden() {
            self.bar.set_message(text);
        } else if !text.is_empty() {
            console::say(format_args!("[{}/{}] running {text}", self.done, self.total));
            (self.last, self.pause) =
                (Instant::now(), (2 * self.pause).min(Duration::from_secs(60)));
        }
    }

    /// Counts a run as done. An `important` line is shown however many runs there are.
    pub fn ended(&mut self, line: &str, important: bool) {
        self.done += 1;
        self.bar.inc(1);
        if important || self.total <= LISTED_RUNS {
            self.aside(|| console::say(format_args!("[{}/{}] {line}", self.done, self.total)));
            (self.last, self.pause) = (Instant::now(), Duration::from_secs(1));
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
