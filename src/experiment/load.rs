//! Reads and checks all inputs before anything is solved.

use super::instance::{self, PlannedInstance};
use lop_formats::ReadError;
use lop_formats::internal::{self as input, Options, Reading, list_files};
use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// Instances past this many bytes in all are read again when their turn comes.
const HELD_BYTES: usize = 128 << 20;

/// From so many files on, those that were read without a warning are told of together.
const MANY_FILES: usize = 4;

/// What the user should hear of while a comparison is prepared.
pub enum Notice<'a> {
    Read {
        file: &'a Path,
        reading: &'a Reading,
    },
    /// Files of one format that were read without a warning, and the number of items in each.
    ReadMany {
        format: &'a str,
        sizes: &'a [usize],
    },
    Unreadable(&'a ReadError),
    Note(String),
    Warning(String),
    /// An instance has a name of the catalogue, but other numbers.
    Mismatch(String),
}

#[derive(Debug, thiserror::Error)]
#[error("{failures} of {inputs} inputs could not be read, so nothing was run")]
pub struct Unreadable {
    failures: usize,
    inputs: usize,
}

/// The files under `paths`.
pub fn files(
    paths: &[PathBuf],
    options: &Options,
    tell: &dyn Fn(Notice),
) -> Result<Vec<PathBuf>, ReadError> {
    let listing = list_files(paths, options)?;
    listing.skipped.into_iter().map(Notice::Note).for_each(tell);
    Ok(listing.files)
}

/// Reads the `selected` ones of `files`. Every bad file is told of, not just the first.
pub fn instances(
    files: &[PathBuf],
    selected: Range<usize>,
    needs_digests: bool,
    read: impl Fn(&Path) -> Result<Reading, ReadError>,
    tell: &dyn Fn(Notice),
) -> Result<Vec<PlannedInstance>, Unreadable> {
    let mut instances = Vec::new();
    let mut held = 0;
    let mut quiet: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    let inputs = selected.len();
    for (file, name) in files[selected.clone()].iter().zip(&instance::names(files)[selected]) {
        let Ok(reading) = read(file).inspect_err(|error| tell(Notice::Unreadable(error))) else {
            continue;
        };
        if inputs >= MANY_FILES && reading.warnings().next().is_none() {
            quiet.entry(reading.format.name()).or_default().push(reading.instance.n());
        } else {
            tell(Notice::Read { file, reading: &reading });
        }
        let bytes = reading.instance.bytes();
        let mut planned = PlannedInstance::read(name, file, &reading);
        planned.warning.clone().map(Notice::Mismatch).into_iter().for_each(tell);
        if held + bytes > HELD_BYTES && files.len() > 1 && file.is_file() && !input::is_stdin(file)
        {
            planned.identify(&reading.instance);
            planned.release(file, &reading.options);
        } else {
            held += bytes;
            if needs_digests {
                planned.identify(&reading.instance);
            }
        }
        instances.push(planned);
    }
    // Copies of one instance are known by their digests, which only these can share.
    let mut alike: BTreeMap<_, Vec<&mut PlannedInstance>> = BTreeMap::new();
    for planned in instances.iter_mut().filter(|_| !needs_digests) {
        let facts = &planned.profile;
        alike.entry((facts.n, facts.total_weight, facts.initial)).or_default().push(planned);
    }
    for planned in alike.into_values().filter(|all| all.len() > 1).flatten() {
        if let Some(instance) = planned.profile.digest.is_empty().then(|| planned.instance()) {
            instance.iter().for_each(|instance| planned.identify(instance));
        }
    }
    quiet.iter().for_each(|(format, sizes)| tell(Notice::ReadMany { format, sizes }));
    match inputs - instances.len() {
        0 => Ok(instances),
        failures => Err(Unreadable { failures, inputs }),
    }
}
