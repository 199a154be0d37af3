//! From files and numbers to instances.

use crate::build::{Reading, given};
use crate::decode::Frame;
use crate::error::ReadError;
use crate::flags::{Columns, Options};
use crate::message::Message;
use crate::message::RequestError;
use crate::{guess, read as stages};
use lop_core::{Decimal, Instance, InstanceError};
use std::path::Path;
use std::sync::Arc;

/// Reads an instance in any format that the program detects: LOLIB, a table in text or in a
/// workbook, results of matches, ballots, or a graph. [`Reader`] also gives the warnings.
pub fn read(path: impl AsRef<Path>) -> Result<Instance, ReadError> {
    Reader::default().read(path).map(|input| input.instance)
}

/// An instance, and how it was understood.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Input {
    /// The weights and labels.
    pub instance: Instance,
    /// What the data was taken for, in a sentence.
    pub reading: Message,
    /// The same as the program's input flags. Empty for weights that were handed over.
    pub flags: Vec<String>,
    /// What was left out, filled in, merged or rounded.
    pub warnings: Vec<Message>,
    /// Why the arcs may lack a cycle that the file shows. No gate should pass it then.
    pub doubt: Option<Message>,
    /// The arcs that [`Reader::keep`] marks. Add them to a search's `before`.
    pub kept: Vec<[usize; 2]>,
    /// Its value in the column by which it was read, if it was.
    pub group: Option<String>,
}

impl Input {
    fn of(reading: Reading) -> Self {
        Self {
            reading: reading.sentence(),
            flags: reading.options.flags(),
            warnings: reading.warnings().cloned().collect(),
            doubt: reading.doubt().cloned(),
            kept: reading.annotations.kept_pairs(),
            group: reading.group,
            instance: Arc::unwrap_or_clone(reading.instance),
        }
    }

    /// As [`Instance::new`], from decimal weights. They are rounded only if 64 bits do not hold them.
    pub fn from_matrix(
        n: usize,
        weights: impl IntoIterator<Item = Decimal>,
    ) -> Result<Self, InstanceError> {
        given::matrix(n, weights.into_iter()).map(Self::of)
    }

    /// The same with a label for each row and column. Totals are left out, as they are in a file.
    pub fn from_square(labels: Vec<String>, weights: Vec<Decimal>) -> Result<Self, InstanceError> {
        let n = labels.len();
        let weight =
            |from: usize, to: usize| weights.get(from * n + to).map_or(0.0, |own| own.rough());
        let totals = guess::matrix::totals::among(&labels, weight);
        given::square(labels, weights, &totals).map(Self::of)
    }

    /// As [`Instance::from_arcs`], from decimal weights.
    pub fn from_arcs(
        n: usize,
        arcs: impl IntoIterator<Item = (usize, usize, Decimal)>,
    ) -> Result<Self, InstanceError> {
        given::arcs(n, arcs.into_iter()).map(Self::of)
    }
}

/// Reads files as the program does.
#[derive(Clone, Default)]
pub struct Reader(pub(super) Options);

impl Reader {
    /// Takes the program's input flags, such as `["--from", "home", "--to", "away"]`.
    pub fn with_flags(
        flags: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self, RequestError> {
        Options::from_flags(flags.into_iter().map(Into::into)).map(Self).map_err(RequestError::new)
    }

    /// Reads a file.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Input, ReadError> {
        stages::one(path.as_ref(), &self.0).map(Input::of)
    }

    /// Reads a program's columns. Errors call them `name`.
    pub fn read_frame(&self, name: &str, frame: &Frame) -> Result<Input, ReadError> {
        Ok(Input::of(stages::frame(name, frame, &self.0)?.swap_remove(0)))
    }

    /// Reads what a file would hold. Errors call it `name`.
    pub fn parse(&self, name: &str, content: &[u8]) -> Result<Input, ReadError> {
        Ok(Input::of(stages::parse(name, content, &self.0)?.swap_remove(0)))
    }

    fn by(&self, column: &str) -> Options {
        Options { by: Some(Columns(column.into())), ..self.0.clone() }
    }

    /// Reads an instance for each value of a file's `column`, such as each year.
    pub fn read_by(&self, path: impl AsRef<Path>, column: &str) -> Result<Vec<Input>, ReadError> {
        Ok(stages::file(path.as_ref(), &self.by(column))?.into_iter().map(Input::of).collect())
    }

    /// The same for a program's columns. Errors call them `name`.
    pub fn read_frame_by(
        &self,
        name: &str,
        frame: &Frame,
        column: &str,
    ) -> Result<Vec<Input>, ReadError> {
        Ok(stages::frame(name, frame, &self.by(column))?.into_iter().map(Input::of).collect())
    }

    /// The same for what a file would hold. Errors call it `name`.
    pub fn parse_by(
        &self,
        name: &str,
        content: &[u8],
        column: &str,
    ) -> Result<Vec<Input>, ReadError> {
        Ok(stages::parse(name, content, &self.by(column))?.into_iter().map(Input::of).collect())
    }

    /// Reads ballots on the items with these `labels`. Each has its places from the best on, with the
    /// items that tie there, and its number of voters. Errors call them `name`.
    pub fn read_rankings(
        &self,
        name: &str,
        labels: Vec<String>,
        ballots: impl IntoIterator<Item = (Vec<Vec<usize>>, Decimal)>,
    ) -> Result<Input, ReadError> {
        let reading = given::rankings(labels, ballots.into_iter(), &self.0);
        reading.map(Input::of).map_err(|fault| fault.within(name))
    }
}
