//! `report.md`, its charts, its tables as LaTeX and its references in a folder.

use super::document::{Block, Medium};
use super::render::{bibtex, latex};
use super::results::Results;
use super::{chart, render, tables};
use crate::experiment::store::write_atomically;
use std::collections::HashSet;
use std::path::Path;
use std::{fs, io};

/// It opens each file of a table, and tells it from a user's own file.
const MARK: &str = "% lop-compare writes this file anew with each report.\n";

fn write_for_latex(results: &Results, folder: &Path) -> io::Result<()> {
    let keys = &mut HashSet::new();
    let entries = tables::cited(results).into_keys().map(|citation| bibtex::entry(citation, keys));
    write_atomically(
        &folder.join("references.bib"),
        Vec::from_iter(entries).join("\n").as_bytes(),
        false,
    )?;
    let folder = folder.join("tables");
    fs::create_dir_all(&folder)?;
    let mut written = Vec::new();
    for (name, text) in latex::tables(&tables::report(results, Medium::Latex, Vec::new())) {
        let path = folder.join(name + ".tex");
        write_atomically(&path, (MARK.to_owned() + &text).as_bytes(), false)?;
        written.push(path);
    }
    for path in fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        let is_stale = path.extension() == Some("tex".as_ref()) && !written.contains(&path);
        if is_stale && fs::read_to_string(&path).is_ok_and(|text| text.starts_with(MARK)) {
            _ = fs::remove_file(path);
        }
    }
    Ok(())
}

/// Replaces the report and each chart in one step, so that a reader never sees half of one.
/// The charts of an earlier report that this one has no use for are removed.
pub fn write_folder(comparison: &Results, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    write_for_latex(comparison, folder)?;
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
