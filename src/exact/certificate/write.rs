//! Streams a certificate into a file.
//!
//! Every prefix of a proof proves some weaker bound, and the lines on the roots come first. So when
//! time or the size limit ends the proof, the file is cut back to them.

use super::{FIRST_VERSION, SIGNATURE, VERSION};
use crate::problem::{Instance, Item, Vertex, hex};
use crate::reduce::{Form, Origin, Piece, Side, Step};
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// How much of the search a finished certificate holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// The whole proof of optimality.
    Proof,
    /// The root bound, because time ran out.
    RootInTime,
    /// The root bound or a weaker one, because the size limit was reached.
    RootInSize,
}

/// A certificate being written. Clones write to the same file.
#[derive(Clone)]
pub struct Certificate(Arc<Mutex<Stream>>);

struct Stream {
    file: BufWriter<File>,
    hasher: Sha256,
    written: u64,
    /// What the lines on nodes may fill.
    limit: u64,
    /// The line that names the instance, which is written once the version is known.
    instance: String,
    /// The length and hash of the file before the first line on a node below a root.
    roots_end: Option<(u64, Sha256)>,
    /// By part: the best bound written for its root.
    root_bounds: HashMap<usize, i128>,
    parts: usize,
    full: bool,
    result: io::Result<Option<(Extent, i64)>>,
}

impl Stream {
    fn put(&mut self, bytes: &[u8]) {
        self.hasher.update(bytes);
        self.written += bytes.len() as u64;
        if self.result.is_ok()
            && let Err(error) = self.file.write_all(bytes)
        {
            (self.full, self.result) = (true, Err(error));
        }
    }

    fn cut_back(&mut self) -> io::Result<()> {
        if let Some((length, hasher)) = self.roots_end.take() {
            self.file.seek(SeekFrom::Start(length))?;
            self.file.get_ref().set_len(length)?;
            self.hasher = hasher;
        }
        Ok(())
    }
}

impl Certificate {
    /// Starts a certificate for `instance` in an empty `file`, of at most `limit` bytes. The
    /// lines that list items and reductions are written whatever the limit.
    pub fn new(instance: &Instance, file: File, limit: u64) -> Self {
        let closing_lines = (2 + u64::from(instance.n().ilog10())) * instance.n() as u64 + 128;
        let stream = Stream {
            file: BufWriter::with_capacity(1 << 20, file),
            hasher: Sha256::new(),
            written: 0,
            limit: limit.saturating_sub(closing_lines),
            instance: format!("matrix {} {}\n", instance.n(), instance.digest()),
            roots_end: None,
            root_bounds: HashMap::new(),
            parts: 0,
            full: false,
            result: Ok(None),
        };
        Self(Arc::new(Mutex::new(stream)))
    }

    fn stream(&self) -> MutexGuard<'_, Stream> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes the opening lines, and the reductions that led to the parts' items.
    pub fn begin(&self, origin: &Origin, pieces: &[Piece]) {
        let mut lines = Lines::default();
        let plain = matches!(origin, Origin::Matrix)
            && pieces.iter().all(|piece| piece.form.opener().is_none());
        let version = if plain { FIRST_VERSION } else { VERSION };
        lines.word(SIGNATURE).number(version.into()).end();
        lines.word(&self.stream().instance);
        match origin {
            Origin::Matrix => {}
            Origin::Kernel(reduction) => {
                reduction.steps.iter().for_each(|step| lines.reduction(step))
            }
            Origin::Twins(twins) => {
                let groups =
                    (0..twins.count()).map(|item| twins.of(item)).filter(|group| group.len() > 1);
                groups.for_each(|group| lines.word("twins").items(group).end());
            }
        }
        self.stream().put(&lines.text);
    }

    /// Declares a part whose multipliers are in units of 2^-`shift`, and which of its items is taken
    /// to come first.
    pub fn part(
        &self,
        form: &Form,
        items: &[Vertex],
        opener: Option<Vertex>,
        shift: u32,
    ) -> Recorder {
        let kind = match form {
            Form::Dense(_) => "part",
            Form::Crossings(_) => "drawing",
            Form::Sparse(_) => "graph",
        };
        let mut line = Lines::default();
        line.word(kind).number(shift.into()).items(items).end();
        let mut stream = self.stream();
        stream.parts += 1;
        if let Some(item) = opener {
            line.word("node").number(stream.parts as u64).number(0).end();
            line.word("first").items(&[item]).end();
        }
        stream.put(&line.text);
        Recorder { certificate: self.clone(), part: stream.parts }
    }

    /// Ends the certificate with the `optimum`, if the search proved one and it all fitted, and
    /// otherwise with the bound of the roots.
    pub fn conclude(&self, order: &[Vertex], optimum: Option<i64>, root_bound: i64) {
        let mut stream = self.stream();
        let (extent, bound) = match optimum {
            Some(optimum) if !stream.full || optimum == root_bound => (Extent::Proof, optimum),
            None if !stream.full => (Extent::RootInTime, root_bound),
            _ => (Extent::RootInSize, root_bound),
        };
        let cut = if extent == Extent::Proof { Ok(()) } else { stream.cut_back() };
        let mut lines = Lines::default();
        lines.word("order").items(order).end();
        lines.word(&format!("claim {bound}")).end();
        stream.put(&lines.text);
        let seal = format!("sha256 {}\n", hex(&stream.hasher.clone().finalize()));
        stream.put(seal.as_bytes());
        let flushed = cut.and(stream.file.flush());
        if stream.result.is_ok() {
            stream.result = flushed.map(|()| Some((extent, bound)));
        }
    }

