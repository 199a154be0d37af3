//! An ordering as a user writes it: labels, or numbers from 0 or from 1.

use super::error::{Fault, Place, quoted};
use super::label;
use super::options::Delimiter;
use super::source::delimited;
use lop_core::internal::InstanceInternals;
use lop_core::{Instance, Ordering};

type Words = Vec<(String, Place)>;

/// Reads an ordering of `instance`. Where its labels are numbers, words that are all labels are
/// taken as labels.
pub fn parse(text: &str, instance: &Instance) -> Result<Ordering, Fault> {
    let n = instance.n();
    let labels = instance.labels().unwrap_or_default();
    let index = label::Index::new(labels);
    let by_label = |word: &str| index.find(word);
    let lines =
        (1..).zip(text.lines()).map(|(line, word)| (word.trim().to_owned(), Place::Text(line, 1)));
    let mut ways: Vec<Words> = vec![lines.filter(|(word, _)| !word.is_empty()).collect()];
    let bare = text.trim_end().trim_start_matches(['[', '(']).trim_end_matches([']', ')']);
    for delimiter in [Delimiter::Comma, Delimiter::Semicolon, Delimiter::Tab, Delimiter::Space] {
        ways.extend([cells(text, delimiter), cells(bare, delimiter)]);
    }
    let known = |words: &&Words| words.iter().filter(|(word, _)| by_label(word).is_some()).count();
    let named = ways.iter().rev().max_by_key(known).filter(|words| known(words) > 0);
    let numbers = cells(&bare.replace([',', ';'], " "), Delimiter::Space);
    let numeric = numbers.iter().all(|(word, _)| word.parse::<usize>().is_ok());
    match named {
        Some(words) if known(&words) == words.len() || !numeric => {
            collect(words, instance, "a label of the instance", by_label)
        }
        _ => {
            let base = usize::from(!numbers.iter().any(|(word, _)| word.parse() == Ok(0_usize)));
            let expected = format!(
                "{}a number from {base} to {}",
                if labels.is_empty() { "" } else { "a label or " },
                n - 1 + base
            );
            collect(&numbers, instance, &expected, |word| {
                Some(word.parse::<usize>().ok()? - base).filter(|&item| item < n)
            })
        }
    }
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

fn collect(
    words: &Words,
    instance: &Instance,
    expected: &str,
    item_of: impl Fn(&str) -> Option<usize>,
) -> Result<Ordering, Fault> {
    let mut places = vec![None; instance.n()];
    let mut items = Vec::new();
    for (word, place) in words {
        let item = item_of(word)
            .ok_or_else(|| place.fault(format!("expected {expected}, found {}", quoted(word))))?;
        if let Some(first) = places[item].replace(place) {
            return Err(
                place.fault(format!("{} is repeated: it also stands at {first}", quoted(word)))
            );
        }
        items.push(item);
    }
    if let Some(missing) = places.iter().position(Option::is_none) {
        let end = words.last().map_or(Place::Text(1, 1), |word| word.1);
        let name = quoted(&instance.item_name(missing));
        return Err(end.fault(format!(
            "too few items: expected {}, found {}; the first one missing is {name}",
            instance.n(),
            items.len()
        )));
    }
    Ordering::new(&items).ok_or_else(|| Fault::new("this is no ordering"))
}
