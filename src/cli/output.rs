//! A file that the user has asked for. It is tried before the work starts, and replaces what was
//! there only once it is whole.

use super::{console, usage};
use anyhow::{Context, Result, bail};
use lop_core::internal::Draft;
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

pub struct Output {
    path: PathBuf,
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

/// Refuses outputs that would overwrite each other, however their paths are spelt.
pub fn check_distinct(paths: &[&Option<PathBuf>]) -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    // Two devices may well be one terminal.
    let key =
        |path: &Path| if path.exists() && !path.is_file() { path.into() } else { resolved(path) };
    match paths.iter().copied().flatten().find(|path| !seen.insert(key(path))) {
        Some(twice) => Err(usage(format!("two outputs have the name {}", twice.display()))),
        None => Ok(()),
    }
}

impl Output {
    /// `-` is standard output. `input` is never overwritten.
    pub fn claim(path: &Path, input: Option<&Path>) -> Result<Self> {
        let shown = path.display();
        let real = path.canonicalize().ok();
        if real.is_some() && real == input.and_then(|input| input.canonicalize().ok()) {
            bail!("{shown} is the input; choose another name for the output");
        }
        if path.is_dir() {
            bail!("cannot write {shown}: it is a folder");
        }
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self { path: path.into(), destination: Destination::StandardOutput });
        }
        if path.starts_with("/dev") && !path.starts_with("/dev/shm")
            || (path.exists() && !path.is_file())
        {
            return Ok(Self { path: path.into(), destination: Destination::Stream });
        }
        let path = real.unwrap_or_else(|| path.into());
        match Draft::beside(&path) {
            Ok(draft) => draft.remove_stale_ones(),
            // There may be room by the end, and if not, the answer is printed.
            Err(error) if error.kind() == io::ErrorKind::StorageFull => {}
            Err(error) => return Err(error).with_context(|| format!("cannot write {shown}")),
        }
        Ok(Self { path, destination: Destination::File })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Makes what `write` writes the content of the file.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        if self.destination == Destination::StandardOutput {
            return console::print(write);
        }
        let fill = |file: &File| {
            let mut out = BufWriter::new(file);
            write(&mut out).and_then(|()| out.flush())
        };
        match self.destination {
            Destination::File => Draft::beside(&self.path)
                .and_then(|draft| fill(draft.file()).and_then(|()| draft.commit())),
            _ => File::options().append(true).open(&self.path).and_then(|file| fill(&file)),
        }
        .with_context(|| format!("cannot write {}", self.path.display()))
    }
}
