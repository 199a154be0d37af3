//! Labels: how they are shown, and when two are the same.

use super::number;
use crate::error::{Fault, MAX_DEPTH, Place, quoted};
use crate::flags::Mark;
use foldhash::HashMap;
use std::borrow::Cow;
use std::fmt::Display;
use unicode_normalization::UnicodeNormalization;

pub use lop_core::internal::label::{Index, clean, exact_key, key};

/// So many signs of each kind are tried as the start of a comment.
const MOST_SIGNS: usize = 64;

/// `text` without the bullet or the number that opens it: `- a`, `* a`, `3) a` or `3. a`.
pub fn without_bullet(text: &str) -> &str {
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = match after_digits.len() < text.len() {
        true => after_digits.strip_prefix([')', '.']),
        false => text.strip_prefix(['-', '*', '+', '•']),
    };
    rest.filter(|rest| rest.starts_with(char::is_whitespace)).map_or(text, str::trim_start)
}

/// Whether a cell has the value that a flag names, as a name or as a number.
pub fn is_same(value: &str, cell: &str) -> bool {
    let number = |text| number::parse(text, Mark::Point);
    number(value).map_or_else(|| key(value) == key(cell), |value| number(cell) == Some(value))
}

/// A line without the comment and the semicolon that end it. The `#1` in `Issue #1` is no comment.
pub fn uncommented(line: &str) -> &str {
    let opens = |&(at, sign): &(usize, &str)| {
        let (before, after) = (&line[..at], &line[at + sign.len()..]);
        let is_apart = before.ends_with([' ', '\t', ';'])
            && (after.starts_with(' ')
                || (after.starts_with(char::is_alphabetic) && !after.contains('>')));
        is_apart
            && !before.trim_end().ends_with(['>', '=', '→', '≻'])
            && before.matches('"').count() % 2 == 0
    };
    let start = ["#", "//", "%%"]
        .iter()
        .filter_map(|sign| line.match_indices(sign).take(MOST_SIGNS).find(opens))
        .min();
    start.map_or(line, |(at, _)| &line[..at]).trim_end_matches([' ', '\t', ';'])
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

/// `name` without the colour codes, tags or signs of emphasis that stand round it.
pub fn without_markup(name: &str) -> Cow<'_, str> {
    fn inside(name: &str) -> Option<&str> {
        let tagged = || {
            let (opening, rest) = name.strip_prefix('<')?.split_once('>')?;
            let (text, closing) = rest.strip_suffix('>')?.rsplit_once("</")?;
            opening.split(' ').next()?.eq_ignore_ascii_case(closing).then_some(text)
        };
        let signed = |sign| name.strip_prefix(sign)?.strip_suffix(sign);
        tagged().or_else(|| ["**", "*", "`"].into_iter().find_map(signed)).map(str::trim)
    }
    if !name.contains(['\x1b', '<', '*', '`', '&']) {
        return name.into();
    }
    let plain = htmlize::unescape(anstream::adapter::strip_str(name).to_string());
    let layers = std::iter::successors(Some(plain.trim()), |name| inside(name));
    layers.take(MAX_DEPTH).filter(|name| !name.is_empty()).last().unwrap_or(name).to_owned().into()
}

/// Equal also for names with markup, and for those that are written apart or together, as `So Youn`
/// and `Soyoun`.
pub fn unspaced_key(text: &str) -> String {
    let key = key(&without_markup(text));
    if key.contains(' ') && !key.contains(char::is_numeric) { key.replace(' ', "") } else { key }
}

/// The letters and digits of a label, without accents. Two numbers stay apart.
pub fn bare_letters(text: &str) -> String {
    let mut bare = String::new();
    let mut parted = false;
    let mut key = key(text);
    if !key.is_ascii() {
        key = key.nfd().filter(|&c| !unicode_normalization::char::is_combining_mark(c)).collect();
    }
    for c in key.chars() {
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
    let mut seen = HashMap::default();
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
    let mut counts = HashMap::default();
    names.iter().for_each(|name| *counts.entry(exact_key(name.as_ref())).or_insert(0) += 1);
    let shown = |(name, id)| match clean(name) {
        name if name.is_empty() => format!("{id}"),
        name if counts[&exact_key(&name)] > 1 => format!("{name} ({id})"),
        name => name,
    };
    names.iter().map(AsRef::as_ref).zip(ids).map(shown).collect()
}
