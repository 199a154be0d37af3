//! How a label is shown, and when two labels are the same.

use super::width::narrow;
use unicode_normalization::UnicodeNormalization;

/// A label as it is shown: one space between words, and without the apostrophe that keeps a
/// spreadsheet from reading it as a formula.
pub fn clean(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\'') {
        return text.into();
    }
    let text = text.trim();
    let text = text
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
        .unwrap_or(text);
    let words =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// Equal for labels that differ only in spaces, in width and in how accents are encoded.
pub fn exact_key(text: &str) -> String {
    let cleaned = clean(text);
    if cleaned.is_ascii() { cleaned } else { narrow(&cleaned).nfc().collect() }
}

/// Equal also for labels that differ in letter case.
pub fn key(text: &str) -> String {
    let mut exact = exact_key(text);
    if exact.is_ascii() {
        exact.make_ascii_lowercase();
        return exact;
    }
    exact.to_uppercase().to_lowercase().nfc().collect()
}

/// Orders names with their runs of digits as numbers, so that `a2` comes before `a10`.
pub fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| match run[0].is_ascii_digit() {
        true => {
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            (digits.len(), digits.to_vec())
        }
        false => (usize::MAX, run.to_vec()),
    };
    runs.map(key).collect()
}

/// Text from a file, made safe and short for a message.
pub fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("\"{shown}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}
