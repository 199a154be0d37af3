//! A file that replaces another only once it is whole.
//!
//! Its writer holds a lock on it. So a draft that can be locked was left by a program that was killed.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

const PREFIX: &str = ".lop-compare-";
const RANDOM_LETTERS: usize = 6;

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
        loop {
            // The file gets the usual permissions, not those of a temporary one. An error leaves out
            // the draft's own name, which would only confuse the user.
            let file = builder
                .make_in(folder_of(path), |name| File::create_new(name))
                .map_err(|error| io::Error::from(error.kind()))?;
            // Until it is locked, another program may take it for a stale one.
            if !matches!(file.as_file().try_lock(), Err(TryLockError::WouldBlock))
                && file.path().exists()
            {
                return Ok(Self { file, path: path.into() });
            }
        }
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
                && entry.file_type().is_ok_and(|kind| kind.is_file())
                && let Ok(file) = File::options().write(true).open(entry.path())
                && file.try_lock().is_ok()
            {
                _ = fs::remove_file(entry.path());
            }
        }
    }
}
