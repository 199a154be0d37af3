//! From bytes to text with LF line ends.

use crate::error::{Fault, Place};
use crate::message::flagged;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

const FENCE: &str = "```";

/// A file's text, with LF line ends.
pub struct Decoded {
    pub text: String,
    /// The encoding, unless it is UTF-8.
    pub encoding: Option<&'static Encoding>,
}

pub fn refuse_binary(bytes: &[u8]) -> Result<(), Fault> {
    let is_binary = |byte: u8| byte < 9 || (14..26).contains(&byte);
    // The fold has no early exit, so it runs in vectors.
    if !bytes.iter().fold(false, |any, &byte| any | is_binary(byte)) {
        return Ok(());
    }
    let before =
        String::from_utf8_lossy(bytes.split(|&byte| is_binary(byte)).next().unwrap_or_default());
    let cause = "binary data where text, a workbook (xlsx, xls, ods) or Parquet was expected; \
        UTF-16 without a byte-order mark needs --encoding";
    Err(Place::at(&before, before.len()).fault(cause))
}

/// The encoding that an XML declaration names, unless it is UTF-8 or one that the bytes would show.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let encoding = Encoding::for_label(value.split(['"', '\'']).nth(1)?.as_bytes())?;
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

/// The text in `bytes`, in which a byte-order mark overrules the `encoding`.
fn recoded(bytes: &[u8], encoding: &'static Encoding) -> Result<Decoded, Fault> {
    let (text, used, is_damaged) = encoding.decode(bytes);
    if is_damaged {
        let cause = "the bytes here are not {}; --encoding names the right encoding";
        let place = Place::at(&text, text.find('\u{fffd}').unwrap_or(0));
        return Err(place.fault(flagged(cause, &[&used.name()])));
    }
    Ok(Decoded { text: text.into_owned(), encoding: (used != UTF_8).then_some(used) })
}

/// Decodes bytes in the encoding that is `named` or declared, as UTF-8, or as `chardetng` says.
pub fn decode(bytes: Vec<u8>, named: Option<&'static Encoding>) -> Result<Decoded, Fault> {
    let Decoded { mut text, encoding } = match named.or_else(|| declared_encoding(&bytes)) {
        Some(encoding) => recoded(&bytes, encoding)?,
        None => match String::from_utf8(bytes) {
            Ok(text) => Decoded { text, encoding: None },
            Err(error) => {
                let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
                detector.feed(error.as_bytes(), true);
                recoded(error.as_bytes(), detector.guess(None, Utf8Detection::Deny))?
            }
        },
    };
    if text.contains('\r') {
        // CR CR LF is what CRLF becomes when it is converted once more.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    }
    refuse_binary(text.as_bytes())?;
    // A tool that prints for a terminal colours names, numbers and arrows alike.
    if text.contains('\x1b') {
        text = anstream::adapter::strip_str(&text).to_string();
    }
    // DOS ended a text file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // Text that was pasted from a chat or a README keeps its fence. The lines keep their numbers.
    if text.starts_with(FENCE) && text.trim_end().ends_with(FENCE) {
        let inside = text.find('\n').zip(text.trim_end().rfind('\n'));
        text = inside.map_or("", |(start, end)| &text[start..=end]).into();
    }
    Ok(Decoded { text, encoding })
}
