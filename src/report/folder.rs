//! `report.md` and its charts in a folder.

use super::document::{Block, Medium};
use super::results::Results;
use super::{chart, render, tables};
use crate::experiment::store::write_atomically;
use std::path::Path;
use std::{fs, io};

/// Replaces the report and each chart in one step, so that a reader never sees half of one.
/// The charts of an earlier report that this one has no use for are removed.
pub fn write_folder(comparison: &Results, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut images = Vec::new();
    let charts = chart::all(comparison);
    let is_stale =
        |name: &str| chart::may_be_called(name) && charts.iter().all(|chart| chart.file != name);
    for entry in fs::read_dir(folder)?.flatten() {
        if entry.file_name().to_str().is_some_and(is_stale) {
            _ = fs::remove_file(entry.path());
        }
    }
    for chart in charts {
        write_atomically(&folder.join(&chart.file), chart.svg.as_bytes(), false)?;
        images.push(Block::Image(chart.file, chart.caption));
    }
    write_atomically(
        &folder.join("report.md"),
        render::markdown::render(&tables::report(comparison, Medium::Markdown, images)).as_bytes(),
        false,
    )
}
