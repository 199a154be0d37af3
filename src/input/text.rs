//! From bytes to text with LF line ends.

use super::error::{Fault, Place};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;

/// A 10,000 × 10,000 matrix of 17-digit floats takes 2.5 GB.
const MAX_BYTES: u64 = 4 << 30;
/// The kind of a file is told from this much of it.
const SNIFFED: u64 = 4096;

/// What the first bytes say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Text,
    /// xlsx or ods.
    Zip,
    /// xls.
    Compound,
}

/// Reads all of `source`, which has `size` bytes if that is known, unless its start shows that it
/// is neither text nor a workbook.
pub fn slurp(mut source: impl Read, size: u64) -> Result<(Container, Vec<u8>), Fault> {
    let too_large =
        || Fault::new(format!("the input is larger than the limit of {} GiB", MAX_BYTES >> 30));
    let unreadable = |error: std::io::Error| Fault::new(format!("cannot be read: {error}"));
    let mut bytes = Vec::new();
    source.by_ref().take(SNIFFED).read_to_end(&mut bytes).map_err(unreadable)?;
    let container = match bytes[..] {
        [b'P', b'K', 3, 4, ..] => Container::Zip,
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Container::Compound,
        [0x1f, 0x8b, ..] => {
            return Err(Fault::new("the file is compressed (binary): unpack it with gunzip first"));
        }
        _ if wide_encoding(&bytes).is_some() => Container::Text,
        _ => refuse_binary(&bytes).map(|()| Container::Text)?,
    };
    if size > MAX_BYTES {
        return Err(too_large());
    }
    bytes.reserve(size as usize);
    source.take(MAX_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok((container, bytes)) }
}

/// UTF-16 by its byte-order mark, or by the zero half of each ASCII character.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = &bytes.as_chunks::<2>().0[..bytes.len().min(SNIFFED as usize) / 2];
    let ascii =
        |low: usize| units.iter().filter(|unit| unit[1 - low] == 0 && unit[low] >= 9).count();
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => (encoding != UTF_8).then_some(encoding),
        None if 2 * ascii(0) > units.len() => Some(UTF_16LE),
        None if 2 * ascii(1) > units.len() => Some(UTF_16BE),
        None => None,
    }
}

fn refuse_binary(bytes: &[u8]) -> Result<(), Fault> {
    let is_binary = |byte: u8| byte < 9 || (14..26).contains(&byte);
    // The fold has no early exit, so it runs in vectors.
    if !bytes.iter().fold(false, |any, &byte| any | is_binary(byte)) {
        return Ok(());
    }
    let before =
        String::from_utf8_lossy(bytes.split(|&byte| is_binary(byte)).next().unwrap_or_default());
    Err(Place::at(&before, before.len())
        .fault("binary data where text or a workbook (xlsx, xls, ods) was expected"))
}

/// The text, and the name of its encoding unless that is UTF-8. Bytes that are no UTF-8 are taken
/// as Windows-1252.
pub fn decode(
    bytes: Vec<u8>,
    named: Option<&str>,
) -> Result<(String, Option<&'static str>), Fault> {
    let named = named.and_then(|name| Encoding::for_label(name.as_bytes()));
    let recode = |encoding: &'static Encoding, bytes: &[u8]| match encoding.decode(bytes) {
        (text, used, false) => Ok((text.into_owned(), (used != UTF_8).then(|| used.name()))),
        (text, used, true) => Err(Place::at(&text, text.find('\u{fffd}').unwrap_or(0)).fault(
            format!("the bytes here are not {}; --encoding names the right encoding", used.name()),
        )),
    };
    let (mut text, encoding) = match named.or_else(|| wide_encoding(&bytes)) {
        Some(encoding) => recode(encoding, &bytes)?,
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => recode(WINDOWS_1252, error.as_bytes())?,
        },
    };
    if text.contains('\r') {
        // CR CR LF is what CRLF becomes when it is converted once more.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    refuse_binary(text.as_bytes())?;
    // DOS ended a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.trim().is_empty() {
        return Err(Place::Text(1, 1).fault("the file is empty"));
    }
    Ok((text, encoding))
}
