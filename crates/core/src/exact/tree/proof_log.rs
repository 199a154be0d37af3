//! Turns a node's progress into certificate lines. Does nothing when no certificate is wanted.

use crate::exact::certificate::{Lines, Recorder};

pub struct ProofLog(Option<Log>);

struct Log {
    recorder: Recorder,
    node: u64,
    /// The best multipliers not yet written, and their bound. Only the last of a run of
    /// improvements has to be proved.
    best: Option<(Lines, i128)>,
}

impl ProofLog {
    pub fn new(recorder: Option<Recorder>, node: u64) -> Self {
        let recorder = recorder.filter(Recorder::is_recording);
        Self(recorder.map(|recorder| Log { recorder, node, best: None }))
    }

    pub fn is_recording(&self) -> bool {
        self.0.is_some()
    }

    /// The `multipliers`, which are written only if need be, give the node's best `bound` so far.
    pub fn bounded(&mut self, bound: i128, multipliers: impl FnOnce(&mut Lines)) {
        if let Some(log) = &mut self.0 {
            log.best = Some((log.multipliers(multipliers), bound));
        }
    }

    /// The `multipliers`, which give `bound`, justify fixing `arcs`.
    pub fn fixed(
        &mut self,
        bound: i128,
        multipliers: impl FnOnce(&mut Lines),
        arcs: &[[impl Copy + Into<u64>; 2]],
    ) {
        let Some(log) = &mut self.0 else { return };
        let (mut lines, proved) = match log.best.take_if(|best| best.1 == bound) {
            Some(same) => same,
            None => {
                log.write(|_| {});
                (log.multipliers(multipliers), bound)
            }
        };
        lines.fix(arcs);
        log.best = Some((lines, proved));
        log.write(|_| {});
    }

    pub fn branch(&mut self, arc: [impl Copy + Into<u64>; 2], children: [u64; 2]) {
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
    fn multipliers(&self, write: impl FnOnce(&mut Lines)) -> Lines {
        let mut lines = self.recorder.lines(self.node);
        write(&mut lines);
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
