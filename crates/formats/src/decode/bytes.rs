//! Reads a file's bytes, unpacked and within the limits on size.

use super::text;
use crate::error::Fault;
use encoding_rs::Encoding;
use flate2::bufread::GzDecoder;
use std::io::Read;

/// A 10,000 × 10,000 matrix of 17-digit floats takes 2.5 GB, and 200 million arcs 3.6 GB.
const MAX_BYTES: u64 = 4 << 30;
/// Any gzip file may unpack to this much.
const ALWAYS_UNPACKED: u64 = 256 << 20;
/// A larger one may grow so many times. Data shrinks 3 to 30 times, and a run of one byte 1000.
const MAX_INFLATION: u64 = 200;
/// The kind of a file is told from this many of its bytes.
const SNIFFED: usize = 4096;
const GZIP: [u8; 2] = [0x1f, 0x8b];

/// What the first bytes say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Text,
    /// xlsx or ods.
    Zip,
    /// xls.
    Compound,
    Parquet,
}

/// A file's content.
pub struct Content {
    pub container: Container,
    pub bytes: Vec<u8>,
    pub gzipped: bool,
}

/// The most that a compressed file of this `size` may unpack to.
pub fn unpacked_limit(size: usize) -> u64 {
    (MAX_INFLATION * size as u64).clamp(ALWAYS_UNPACKED, MAX_BYTES)
}

/// The members of a gzip file, one after the other. Zeros after the last are padding.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            let rest = *self.0.get_ref();
            if count > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(count);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}

fn unreadable(error: std::io::Error) -> Fault {
    Fault::new(format!("cannot be read: {error}"))
}

/// Reads all of `source`, which has `size` bytes if that is known, unless its start shows that it
/// is neither a workbook nor text, which may be in a `named` encoding.
pub fn slurp(source: impl Read, size: u64, named: Option<&Encoding>) -> Result<Content, Fault> {
    let too_large = format!("the input is larger than the limit of {} GiB", MAX_BYTES >> 30);
    if size > MAX_BYTES {
        return Err(Fault::new(too_large));
    }
    let packed = take(source, size, named, MAX_BYTES, &too_large)?;
    if !packed.gzipped {
        return Ok(packed);
    }
    let limit = unpacked_limit(packed.bytes.len());
    let too_large = format!(
        "the gzip file is too large: it unpacks past the limit of {} MiB for its size",
        limit >> 20
    );
    let stated = packed.bytes.last_chunk().map_or(0, |&size| u32::from_le_bytes(size).into());
    let members = Members(GzDecoder::new(&packed.bytes[..]));
    let content = take(members, limit.min(stated), named, limit, &too_large)?;
    match content.gzipped {
        true => Err(Fault::new("the file is compressed twice: unpack it with gunzip first")),
        false => Ok(Content { gzipped: true, ..content }),
    }
}

fn take(
    mut source: impl Read,
    size: u64,
    named: Option<&Encoding>,
    limit: u64,
    too_large: &str,
) -> Result<Content, Fault> {
    let mut bytes = Vec::new();
    source.by_ref().take(SNIFFED as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    let gzipped = bytes.starts_with(&GZIP);
    let container = match bytes[..] {
        [b'P', b'K', 3, 4, ..] => Container::Zip,
        [b'P', b'A', b'R', b'1', 0..0x20, ..] if !matches!(bytes[4], b'\t' | b'\n' | b'\r') => {
            Container::Parquet
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Container::Compound,
        _ if gzipped || named.is_some() || Encoding::for_bom(&bytes).is_some() => Container::Text,
        _ => text::refuse_binary(&bytes).map(|()| Container::Text)?,
    };
    bytes.reserve(size as usize);
    source.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
    match bytes.len() as u64 > limit {
        true => Err(Fault::new(too_large.to_owned())),
        false => Ok(Content { container, bytes, gzipped }),
    }
}
