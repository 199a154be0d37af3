//! `--verbose`: a line whenever a run's value or bound has moved.

use super::console;
use lop_core::internal::{Monitor, RunResult};
use lop_core::{Decimal, ProofProgress};
use std::collections::HashMap;

/// A run in which only the nodes grow gets a line after so many seconds.
const QUIET_SECONDS: f64 = 5.0;

#[derive(Clone, Copy)]
struct Line {
    seconds: f64,
    nodes: u64,
    value: Option<Decimal>,
    bound: Option<Decimal>,
    proof: Option<ProofProgress>,
}

#[derive(Default)]
pub struct SolverLog {
    has_header: bool,
    /// The last line of each run.
    last: HashMap<String, Line>,
}

fn say([seconds, nodes, value, bound, gap]: [&str; 5], name: &str) {
    console::say(format_args!("{seconds:>9} {nodes:>10} {value:>14} {bound:>14} {gap:>9}  {name}"));
}

impl SolverLog {
    fn write(&mut self, name: &str, line: Line) {
        if !std::mem::replace(&mut self.has_header, true) {
            say(["time", "nodes", "value", "bound", "gap"], "run");
        }
        let proof = line.proof.filter(|_| line.value != line.bound);
        let [value, bound] = [line.value, line.bound]
            .map(|figure| figure.map_or("-".into(), |figure| figure.to_string()));
        let gap =
            line.bound.zip(line.value).and_then(|(bound, value)| bound.percent_above(value, value));
        let gap = gap.map_or("-".into(), |gap| format!("{gap:.3}%"));
        say(
            [&format!("{:.2} s", line.seconds), &line.nodes.to_string(), &value, &bound, &gap],
            &proof.map_or(name.into(), |proof| format!("{name}: {proof}")),
        );
    }

    pub fn follow(&mut self, name: &str, monitor: &Monitor) {
        let line = Line {
            seconds: monitor.seconds(),
            nodes: monitor.nodes(),
            value: monitor.value(),
            bound: monitor.bound(),
            proof: monitor.proof(),
        };
        let is_news = |last: &Line| {
            last.value != line.value
                || last.bound != line.bound
                || line.seconds >= last.seconds + QUIET_SECONDS
        };
        if self.last.get(name).is_none_or(is_news) {
            self.write(name, line);
            self.last.insert(name.into(), line);
        }
    }

    pub fn close(&mut self, name: &str, run: &RunResult) {
        self.last.remove(name);
        self.write(
            name,
            Line {
                seconds: run.seconds,
                nodes: run.work.nodes.unwrap_or(0),
                value: run.value,
                bound: run.bound,
                proof: run.proof,
            },
        );
    }
}
