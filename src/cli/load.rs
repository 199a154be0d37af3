//! Reads and checks all inputs before anything is solved, and says how each was understood.

use super::console;
use crate::experiment::subject::{self, Subject};
use crate::input::{self, Options, Reading, paths};
use anyhow::{Result, bail};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Matrices past this many bytes in all are read again when their turn comes.
const HELD_BYTES: usize = 128 << 20;

/// Says how a file was understood.
pub fn announce(path: &Path, reading: &Reading) {
    let name = input::shown(path);
    console::say(format_args!("{name}: read as {}", reading.sentence()));
    reading.warnings().for_each(|note| console::warn(format_args!("{name}: {note}")));
}

pub fn one(path: &Path, options: &Options) -> Result<Reading> {
    Ok(input::read(path, options).inspect(|reading| announce(path, reading))?)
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
        let reading = match one(path, options) {
            Ok(reading) => reading,
            Err(error) => {
                console::error(error);
                failures += 1;
                continue;
            }
        };
        let bytes = 8 * reading.instance.n().pow(2);
        let mut subject = Subject::read(name, path, &reading);
        subject.warning.iter().for_each(console::warn);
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
