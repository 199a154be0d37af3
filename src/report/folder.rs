//! `report.md` and its charts in a folder.

use super::document::Block;
use super::results::Results;
use super::{chart, render, tables};
use crate::experiment::store::write_atomically;
use std::path::Path;
use std::{fs, io};

/// Replaces the report and each chart in one step, so that a reader never sees half of one.
pub fn write_folder(comparison: &Results, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut images = Vec::new();
    for chart in chart::all(comparison) {
        write_atomically(&folder.join(&chart.file), chart.svg.as_bytes(), false)?;
        images.push(Block::Image(chart.file, chart.caption));
    }
    write_atomically(
        &folder.join("report.md"),
        render::markdown::render(&tables::report(comparison, images)).as_bytes(),
        false,
    )
}
