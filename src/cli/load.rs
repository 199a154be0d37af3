//! Reads and checks all inputs before anything is solved, and says how each was understood.

use super::console;
use crate::experiment::subject::{self, Subject};
use crate::input::{self, Options, Reading, paths};
use anyhow::{Result, bail};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Matrices past this many bytes in all are read again when their turn comes.
const HELD_BYTES: usize = 128 << 20;

pub fn one(path: &Path, options: &Options) -> Result<Reading> {
    let (reading, name) = (input::read(path, options)?, input::shown(path));
    console::say(format_args!("{name}: read as {}", reading.summary));
    reading.notes.iter().for_each(|note| console::warn(format_args!("{name}: {note}")));
    Ok(reading)
}

/// The files under `paths`.
pub fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let listing = paths::list(paths)?;
    listing.skipped.iter().for_each(console::note);
    Ok(listing.files)
}

/// Reads the `wanted` ones of `files`. Every bad file is reported, not just the first.
pub fn subjects(
    files: &[PathBuf],
    wanted: Range<usize>,
    options: &Options,
) -> Result<Vec<Subject>> {
    let (mut subjects, mut held, mut failures) = (Vec::new(), 0, 0);
    for (path, name) in files[wanted.clone()].iter().zip(&subject::names(files)[wanted]) {
        let instance = match one(path, options) {
            Ok(reading) => Arc::new(reading.instance),
            Err(error) => {
                console::error(error);
                failures += 1;
                continue;
            }
        };
        let bytes = 8 * instance.n().pow(2);
        let (mut subject, warning) = Subject::new(name, &subject::folder_name(path), instance);
        warning.into_iter().for_each(console::warn);
        if held + bytes > HELD_BYTES && files.len() > 1 && path.is_file() && !input::is_stdin(path)
        {
            subject.release(path, options);
        } else {
            held += bytes;
        }
        subjects.push(subject);
    }
    if failures > 0 {
        bail!(
            "{failures} of {} inputs could not be read, so nothing was run",
            failures + subjects.len()
        );
    }
    Ok(subjects)
}
