//! Streams a certificate into a file.
//!
//! Every prefix of a proof proves some weaker bound, and the lines on the roots come first. So when
//! time or the size limit ends the proof, the file is cut back to them. Semidefinite bounds follow what is left.

use super::format::{SIGNATURE, VERSION};
use super::lines::{Entry, Lines, Text};
use super::squares::Squares;
use super::stream::{Mark, Stream};
use crate::problem::{Instance, Vertex};
use crate::reduce::{Form, Origin};
use foldhash::HashMap;
use std::fs::File;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A part remembers the numbers of so many cuts and cycles. Then it forgets all, and defines again those still in use.
const REMEMBERED_ROWS: usize = 1 << 18;

/// How much of the search a finished certificate holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// The whole proof of optimality.
    Proof,
    /// The root bound or the semidefinite one, because time ran out.
    OutOfTime,
    /// The root bound or a weaker one, because the size limit was reached.
    OutOfRoom,
}

/// What a finished certificate proves.
#[derive(Debug, Clone, Copy)]
pub struct Certified {
    pub extent: Extent,
    pub bound: i64,
}

/// A certificate being written. Clones write to the same file.
#[derive(Clone)]
pub struct Certificate(Arc<Mutex<Writer>>);

#[derive(Default)]
struct PartState {
    /// The best bound written for its root.
    root_bound: Option<i128>,
    /// The numbers of cuts and cycles, by their definitions.
    rows: HashMap<Box<[u8]>, u64>,
    defined: u64,
}

struct Writer {
    stream: Stream,
    /// What the lines on nodes may fill.
    limit: u64,
    /// The state before the first line on a node below a root.
    roots_end: Option<Mark>,
    parts: Vec<PartState>,
    /// The lines of semidefinite bounds, which wait for the conclusion.
    squares: Vec<u8>,
    full: bool,
    conclusion: Option<Certified>,
}

impl Certificate {
    /// Starts a certificate for `instance` in an empty `file`, of at most `limit` bytes. The
    /// lines that list items and reductions are written whatever the limit.
    pub fn new(instance: &Instance, file: File, compressed: bool, limit: u64) -> Self {
        let closing_lines = (2 + u64::from(instance.n().ilog10())) * instance.n() as u64 + 128;
        let mut stream = Stream::new(file, compressed);
        stream.put(
            format!("{SIGNATURE} {VERSION}\nmatrix {} {}\n", instance.n(), instance.digest())
                .as_bytes(),
        );
        let limit = limit.saturating_sub(closing_lines);
        Self(Arc::new(Mutex::new(Writer {
            stream,
            limit,
            roots_end: None,
            parts: Vec::new(),
            squares: Vec::new(),
            full: false,
            conclusion: None,
        })))
    }

    fn writer(&self) -> MutexGuard<'_, Writer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes the reductions that led to the parts' items.
    pub fn begin(&self, origin: &Origin) {
        let mut text = Text::default();
        match origin {
            Origin::Matrix => {}
            Origin::Kernel(reduction) => {
                reduction.steps.iter().for_each(|step| text.reduction(step))
            }
            Origin::Twins(twins) => {
                let groups =
                    (0..twins.count()).map(|item| twins.of(item)).filter(|group| group.len() > 1);
                groups.for_each(|group| text.word("twins").items(group).end());
            }
        }
        self.writer().stream.put(&text.0);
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
            Form::Crossings(_) | Form::Wide(_) => "drawing",
            Form::Sparse(_) => "graph",
        };
        let mut text = Text::default();
        text.word(kind).number(shift.into()).items(items).end();
        let mut writer = self.writer();
        let part = writer.parts.len();
        writer.parts.push(PartState::default());
        if let Some(item) = opener {
            text.word("node").number(part as u64 + 1).number(0).end();
            text.word("first").items(&[item]).end();
        }
        writer.stream.put(&text.0);
        Recorder { certificate: self.clone(), part, size: items.len() }
    }

    /// Ends the steps. The claim will be the `optimum`, if the search proved one and it all fitted, and
    /// otherwise the bound of the roots.
    pub fn conclude(&self, optimum: Option<i64>, certified_bound: i64) {
        let mut writer = self.writer();
        let squares = std::mem::take(&mut writer.squares);
        writer.full |= !squares.is_empty()
            && writer.stream.length() + squares.len() as u64 > writer.limit
            && optimum.is_some();
        let certified = match optimum {
            Some(bound) if !writer.full || bound == certified_bound => {
                Certified { extent: Extent::Proof, bound }
            }
            None if !writer.full => Certified { extent: Extent::OutOfTime, bound: certified_bound },
            _ => Certified { extent: Extent::OutOfRoom, bound: certified_bound },
        };
        let needs_tree = certified.extent == Extent::Proof && !writer.full;
        if let Some(mark) = writer.roots_end.take_if(|_| !needs_tree) {
            writer.stream.cut_back(mark);
        }
        writer.stream.put(&squares);
        writer.conclusion = Some(certified);
    }

    /// Ends the file with the ordering that the user gets, which may be another optimum than the search found.
    pub fn finish(self, order: &[Vertex]) -> io::Result<Certified> {
        let mut writer = self.writer();
        let certified = writer
            .conclusion
            .ok_or_else(|| io::Error::other("the search ended without a conclusion"))?;
        let mut text = Text::default();
        text.word("order").items(order).end();
        text.word(&format!("claim {}", certified.bound)).end();
        writer.stream.put(&text.0);
        writer.stream.seal().map(|()| certified)
    }
}

