//! From bytes to text with LF line ends.

use crate::error::{Fault, Place};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use lop_core::internal::flagged;

/// The kind of a file is told from this many of its bytes.
pub const SNIFFED: usize = 4096;
const FENCE: &str = "```";
/// A legacy code page forms a character of UTF-8 by chance less often than once in so many bytes.
const STRAY_BYTES_TO_A_CHARACTER: usize = 4;

/// A file's text, with LF line ends.
pub struct Decoded {
    pub text: String,
    /// The encoding's name, unless it is UTF-8.
    pub encoding: Option<&'static str>,
    pub note: Option<String>,
}

/// UTF-16 by its byte-order mark, or by the zero half of each ASCII character.
pub fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = &bytes.as_chunks::<2>().0[..bytes.len().min(SNIFFED) / 2];
    let ascii =
        |low: usize| units.iter().filter(|unit| unit[1 - low] == 0 && unit[low] >= 9).count();
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => (encoding != UTF_8).then_some(encoding),
        None if 2 * ascii(0) > units.len() => Some(UTF_16LE),
        None if 2 * ascii(1) > units.len() => Some(UTF_16BE),
        None => None,
    }
}

pub fn refuse_binary(bytes: &[u8]) -> Result<(), Fault> {
    let is_binary = |byte: u8| byte < 9 || (14..26).contains(&byte);
    // The fold has no early exit, so it runs in vectors.
    if !bytes.iter().fold(false, |any, &byte| any | is_binary(byte)) {
        return Ok(());
    }
    let before =
        String::from_utf8_lossy(bytes.split(|&byte| is_binary(byte)).next().unwrap_or_default());
    Err(Place::at(&before, before.len())
        .fault("binary data where text, a workbook (xlsx, xls, ods) or Parquet was expected"))
}

/// UTF-8 with a few bytes of Windows-1252 in it, as when a line was pasted from elsewhere.
fn mixed(bytes: &[u8]) -> Option<Decoded> {
    let mut text = String::new();
    let mut wide = 0;
    let mut stray = 0;
    let mut first = None;
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        wide += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
        first = first.or(Some(text.len()));
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    let place = Place::at(&text, first?);
    let note =
        format!("{stray} byte(s) are not UTF-8 and are read as Windows-1252, the first at {place}");
    (wide * STRAY_BYTES_TO_A_CHARACTER >= stray).then_some(Decoded {
        text,
        encoding: None,
        note: Some(note),
    })
}

/// The encoding that an XML declaration names, unless it is UTF-8 or one that the bytes would show.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(value.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

/// Bytes that are no UTF-8 are taken as Windows-1252, unless an encoding is `named` or declared.
pub fn decode(bytes: Vec<u8>, named: Option<&'static Encoding>) -> Result<Decoded, Fault> {
    let named = named.or_else(|| declared_encoding(&bytes));
    let recode = |encoding: &'static Encoding, bytes: &[u8]| match encoding.decode(bytes) {
        (text, used, false) => Ok(Decoded {
            text: text.into_owned(),
            encoding: (used != UTF_8).then(|| used.name()),
            note: None,
        }),
        (text, used, true) => {
            Err(Place::at(&text, text.find('\u{fffd}').unwrap_or(0)).fault(flagged(
                "the bytes here are not {}; --encoding names the right encoding",
                &[&used.name()],
            )))
        }
    };
    let Decoded { mut text, encoding, note } = match named.or_else(|| wide_encoding(&bytes)) {
        Some(encoding) => recode(encoding, &bytes)?,
        None => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, encoding: None, note: None },
            Err(error) => mixed(error.as_bytes())
                .map_or_else(|| recode(WINDOWS_1252, error.as_bytes()), Ok)?,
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
    // Text that was pasted from a chat or a README keeps its fence. The lines keep their numbers.
    if text.starts_with(FENCE) && text.trim_end().ends_with(FENCE) {
        let inside = text.find('\n').zip(text.trim_end().rfind('\n'));
        text = inside.map_or("", |(start, end)| &text[start..=end]).into();
    }
    if text.trim().is_empty() {
        return Err(Place::Text(1, 1).fault("the file is empty"));
    }
    Ok(Decoded { text, encoding, note })
}
