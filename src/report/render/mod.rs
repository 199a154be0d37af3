//! One renderer for each output format.

pub mod bibtex;
pub mod csv;
mod json;
mod json_answer;
pub mod latex;
mod latex_text;
pub mod markdown;
mod run_row;
mod terminal;

pub use json::render_refusal;

use super::document::{Block, Medium};
use super::groups::Groups;
use super::inspection::Inspection;
use super::results::Results;
use super::solved::Solved;
use super::tables;
use run_row::RunRow;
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

    fn medium(self) -> Medium {
        match self {
            Self::Markdown => Medium::Markdown,
            Self::Latex => Medium::Latex,
            Self::Table | Self::Json | Self::Csv => Medium::Terminal,
        }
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
        Format::Json => json::render(&Results::new([inspection.profile], &[]), out),
        Format::Csv => csv::render_facts(&inspection.facts(), out),
        _ => format.write(&inspection.blocks(), out),
    }
}

/// Writes what `solve` or `check` found.
pub fn render_answer(solved: &Solved, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Json => json::render_solved(std::slice::from_ref(solved), None, out),
        Format::Csv if solved.is_by_place() => csv::render_places(solved, out),
        Format::Csv => csv::render(RunRow::of_solved(solved), &solved.warnings(), out),
        _ => format.write(&solved.blocks(format.medium()), out),
    }
}

/// Writes what `solve` found for several instances.
pub fn render_groups(report: &Groups, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Json => json::render_solved(report.groups, Some(report.orderings), out),
        Format::Csv => csv::render_side_by_side(report.orderings, out),
        _ => format.write(&report.blocks(format.medium()), out),
    }
}

pub fn render(results: &Results, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Json => json::render(results, out),
        Format::Csv => csv::render(results.runs().map(RunRow::of_record), &results.warnings(), out),
        _ => format.write(&tables::report(results, format.medium(), Vec::new()), out),
    }
}
