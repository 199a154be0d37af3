//! From the paths on a command line to the files that hold instances.

use crate::error::{Fault, ReadError};
use crate::flags::Options;
use crate::read;
use foldhash::HashSet;
use lop_core::internal::natural_key;
use std::path::{Path, PathBuf};

const DOCUMENTS: [&str; 8] =
    ["readme", "license", "licence", "copying", "changelog", "makefile", "thumbs", "desktop"];
const NO_DATA: [&str; 13] =
    ["md", "rst", "pdf", "html", "png", "jpg", "svg", "bib", "tex", "py", "sh", "log", "bak"];

/// The files to read, and a note on each that was skipped.
#[derive(Default)]
pub struct Listing {
    pub files: Vec<PathBuf>,
    pub skipped: Vec<String>,
    seen: HashSet<PathBuf>,
}

/// Why a file that a folder or a glob brought along is no instance.
fn bystander(path: &Path, options: &Options) -> Option<&'static str> {
    let lower =
        |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().to_lowercase();
    let name = lower(path.file_name());
    let stem = lower(path.file_stem());
    let extension = lower(path.extension());
    if name.starts_with('.') || name == "__macosx" {
        Some("it is hidden")
    } else if name.starts_with("~$") || name.ends_with('~') {
        Some("it is an editor's temporary file")
    } else if DOCUMENTS.contains(&stem.as_str())
        || stem.starts_with("readme")
        || NO_DATA.contains(&extension.as_str())
    {
        Some("by its name it holds no instance")
    } else if extension == "json" && read::file(path, options).is_err() {
        Some("it is JSON that these flags do not read; `lop-compare inspect` says why")
    } else {
        None
    }
}

/// Expands folders, with their subfolders, in natural order. A file named twice is listed once. A
/// path that stands alone is always read, whatever its name.
pub fn list(paths: &[PathBuf], options: &Options) -> Result<Listing, ReadError> {
    let mut listing = Listing::default();
    for path in paths {
        listing.add(path, paths.len() > 1 && path.exists() && !path.is_dir(), options)?;
    }
    match paths.first() {
        Some(path) if listing.files.is_empty() => {
            Err(Fault::new("there is no instance here").within(path.display()))
        }
        _ => Ok(listing),
    }
}

impl Listing {
    fn add(
        &mut self,
        path: &Path,
        brought_along: bool,
        options: &Options,
    ) -> Result<(), ReadError> {
        if let Some(reason) = brought_along.then(|| bystander(path, options)).flatten() {
            self.skipped.push(format!("skipped {}: {reason}", path.display()));
        } else if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.into())) {
            // Named twice, or reached again through a link.
        } else if path.is_dir() {
            let unreadable = |error| {
                Fault::new(format!("cannot list the folder: {error}")).within(path.display())
            };
            let entries = path
                .read_dir()
                .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
            let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
            entries
                .sort_by_cached_key(|entry| (natural_key(&entry.to_string_lossy()), entry.clone()));
            for entry in entries {
                if entry.exists() && !entry.is_file() && !entry.is_dir() {
                    self.skipped
                        .push(format!("skipped {}: it is no regular file", entry.display()));
                } else {
                    self.add(&entry, true, options)?;
                }
            }
        } else {
            self.files.push(path.into());
        }
        Ok(())
    }
}
