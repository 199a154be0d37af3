//! One renderer for each output format.

pub mod csv;
mod json;
mod latex;
pub mod markdown;
mod terminal;

use super::answer::Answer;
use super::comparison::Comparison;
use super::tables;
use std::io::{self, Write};

/// How results are printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Tables for a terminal
    Table,
    #[value(alias = "md")]
    Markdown,
    /// One document with every run
    Json,
    /// One row for each run
    Csv,
    /// Tables to include in a paper
    #[value(alias = "tex")]
    Latex,
}

/// Writes a comparison, or with an `answer` what `solve` or `check` found.
pub fn render(
    comparison: &Comparison,
    answer: Option<&Answer>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let blocks = || match answer {
        Some(answer) => answer.blocks(comparison, format != Format::Table),
        None => tables::report(comparison, Vec::new()),
    };
    match format {
        Format::Table => out.write_all(terminal::render(&blocks()).as_bytes()),
        Format::Markdown => out.write_all(markdown::render(&blocks()).as_bytes()),
        Format::Latex => out.write_all(latex::render(&blocks()).as_bytes()),
        Format::Json => json::render(comparison, answer, out),
        Format::Csv => csv::render(comparison, out),
    }
}
