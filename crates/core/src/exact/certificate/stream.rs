//! The bytes of a certificate on their way to the file: hashed, perhaps compressed, and able to go back to a mark.

use crate::problem::hex;
use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};

/// Bytes are written in blocks of this size. When compressed, each is a member of the gzip file.
const BLOCK: usize = 1 << 20;
/// Packed multipliers hardly repeat, so a higher level would only be slower.
const GZIP_LEVEL: u32 = 2;

/// A state to go back to.
pub struct Mark {
    /// The length of the file then.
    pub stored: u64,
    hasher: Sha256,
}

pub struct Stream {
    file: File,
    compressed: bool,
    hasher: Sha256,
    /// The length of the file.
    stored: u64,
    pending: Vec<u8>,
    /// The first failure, after which nothing is written.
    error: Option<io::Error>,
}

impl Stream {
    pub fn new(file: File, compressed: bool) -> Self {
        Self {
            file,
            compressed,
            hasher: Sha256::new(),
            stored: 0,
            pending: Vec::new(),
            error: None,
        }
    }

    /// About the length that the file would have now.
    pub fn length(&self) -> u64 {
        self.stored + self.pending.len() as u64
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    pub fn put(&mut self, bytes: &[u8]) {
        self.hasher.update(bytes);
        self.pending.extend(bytes);
        if self.pending.len() >= BLOCK {
            self.store();
        }
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = step(self).err();
        }
    }

    fn store(&mut self) {
        let mut block = std::mem::take(&mut self.pending);
        self.attempt(|stream| {
            if stream.compressed {
                let mut encoder = GzEncoder::new(Vec::new(), Compression::new(GZIP_LEVEL));
                encoder.write_all(&block)?;
                block = encoder.finish()?;
            }
            stream.stored += block.len() as u64;
            stream.file.write_all(&block)
        });
    }

    pub fn mark(&mut self) -> Mark {
        self.store();
        Mark { stored: self.stored, hasher: self.hasher.clone() }
    }

    /// Drops all that came after `mark`.
    pub fn cut_back(&mut self, Mark { stored, hasher }: Mark) {
        self.pending.clear();
        self.stored = stored;
        self.hasher = hasher;
        self.attempt(|stream| {
            stream.file.seek(SeekFrom::Start(stored))?;
            stream.file.set_len(stored)
        });
    }

    /// Ends the file with its checksum.
    pub fn seal(&mut self) -> io::Result<()> {
        let checksum = format!("sha256 {}\n", hex(&self.hasher.clone().finalize()));
        self.pending.extend(checksum.bytes());
        self.store();
        self.error.take().map_or(Ok(()), Err)
    }
}
