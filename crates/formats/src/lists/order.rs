//! An ordering as a user writes it: labels, or numbers from 0 or from 1.

use crate::cell::label;
use crate::decode::delimited;
use crate::error::{Fault, Place, quoted};
use crate::flags::Delimiter;
use lop_core::{Instance, Ordering};

type Words = Vec<(String, Place)>;

/// An ordering from before the instance gained or lost some items.
pub struct EarlierOrder {
    /// The items that are still there, first to last.
    pub items: Vec<usize>,
    /// The names of those that are not.
    pub gone: Vec<String>,
}

fn without_brackets(text: &str) -> &str {
    text.trim_end().trim_start_matches(['[', '(']).trim_end_matches([']', ')'])
}

/// The way to split `text` that gives the most labels, if any gives one.
fn named(text: &str, index: &label::Index) -> Option<Words> {
    let lines =
        (1..).zip(text.lines()).map(|(line, word)| (word.trim().to_owned(), Place::Text(line, 1)));
    let mut ways: Vec<Words> = vec![lines.filter(|(word, _)| !word.is_empty()).collect()];
    for delimiter in [Delimiter::Comma, Delimiter::Semicolon, Delimiter::Tab, Delimiter::Space] {
        ways.extend([cells(text, delimiter), cells(without_brackets(text), delimiter)]);
    }
    let known = |words: &Words| words.iter().filter(|(word, _)| index.find(word).is_some()).count();
    ways.into_iter().rev().max_by_key(known).filter(|words| known(words) > 0)
}

/// Reads an ordering of `instance`. Where its labels are numbers, words that are all labels are
/// taken as labels.
pub fn parse(text: &str, instance: &Instance) -> Result<Ordering, Fault> {
    let n = instance.n();
    let labels = instance.labels().unwrap_or_default();
    let index = label::Index::new(labels);
    let numbers = cells(&without_brackets(text).replace([',', ';'], " "), Delimiter::Space);
    let numeric = numbers.iter().all(|(word, _)| word.parse::<usize>().is_ok());
    let are_labels =
        |words: &Words| !numeric || words.iter().all(|(word, _)| index.find(word).is_some());
    if let Some(words) = named(text, &index).filter(are_labels) {
        return whole(&words, instance, "a label of the instance", |word| index.find(word));
    }
    let base = usize::from(!numbers.iter().any(|(word, _)| word.parse() == Ok(0_usize)));
    let or_label = if labels.is_empty() { "" } else { "a label or " };
    let expected = format!("{or_label}a number from {base} to {}", n - 1 + base);
    whole(&numbers, instance, &expected, |word| {
        Some(word.parse::<usize>().ok()? - base).filter(|&item| item < n)
    })
}

/// The same, but labels may be missing or unknown, as long as half of the shorter list is shared.
pub fn parse_earlier(text: &str, instance: &Instance) -> Result<EarlierOrder, Fault> {
    let fault = match parse(text, instance) {
        Ok(ordering) => {
            return Ok(EarlierOrder { items: ordering.items().collect(), gone: Vec::new() });
        }
        Err(fault) => fault,
    };
    let index = label::Index::new(instance.labels().unwrap_or_default());
    let words = named(text, &index).unwrap_or_default();
    let shorter = words.len().clamp(1, instance.n());
    let (known, gone): (Words, Words) =
        words.into_iter().partition(|(word, _)| index.find(word).is_some());
    if 2 * known.len() < shorter {
        return Err(fault);
    }
    let items = listed(&known, instance.n(), "a label", |word| index.find(word))?;
    Ok(EarlierOrder { items, gone: gone.into_iter().map(|(word, _)| word).collect() })
}

fn cells(text: &str, delimiter: Delimiter) -> Words {
    let Ok(table) = delimited::split(text, Some(delimiter)) else { return Vec::new() };
    let rows = table.filled().filter(|row| !row.comment);
    let table = &table;
    let all = rows.flat_map(|row| {
        row.cells().enumerate().map(move |(at, cell)| (cell.to_owned(), table.place(row, at)))
    });
    all.filter(|(cell, _)| !cell.is_empty()).collect()
}

/// The different items that `words` name, of `n`.
fn listed(
    words: &Words,
    n: usize,
    expected: &str,
    item_of: impl Fn(&str) -> Option<usize>,
) -> Result<Vec<usize>, Fault> {
    let mut places = vec![None; n];
    let mut items = Vec::new();
    for (word, place) in words {
        let fault = |cause: String| place.fault(cause);
        let item = item_of(word)
            .ok_or_else(|| fault(format!("expected {expected}, found {}", quoted(word))))?;
        if let Some(first) = places[item].replace(place) {
            return Err(fault(format!("{} is repeated: it also stands at {first}", quoted(word))));
        }
        items.push(item);
    }
    Ok(items)
}

/// The same, if they are all items.
fn whole(
    words: &Words,
    instance: &Instance,
    expected: &str,
    item_of: impl Fn(&str) -> Option<usize>,
) -> Result<Ordering, Fault> {
    let n = instance.n();
    let items = listed(words, n, expected, item_of)?;
    let ordering =
        Ordering::opening_with(&items, n).ok_or_else(|| Fault::new("this is no ordering"))?;
    let Some(missing) = ordering.items().nth(items.len()) else { return Ok(ordering) };
    let end = words.last().map_or(Place::Text(1, 1), |word| word.1);
    let (found, name) = (items.len(), quoted(&instance.item_name(missing)));
    Err(end.fault(format!(
        "too few items: expected {n}, found {found}; the first one missing is {name}"
    )))
}
