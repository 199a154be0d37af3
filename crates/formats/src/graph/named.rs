//! The arcs of a text that has no ids, and so knows its items by their names alone.

use crate::arcs::Arcs;
use crate::error::Fault;
use crate::label;
use crate::names::Names;
use crate::number::Number;
use crate::options::Format;
use crate::reading::Reading;
use crate::source::lines::Line;

#[derive(Default)]
pub struct NamedArcs<'a> {
    names: Names<'a>,
    pub arcs: Arcs,
}

impl<'a> NamedArcs<'a> {
    pub fn item(&mut self, name: &'a str, line: Line) -> Result<usize, Fault> {
        self.names.number(name, line.place_of_name(name))
    }

    /// Adds an arc of weight 1.
    pub fn add(&mut self, [from, to]: [&'a str; 2], line: Line) -> Result<(), Fault> {
        let (from, to) = (self.item(from, line)?, self.item(to, line)?);
        self.arcs.push(from, to, Number::ONE, line.start());
        Ok(())
    }

    /// `summary` gets the numbers of arcs and of items.
    pub fn finish(
        self,
        format: Format,
        summary: impl FnOnce(usize, usize) -> String,
    ) -> Result<Reading, Fault> {
        let count = self.arcs.len();
        self.arcs.among(self.names, label::clean, format, |n| summary(count, n))
    }
}
