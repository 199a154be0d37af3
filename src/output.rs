//! A file that the user has asked for. It is tried before the work starts, and replaces what was
//! there only once it is whole.

use lop_core::internal::{Draft, STATE_EXTENSION};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Destination {
    File,
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream,
}

/// A file that has been tried.
pub struct Output {
    path: PathBuf,
    /// What kind of file it is.
    pub destination: Destination,
}

/// The one spelling of a path whose file need not exist yet.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || {
        let whole = std::path::absolute(path).ok()?;
        Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?))
    };
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.into())
}

/// The first of the outputs that would overwrite another, however their paths are spelt.
pub fn first_repeated<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Option<&'a PathBuf> {
    let mut seen = std::collections::HashSet::new();
    // Two devices may well be one terminal.
    let key =
        |path: &Path| if path.exists() && !path.is_file() { path.into() } else { resolved(path) };
    paths.into_iter().find(|path| !seen.insert(key(path)))
}

/// What a command reads, and so no output may replace.
#[derive(Debug, Clone, Default)]
pub struct Inputs {
    /// The instances, and all other files that are read.
    pub files: Vec<PathBuf>,
    /// The folder of a search state, whose files need not exist yet.
    pub state: Option<PathBuf>,
}

impl Inputs {
    fn check(&self, output: &Path) -> io::Result<()> {
        let real = resolved(output);
        let is_state = |folder: &PathBuf| {
            let folder = resolved(folder);
            let is_inside = output.parent().is_some_and(|parent| resolved(parent) == folder)
                || real.parent() == Some(&folder);
            real == folder || is_inside && real.extension() == Some(STATE_EXTENSION.as_ref())
        };
        let what = if real.is_file() && self.files.iter().any(|file| resolved(file) == real) {
            "an input"
        } else if self.state.as_ref().is_some_and(is_state) {
            "a part of the search state"
        } else {
            return Ok(());
        };
        let shown = output.display();
        Err(io::Error::other(format!("{shown} is {what}; choose another name for the output")))
    }
}

fn cannot_write(what: impl std::fmt::Display) -> impl FnOnce(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("cannot write {what}: {error}"))
}

fn buffered(
    to: impl Write,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(to);
    write(&mut out).and_then(|()| out.flush())
}

/// Writes to standard output. A reader that has gone away is no error.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    match buffered(io::stdout().lock(), write) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(cannot_write("to standard output")),
    }
}

impl Output {
    /// `-` is standard output.
    pub fn claim(path: &Path, inputs: &Inputs) -> io::Result<Self> {
        let refusal = cannot_write(path.display());
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self { path: path.into(), destination: Destination::StandardOutput });
        }
        inputs.check(path)?;
        if path.is_dir() {
            return Err(refusal(io::Error::other("it is a folder")));
        }
        if path.starts_with("/dev") && !path.starts_with("/dev/shm")
            || (path.exists() && !path.is_file())
        {
            return Ok(Self { path: path.into(), destination: Destination::Stream });
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        match Draft::beside(&path) {
            Ok(draft) => draft.remove_stale_ones(),
            // There may be room by the end, and if not, the answer is printed.
            Err(error) if error.kind() == io::ErrorKind::StorageFull => {}
            Err(error) => return Err(refusal(error)),
        }
        Ok(Self { path, destination: Destination::File })
    }

    /// Where it goes, with links resolved.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Makes what `write` writes the content of the file.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let written = match self.destination {
            Destination::StandardOutput => return print(write),
            Destination::File => Draft::beside(&self.path)
                .and_then(|draft| buffered(draft.file(), write).and_then(|()| draft.commit())),
            Destination::Stream => {
                File::options().append(true).open(&self.path).and_then(|file| buffered(file, write))
            }
        };
        written.map_err(cannot_write(self.path.display()))
    }
}
