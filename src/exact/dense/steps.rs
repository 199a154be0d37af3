//! Turns a node's progress into certificate lines. Does nothing when no certificate is wanted.

use super::model::Model;
use super::precedence::Precedes;
use super::relaxation::dual::rounding;
use super::relaxation::rows::Rows;
use crate::exact::certificate::{Lines, Recorder};
use crate::problem::Item;

pub struct Steps(Option<Log>);

struct Log {
    recorder: Recorder,
    node: u64,
    /// The best multipliers not yet written, and their bound. Only the last of a run of
    /// improvements has to be proved.
    best: Option<(Lines, i128)>,
}

impl Steps {
    pub fn new(recorder: Option<Recorder>, node: u64) -> Self {
        let recorder = recorder.filter(Recorder::is_recording);
        Self(recorder.map(|recorder| Log { recorder, node, best: None }))
    }

    /// The multipliers of `rows` give the node's best `bound` so far.
    pub fn bounded(&mut self, model: &Model, rows: &Rows, bound: i128) {
        if let Some(log) = &mut self.0 {
            log.best = Some((log.multipliers(model, rows), bound));
        }
    }

    /// The multipliers of `rows`, which give `bound`, justify fixing `arcs`.
    pub fn fixed(&mut self, model: &Model, rows: &Rows, bound: i128, arcs: &[Precedes]) {
        let Some(log) = &mut self.0 else { return };
        let (mut lines, proved) = match log.best.take_if(|best| best.1 == bound) {
            Some(same) => same,
            None => {
                log.write(|_| {});
                (log.multipliers(model, rows), bound)
            }
        };
        lines.fix(arcs);
        log.best = Some((lines, proved));
        log.write(|_| {});
    }

    pub fn branch(&mut self, arc: Precedes, children: [u64; 2]) {
        if let Some(log) = &mut self.0 {
            log.write(|lines| lines.branch(arc, children));
        }
    }

    pub fn close(&mut self) {
        if let Some(log) = &mut self.0 {
            log.write(Lines::close);
        }
    }

    pub fn flush(&mut self) {
        if let Some(log) = &mut self.0 {
            log.write(|_| {});
        }
    }
}

impl Log {
    fn multipliers(&self, model: &Model, rows: &Rows) -> Lines {
        let (mut lines, rounded) = (self.recorder.lines(self.node), rounding(model, rows));
        for row in &rows.triangles {
            let [[i, j], [_, k], _]: [[Item; 2]; 3] =
                row.pairs.map(|pair| model.ends[pair as usize]);
            // The upper side of the row forbids the cycle i → j → k, the lower side its reverse.
            match rounded(row.multiplier) {
                0 => {}
                upper @ 1.. => lines.cycle(upper.unsigned_abs(), [i, j, k]),
                lower => lines.cycle(lower.unsigned_abs(), [k, j, i]),
            }
        }
        for row in &rows.cuts {
            if let multiplier @ 1.. = rounded(row.multiplier) {
                lines.cut(multiplier.unsigned_abs(), &row.cut.cycles, &row.cut.arcs);
            }
        }
        lines.bound();
        lines
    }

    fn write(&mut self, finish: impl FnOnce(&mut Lines)) {
        let (mut lines, bound) = match self.best.take() {
            Some((lines, bound)) => (lines, Some(bound)),
            None => (self.recorder.lines(self.node), None),
        };
        finish(&mut lines);
        self.recorder.write(lines, bound);
    }
}
