//! A file that replaces another only once it is whole.
//!
//! Its writer holds a lock on it, but some cluster file systems keep locks to one node. So a draft
//! counts as left behind only if it can be locked and is old.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;
use tempfile::NamedTempFile;

const PREFIX: &str = ".lop-compare-";
const RANDOM_LETTERS: usize = 6;
const STALE_AGE: Duration = Duration::from_secs(24 * 3600);
const READ_ATTEMPTS: usize = 10;

/// Reads a file that a draft may replace meanwhile, which on NFS makes its handle stale.
pub fn read_replaceable(path: &Path) -> io::Result<Vec<u8>> {
    until_fresh(|| fs::read(path))
}

fn until_fresh<T>(mut read: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    for _ in 1..READ_ATTEMPTS {
        match read() {
            Err(error) if error.kind() == io::ErrorKind::StaleNetworkFileHandle => {}
            result => return result,
        }
    }
    read()
}

fn is_old_file(entry: &fs::DirEntry) -> Option<bool> {
    let facts = entry.metadata().ok()?;
    Some(facts.is_file() && facts.modified().ok()?.elapsed().ok()? > STALE_AGE)
}

pub struct Draft {
    file: NamedTempFile,
    path: PathBuf,
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Draft {
    /// An empty draft of `path`, which is removed unless it is committed.
    pub fn beside(path: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).rand_bytes(RANDOM_LETTERS);
        // The file gets the usual permissions, not those of a temporary one. An error leaves out
        // the draft's own name, which would only confuse the user.
        let file = builder
            .make_in(folder_of(path), |name| File::create_new(name))
            .map_err(|error| io::Error::from(error.kind()))?;
        _ = file.as_file().try_lock();
        Ok(Self { file, path: path.into() })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.persist(&self.path).map(drop).map_err(|error| error.error)
    }

    /// The same, but a file that is already there stays.
    pub fn commit_unless_there(self) -> io::Result<()> {
        match self.file.persist_noclobber(&self.path) {
            Err(refused) if refused.error.kind() != io::ErrorKind::AlreadyExists => {
                Err(refused.error)
            }
            _ => Ok(()),
        }
    }

    /// Removes the drafts in its folder that nobody is writing.
    pub fn remove_stale_ones(&self) {
        for entry in fs::read_dir(folder_of(&self.path)).into_iter().flatten().flatten() {
            let name = entry.file_name();
            let letters =
                name.to_str().and_then(|name| name.strip_prefix(PREFIX)).unwrap_or_default();
            let is_draft = letters.len() == RANDOM_LETTERS
                && letters.bytes().all(|letter| letter.is_ascii_alphanumeric());
            if is_draft
                && is_old_file(&entry) == Some(true)
                && let Ok(file) = File::options().write(true).open(entry.path())
                && file.try_lock().is_ok()
            {
                _ = fs::remove_file(entry.path());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stale_handle_is_read_again() {
        let stale = || Err(io::ErrorKind::StaleNetworkFileHandle.into());
        let mut answers = [stale(), stale(), Ok(7)].into_iter();
        assert_eq!(until_fresh(|| answers.next().unwrap()).unwrap(), 7);
        assert!(until_fresh(stale).is_err());
    }
}
