//! One renderer for each output format.

pub mod csv;
mod json;
mod json_answer;
mod latex;
mod latex_text;
pub mod markdown;
mod terminal;

pub use json::render_refusal;

use super::answer::AnswerReport;
use super::document::Block;
use super::inspection::Inspection;
use super::results::Results;
use super::tables;
use std::io::{self, Write};

/// How results are printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Table,
    Markdown,
    Json,
    Csv,
    Latex,
}

impl Format {
    pub fn is_for_programs(self) -> bool {
        matches!(self, Self::Json | Self::Csv)
    }

    /// `blocks` as text for people.
    fn write(self, blocks: &[Block], out: &mut dyn Write) -> io::Result<()> {
        let text = match self {
            Self::Markdown => markdown::render(blocks),
            Self::Latex => latex::render(blocks),
            Self::Table | Self::Json | Self::Csv => terminal::render(blocks),
        };
        out.write_all(text.as_bytes())
    }
}

pub fn render_inspection(
    inspection: &Inspection,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Json => json::render(&Results::new([inspection.profile], &[]), None, out),
        Format::Csv => csv::render_facts(&inspection.facts(), out),
        _ => format.write(&inspection.blocks(), out),
    }
}

/// Writes a comparison, or with an `answer` what `solve` or `check` found.
pub fn render(
    comparison: &Results,
    answer: Option<&AnswerReport>,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<()> {
    let blocks = || match answer {
        Some(answer) => answer.blocks(comparison, format == Format::Table),
        None => tables::report(comparison, Vec::new()),
    };
    match format {
        Format::Json => json::render(comparison, answer, out),
        Format::Csv => match answer.filter(|answer| answer.by_place) {
            Some(answer) => csv::render_places(answer, out),
            None => csv::render(comparison, answer, out),
        },
        _ => format.write(&blocks(), out),
    }
}
