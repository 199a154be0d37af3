//! The folder that holds a search state.

use super::file::{EXTENSION, Role, State};
use crate::problem::Instance;
use crate::system::Draft;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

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
    pub states: Vec<State>,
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
            states: Vec::new(),
        };
        folder.states = folder.read_all()?;
        Draft::beside(&path.join(Role::Whole.file_name())).map_err(unwritable)?.remove_stale_ones();
        Ok(folder)
    }

    /// The state in a file, unless that is gone.
    fn read_file(&self, path: &Path) -> Result<Option<State>, String> {
        let refusal =
            |why: &dyn std::fmt::Display| format!("cannot go on from {}: {why}", path.display());
        match std::fs::read(path) {
            Ok(bytes) => {
                State::parse(&bytes, &self.digest, self.n).map(Some).map_err(|why| refusal(&why))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(refusal(&error)),
        }
    }

    pub fn read_all(&self) -> Result<Vec<State>, String> {
        let entries = self
            .path
            .read_dir()
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> =
            entries.map_err(|error| format!("cannot list {}: {error}", self.path.display()))?;
        paths.retain(|path| path.extension() == Some(EXTENSION.as_ref()));
        paths.sort();
        paths.iter().filter_map(|path| self.read_file(path).transpose()).collect()
    }

    pub(super) fn read(&self, role: Role) -> Option<State> {
        self.read_file(&self.path.join(role.file_name())).ok()?
    }

    /// Replaces the file of the state's role at once. Of several that deal the parts, the first wins.
    pub(super) fn write(&self, state: &State) -> Result<(), String> {
        let path = self.path.join(state.role.file_name());
        let write = || {
            let draft = Draft::beside(&path)?;
            draft.file().write_all(state.text()?.as_bytes())?;
            draft.file().sync_all()?;
            if matches!(state.role, Role::Parts { .. }) {
                draft.commit_unless_there()
            } else {
                draft.commit()
            }
        };
        write().map_err(|error| {
            format!("the search state could not be saved as {}: {error}", path.display())
        })
    }
}
