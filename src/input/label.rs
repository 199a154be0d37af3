//! Labels: how they are shown, and when two are the same.

use super::error::{Fault, Place, quoted};
use super::number;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;

/// A label as it is shown: one space between words, and without the apostrophe that keeps a
/// spreadsheet from reading it as a formula.
pub fn clean(text: &str) -> String {
    let text = text.trim();
    let text = text
        .strip_prefix('\'')
        .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
        .unwrap_or(text);
    let words =
        text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// Equal for labels that differ only in spaces, letter case and how accents are encoded.
pub fn key(text: &str) -> String {
    let cleaned = clean(text);
    if cleaned.is_ascii() {
        return cleaned.to_ascii_lowercase();
    }
    cleaned.to_uppercase().to_lowercase().nfc().collect()
}

/// Equal also for labels that a program has rewritten: R turns `Real estate` into `Real.estate` and
/// `101` into `X101`, and a spreadsheet turns `01` into `1`.
pub fn loose_key(text: &str) -> String {
    let key = key(text);
    match number::code(key.strip_prefix('x').unwrap_or(&key)) {
        Some(code) => code.to_string(),
        None => key.chars().filter(|c| c.is_alphanumeric()).collect(),
    }
}

/// Refuses an empty label, and one that has come before.
pub fn check_distinct<'a>(labels: impl IntoIterator<Item = (&'a str, Place)>) -> Result<(), Fault> {
    let mut seen = HashMap::new();
    for (label, place) in labels {
        if clean(label).is_empty() {
            return Err(place.fault("expected a label, found an empty cell"));
        }
        if let Some(first) = seen.insert(key(label), place) {
            return Err(place
                .fault(format!("duplicate label {}: it also stands at {first}", quoted(label))));
        }
    }
    Ok(())
}
