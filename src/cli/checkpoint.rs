//! `--output`: a file that holds the best ordering so far, so that even SIGKILL leaves an answer.

use super::console;
use crate::output::{Destination, Output};
use crate::report::files::Ordered;
use lop_core::internal::{Monitor, Vertex};
use lop_core::{Decimal, Instance, Ordering, Search};

/// The seconds before the first ordering is written, and between later ones.
const FIRST_PAUSE: f64 = 0.5;
const PAUSE: f64 = 2.0;

pub struct Checkpoint<'a> {
    output: &'a Output,
    instance: &'a Instance,
    before: &'a [[usize; 2]],
    /// The value of the ordering in the file. That may be the start, which a worse one must not replace.
    value: Option<Decimal>,
    due: f64,
    has_failed: bool,
}

impl<'a> Checkpoint<'a> {
    pub fn new(output: &'a Output, instance: &'a Instance, search: &'a Search) -> Self {
        let mut checkpoint = Self {
            output,
            instance,
            before: &search.before,
            value: None,
            due: FIRST_PAUSE,
            has_failed: false,
        };
        if let Some(start) =
            search.start.as_ref().filter(|_| checkpoint.output.destination == Destination::File)
        {
            checkpoint.keep(start);
        }
        checkpoint
    }

    /// Asks for a better ordering when one is due, and writes it once it has come.
    pub fn follow(&mut self, monitor: &Monitor) {
        if self.output.destination != Destination::File {
            return;
        }
        if let Some(order) = monitor.take_incumbent() {
            Ordering::checked(&order, self.instance.n())
                .iter()
                .for_each(|ordering| self.keep(ordering));
            self.due = monitor.seconds() + PAUSE;
        } else if monitor.seconds() >= self.due && monitor.value() > self.value {
            monitor.request_incumbent();
        }
    }

    /// Writes `order` if it keeps the constraints and is better than the file's.
    fn keep(&mut self, ordering: &Ordering) {
        let order = ordering.as_slice();
        let value = Some(self.instance.in_user_units(self.instance.evaluate(order)));
        if value <= self.value || !ordering.keeps(self.before) {
            return;
        }
        self.value = value;
        if let Err(error) = self.write(order)
            && !std::mem::replace(&mut self.has_failed, true)
        {
            console::warn(format_args!("{error}; the search goes on"));
        }
    }

    pub fn write(&self, order: &[Vertex]) -> std::io::Result<()> {
        let as_csv = self
            .output
            .path()
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        self.output.write(|out| Ordered { instance: self.instance, order }.write_order(as_csv, out))
    }
}