    /// What the concluded certificate holds and the bound that it proves, or why writing failed.
    pub fn finish(self) -> io::Result<(Extent, i64)> {
        let concluded = std::mem::replace(&mut self.stream().result, Ok(None))?;
        concluded.ok_or_else(|| io::Error::other("the search ended without a conclusion"))
    }
}

/// Writes the lines of one part.
#[derive(Clone)]
pub struct Recorder {
    certificate: Certificate,
    part: usize,
}

impl Recorder {
    /// False once the size limit is reached.
    pub fn is_recording(&self) -> bool {
        !self.certificate.stream().full
    }

    /// Opens a group of lines on `node`.
    pub fn lines(&self, node: u64) -> Lines {
        let mut lines = Lines { root: node == 0, ..Lines::default() };
        lines.word("node").number(self.part as u64).number(node).end();
        lines
    }

    /// Writes a group whole or not at all. `bound` is what its multipliers show.
    pub fn write(&self, lines: Lines, bound: Option<i128>) {
        let mut stream = self.certificate.stream();
        stream.full |= stream.written + lines.text.len() as u64 > stream.limit;
        if stream.full {
            return;
        }
        if !lines.root && stream.roots_end.is_none() {
            stream.roots_end = Some((stream.written, stream.hasher.clone()));
        }
        if let Some(bound) = bound.filter(|_| stream.roots_end.is_none()) {
            let best = stream.root_bounds.entry(self.part).or_insert(bound);
            *best = bound.min(*best);
        }
        stream.put(&lines.text);
    }

    /// The best bound that the lines on the root show.
    pub fn root_bound(&self) -> Option<i128> {
        self.certificate.stream().root_bounds.get(&self.part).copied()
    }
}

/// Lines on one node. Items are given from 0 and written from 1.
#[derive(Default)]
pub struct Lines {
    text: Vec<u8>,
    root: bool,
}

impl Lines {
    fn word(&mut self, word: &str) -> &mut Self {
        self.text.extend(word.bytes());
        self
    }

    fn number(&mut self, mut number: u64) -> &mut Self {
        self.text.push(b' ');
        let start = self.text.len();
        while number > 0 || self.text.len() == start {
            self.text.push(b'0' + (number % 10) as u8);
            number /= 10;
        }
        self.text[start..].reverse();
        self
    }

    fn items(&mut self, items: &[impl Copy + Into<u64>]) -> &mut Self {
        items.iter().fold(self, |lines, &item| lines.number(item.into() + 1))
    }

    fn end(&mut self) {
        self.text.push(b'\n');
    }

    fn reduction(&mut self, step: &Step) {
        let mut stays = vec![false; step.items()];
        step.survivors().iter().for_each(|&item| stays[item as usize] = true);
        match step {
            Step::Split(components) => {
                let classes = components
                    .of
                    .iter()
                    .zip(stays)
                    .map(|(&class, stays)| (u64::from(class) + 1) * u64::from(stays));
                classes.fold(self.word("split"), Self::number).end();
            }
            Step::Merge { side, .. } => {
                let merged = (1..).zip(stays).filter(|(_, stays)| !stays).map(|(item, _)| item);
                merged
                    .fold(
                        self.word(if *side == Side::Behind { "follow" } else { "lead" }),
                        Self::number,
                    )
                    .end();
            }
        }
    }

    /// A multiplier on the row that forbids `cycle`.
    pub fn cycle(&mut self, multiplier: u64, cycle: [Item; 3]) {
        self.word("t").number(multiplier).items(&cycle).end();
    }

    /// A multiplier on the row that some arc of a graph's `cycle` points backward.
    pub fn ring(&mut self, multiplier: u64, cycle: impl Iterator<Item = Vertex>) {
        cycle
            .fold(self.word("cycle").number(multiplier), |lines, item| {
                lines.number(u64::from(item) + 1)
            })
            .end();
    }

    /// A multiplier on half the sum of the rows of `cycles` and the bounds of `arcs`.
    pub fn cut(&mut self, multiplier: u64, cycles: &[[Item; 3]], arcs: &[[Item; 2]]) {
        self.word("cut").number(multiplier).number(cycles.len() as u64);
        self.items(cycles.as_flattened()).items(arcs.as_flattened()).end();
    }

    /// Evaluates the multipliers so far.
    pub fn bound(&mut self) {
        self.word("bound").end();
    }

    /// Sets aside the orderings that reverse any of `arcs`.
    pub fn fix(&mut self, arcs: &[[impl Copy + Into<u64>; 2]]) {
        self.word("fix").items(arcs.as_flattened()).end();
    }

    /// Splits the node into a child that keeps `arc` and one that reverses it.
    pub fn branch(&mut self, arc: [impl Copy + Into<u64>; 2], [keeps, reverses]: [u64; 2]) {
        self.word("branch").items(&arc).number(keeps).number(reverses).end();
    }

    /// Sets the node aside with the bound that it has.
    pub fn close(&mut self) {
        self.word("close").end();
    }
}
