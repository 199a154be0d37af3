//! The folder that holds a search state.

use super::file::{EXTENSION, Role, State};
use super::gather::Gathered;
use crate::problem::Instance;
use crate::system::{Draft, read_replaceable};
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// One of several parts of a proof's open subproblems.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    pub(crate) index: usize,
    pub(crate) count: usize,
}

impl Shard {
    /// The part with this `index`, from 1, of so many.
    pub fn new(index: usize, count: usize) -> Option<Self> {
        (1..=count).contains(&index).then_some(Self { index, count })
    }
}

pub struct Folder {
    path: PathBuf,
    pub(super) digest: String,
    n: usize,
    pub shard: Option<Shard>,
    /// What it held when it was opened.
    pub gathered: Gathered,
    /// Why the last save failed.
    failure: Mutex<Option<String>>,
}

impl Folder {
    /// Makes the folder if need be. It is refused, and left alone, if any state in it cannot be used.
    pub fn open(path: &Path, instance: &Instance, shard: Option<Shard>) -> Result<Self, String> {
        let unwritable =
            |error: io::Error| format!("cannot keep a search state in {}: {error}", path.display());
        std::fs::create_dir_all(path).map_err(unwritable)?;
        let mut folder = Self {
            path: path.into(),
            digest: instance.digest(),
            n: instance.n(),
            shard,
            gathered: Gathered::default(),
            failure: Mutex::default(),
        };
        folder.gathered = folder.read_all(instance)?;
        Draft::beside(&path.join(Role::Whole.file_name())).map_err(unwritable)?.remove_stale_ones();
        Ok(folder)
    }

    /// The state in a file, unless that is gone.
    fn read_file(&self, path: &Path) -> Result<Option<State>, String> {
        let refusal =
            |why: &dyn std::fmt::Display| format!("cannot go on from {}: {why}", path.display());
        match read_replaceable(path) {
            Ok(bytes) => {
                State::parse(&bytes, &self.digest, self.n).map(Some).map_err(|why| refusal(&why))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(refusal(&error)),
        }
    }

    pub fn read_all(&self, instance: &Instance) -> Result<Gathered, String> {
        let entries = self
            .path
            .read_dir()
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> =
            entries.map_err(|error| format!("cannot list {}: {error}", self.path.display()))?;
        let is_hidden =
            |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes()[0] == b'.');
        paths.retain(|path| path.extension() == Some(EXTENSION.as_ref()) && !is_hidden(path));
        paths.sort();
        let mut gathered = Gathered::default();
        for state in paths.iter().filter_map(|path| self.read_file(path).transpose()) {
            gathered.add(state?, instance);
        }
        Ok(gathered)
    }

    /// Why the folder lacks what this run has found, if it does.
    pub fn failure(&self) -> Option<String> {
        self.failure.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn set_failure(&self, failure: Option<String>) {
        *self.failure.lock().unwrap_or_else(PoisonError::into_inner) = failure;
    }

    pub(super) fn read(&self, role: Role) -> Option<State> {
        self.read_file(&self.path.join(role.file_name())).ok()?
    }

    /// Replaces the file of the state's role at once, and keeps what another run has put there. Of
    /// several that deal the parts, the first wins.
    pub(super) fn write(&self, mut state: State, instance: &Instance) -> Result<(), String> {
        let path = self.path.join(state.role.file_name());
        let is_deal = matches!(state.role, Role::Parts { .. });
        // Runs that share a file take turns. Where a folder cannot be locked, they seldom collide.
        let is_shared = state.role.shards().is_none();
        let _turn = File::open(&self.path).inspect(|folder| _ = is_shared.then(|| folder.lock()));
        if !is_deal && let Some(other) = self.read_file(&path)? {
            state.seconds = state.seconds.max(other.seconds);
            state.absorb(other, instance);
        }
        let write = || {
            let draft = Draft::beside(&path)?;
            draft.file().write_all(state.text()?.as_bytes())?;
            draft.file().sync_all()?;
            if is_deal { draft.commit_unless_there() } else { draft.commit() }
        };
        write().map_err(|error| {
            format!("the search state could not be saved as {}: {error}", path.display())
        })
    }
}
