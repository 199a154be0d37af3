//! Labels: how they are shown, and when two are the same.

use super::error::{Fault, Place, quoted};
use super::number;
use super::width::narrow;
use std::collections::HashMap;
use std::fmt::Display;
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

/// `text` without the bullet or the number that opens it: `- a`, `* a`, `3) a` or `3. a`.
pub fn without_bullet(text: &str) -> &str {
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = match after_digits.len() < text.len() {
        true => after_digits.strip_prefix([')', '.']),
        false => text.strip_prefix(['-', '*', '+', '•']),
    };
    rest.filter(|rest| rest.starts_with([' ', '\t'])).map_or(text, str::trim_start)
}

/// What stands before a remark in brackets that ends `text`.
pub fn before_remark(text: &str) -> Option<&str> {
    let open = if text.ends_with(')') { " (" } else { text.ends_with(']').then_some(" [")? };
    Some(text[..text.rfind(open)?].trim_end())
}

/// A label without its tag, its bullet, its remark or its last number, if it has one of these.
pub fn undecorated(label: &str) -> Option<&str> {
    if !label.contains(' ') {
        return label.strip_suffix([':', ';', ',']);
    }
    let untagged = || [" || ", ": "].iter().find_map(|sign| Some(label.rsplit_once(sign)?.1));
    let unnumbered =
        || label.rsplit_once(' ').filter(|(_, last)| number::is_number(last)).map(|(name, _)| name);
    Some(without_bullet(label))
        .filter(|bare| bare.len() < label.len())
        .or_else(|| before_remark(label))
        .or_else(untagged)
        .or_else(unnumbered)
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

/// Equal also for names that are written apart or together, as `So Youn` and `Soyoun`.
pub fn unspaced_key(text: &str) -> String {
    let key = key(text);
    if key.contains(' ') && !key.contains(char::is_numeric) { key.replace(' ', "") } else { key }
}

/// The letters and digits of a label, without accents. Two numbers stay apart.
pub fn bare_letters(text: &str) -> String {
    let mut bare = String::new();
    let mut parted = false;
    for c in key(text).nfd().filter(|&c| !unicode_normalization::char::is_combining_mark(c)) {
        if parted && c.is_numeric() && bare.ends_with(char::is_numeric) {
            bare.push(' ');
        }
        parted = !c.is_alphanumeric();
        bare.extend((!parted).then_some(c));
    }
    bare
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

/// Refuses an empty label, and one whose `key` has come before.
pub fn check_distinct<'a>(
    labels: impl IntoIterator<Item = (&'a str, Place)>,
    key: fn(&str) -> String,
) -> Result<(), Fault> {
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

/// Labels for items that a file knows by `ids`. An item without a name is shown by its id, and
/// namesakes with theirs.
pub fn told_apart(
    names: &[impl AsRef<str>],
    ids: impl IntoIterator<Item = impl Display>,
) -> Vec<String> {
    let mut counts = HashMap::new();
    names.iter().for_each(|name| *counts.entry(exact_key(name.as_ref())).or_insert(0) += 1);
    let shown = |(name, id)| match clean(name) {
        name if name.is_empty() => format!("{id}"),
        name if counts[&exact_key(&name)] > 1 => format!("{name} ({id})"),
        name => name,
    };
    names.iter().map(AsRef::as_ref).zip(ids).map(shown).collect()
}

/// Finds items by their labels: as they are spelt, or else in any letter case.
pub struct Index {
    exact: HashMap<String, usize>,
    /// `None` where several labels differ only in case.
    folded: HashMap<String, Option<usize>>,
}

impl Index {
    pub fn new(labels: &[String]) -> Self {
        let mut folded = HashMap::new();
        for (item, name) in labels.iter().enumerate() {
            folded.entry(key(name)).and_modify(|known| *known = None).or_insert(Some(item));
        }
        Self { exact: labels.iter().map(|name| exact_key(name)).zip(0..).collect(), folded }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(&exact_key(name)).copied().or_else(|| *self.folded.get(&key(name))?)
    }
}
