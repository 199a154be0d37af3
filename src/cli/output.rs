//! A file that the user has asked for. It is claimed before the work starts, and replaces what was
//! there only once it is whole.

use super::console;
use crate::experiment::store::draft_for;
use anyhow::{Context, Result, bail};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

pub struct Output {
    path: PathBuf,
    /// `None` for standard output, a device or a pipe, which cannot be replaced.
    draft: Option<NamedTempFile>,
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
        let streams = path == Path::new("-")
            || path.starts_with("/dev") && !path.starts_with("/dev/shm")
            || (path.exists() && !path.is_file());
        let path = real.filter(|_| !streams).unwrap_or_else(|| path.into());
        let draft = (!streams)
            .then(|| draft_for(&path))
            .transpose()
            .with_context(|| format!("cannot write {shown}"))?;
        Ok(Self { path, draft })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A handle on the draft, for a writer that has to seek.
    pub fn file(&self) -> Result<File> {
        let draft = self
            .draft
            .as_ref()
            .with_context(|| format!("{} must be a regular file", self.path.display()))?;
        Ok(draft.as_file().try_clone()?)
    }

    /// Adds what `write` writes, and puts the file in its place.
    pub fn finish(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        if self.path == Path::new("-") || self.path == Path::new("/dev/stdout") {
            return console::print(write);
        }
        let attempt = || {
            let file = self.draft.as_ref().map_or_else(
                || File::options().append(true).open(&self.path),
                |draft| draft.as_file().try_clone(),
            )?;
            let mut out = BufWriter::new(file);
            write(&mut out).and_then(|()| out.flush())?;
            self.draft.map_or(Ok(()), |draft| {
                draft.persist(&self.path).map(drop).map_err(|error| error.error)
            })
        };
        attempt().with_context(|| format!("cannot write {}", self.path.display()))
    }
}