/// Writes the lines of one part.
#[derive(Clone)]
pub struct Recorder {
    certificate: Certificate,
    part: usize,
    size: usize,
}

impl PartState {
    /// The number of the row with this `definition`, which is added to `text` if it is new.
    fn number(&mut self, definition: &[u8], text: &mut Text) -> u64 {
        if let Some(&number) = self.rows.get(definition) {
            return number;
        }
        if self.rows.len() == REMEMBERED_ROWS {
            self.rows.clear();
        }
        text.0.extend(definition);
        self.rows.insert(definition.into(), self.defined);
        self.defined += 1;
        self.defined - 1
    }
}

impl Recorder {
    /// False once the size limit is reached.
    pub fn is_recording(&self) -> bool {
        !self.certificate.writer().full
    }

    /// Opens a group of lines on `node`.
    pub fn lines(&self, node: u64) -> Lines {
        Lines::new(node, self.size)
    }

    /// Writes a group whole or not at all. `bound` is what its multipliers show.
    pub fn write(&self, mut lines: Lines, bound: Option<i128>) {
        let mut text = Text::default();
        text.word("node").number(self.part as u64 + 1).number(lines.node).end();
        text.packed("triangles", &mut lines.triangles);

        let writer = &mut *self.certificate.writer();
        let part = &mut writer.parts[self.part];
        let numbered = lines.long_rows.iter().map(|row| Entry {
            row: part.number(&lines.definitions.0[row.span.clone()], &mut text),
            multiplier: row.multiplier,
        });
        let mut entries: Vec<Entry> = numbered.collect();
        text.packed("rows", &mut entries);

        let length = writer.stream.length() + (text.0.len() + lines.text.0.len()) as u64;
        writer.full |= length > writer.limit || writer.stream.has_failed();
        if writer.full {
            return;
        }
        if !lines.is_root() && writer.roots_end.is_none() {
            writer.roots_end = Some(writer.stream.mark());
        }
        if writer.roots_end.is_none() {
            part.root_bound = part.root_bound.into_iter().chain(bound).min();
        }
        writer.stream.put(&text.0);
        writer.stream.put(&lines.text.0);
    }

    /// Opens the lines of a semidefinite bound, whose squares and slacks have this `weight`.
    pub fn squares(&self, weight: u64) -> Squares {
        Squares::new(self.part, self.size, weight)
    }

    /// Keeps them for the end of the file. False if they do not fit beside the lines on the roots.
    pub fn append(&self, mut squares: Squares) -> bool {
        let writer = &mut *self.certificate.writer();
        let roots = writer.roots_end.as_ref().map_or(writer.stream.length(), |mark| mark.stored);
        let fits = roots + (writer.squares.len() + squares.text.0.len()) as u64 <= writer.limit;
        writer.full |= !fits;
        if fits {
            writer.squares.append(&mut squares.text.0);
        }
        fits
    }

    /// The best bound that the lines on the root show.
    pub fn root_bound(&self) -> Option<i128> {
        self.certificate.writer().parts[self.part].root_bound
    }
}
