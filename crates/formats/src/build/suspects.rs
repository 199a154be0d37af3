//! Names that punctuation has invented: parts of a printed list, ties, and names with their ranks.

use crate::cell::is_number;
use crate::error::quoted;
use foldhash::{HashMap, HashSet};

/// What may join the names of a tie.
const JOINERS: [char; 7] = [',', ';', '=', '|', '/', '&', '+'];
/// What may stand between a name and its rank or score. A mere space does not, as in `Team 2`.
const BEFORE_NUMBER: [&str; 5] = [":", "=", "(", "[", " -"];

/// A name, by its number, with the reason to doubt it.
pub struct Suspect {
    pub name: usize,
    pub why: String,
}

/// One name opens a bracket that it does not close, and another closes one that it did not open.
pub fn split_brackets(names: &[String]) -> Option<Suspect> {
    const OPENING: [char; 3] = ['(', '[', '{'];
    const CLOSING: [char; 3] = [')', ']', '}'];
    let surplus = |name: &str| name.matches(OPENING).count().cmp(&name.matches(CLOSING).count());
    let name = names.iter().position(|name| name.starts_with(OPENING) && surplus(name).is_gt())?;
    let closing = names.iter().find(|name| name.contains(CLOSING) && surplus(name).is_lt())?;
    let why = format!(
        "{} and {} are parts of a list in brackets, and no names. Save the list as CSV or JSON",
        quoted(&names[name]),
        quoted(closing)
    );
    Some(Suspect { name, why })
}

/// A name that only joins others, and meets none of them.
fn joined(
    names: &[String],
    units: impl Iterator<Item = impl Iterator<Item = usize> + Clone>,
) -> Option<Suspect> {
    names.iter().find(|name| name.contains(JOINERS))?;
    let numbers: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let parts_of = |name: &String| -> Option<Vec<usize>> {
        name.contains(JOINERS).then_some(())?;
        name.split(JOINERS).map(|part| numbers.get(part.trim()).copied()).collect()
    };
    let mut parts = Vec::from_iter(names.iter().map(parts_of));
    parts.iter().flatten().next()?;
    for unit in units {
        for name in unit.clone() {
            parts[name].take_if(|parts| unit.clone().any(|other| parts.contains(&other)));
        }
    }
    let name = parts.iter().position(Option::is_some)?;
    let why = format!(
        "{} joins the names of other items, and may be a tie, which a ballot writes as A|B in a \
        cell or A = B in a line",
        quoted(&names[name])
    );
    Some(Suspect { name, why })
}

/// `Oak` of `Oak: 1`, `Oak (1)` or `1. Oak`.
fn unnumbered(name: &str) -> Option<&str> {
    let followed = BEFORE_NUMBER.iter().find_map(|sign| {
        let (stem, number) = name.trim_end_matches([')', ']']).rsplit_once(sign)?;
        is_number(number.trim()).then_some(stem)
    });
    let preceded = || name.split_once(['.', ')', ':', '=']).filter(|(rank, _)| is_number(rank));
    let stem = followed.or_else(|| Some(preceded()?.1))?.trim();
    stem.contains(char::is_alphabetic).then_some(stem)
}

/// Most names are a few stems with various numbers, and no stem meets itself.
fn numbered(
    names: &[String],
    mut units: impl Iterator<Item = impl Iterator<Item = usize>>,
) -> Option<Suspect> {
    let name = names.iter().take(4).position(|name| unnumbered(name).is_some())?;
    let stems = Vec::from_iter(names.iter().map(|name| unnumbered(name)));
    let count = stems.iter().flatten().count();
    let distinct = HashSet::from_iter(stems.iter().flatten()).len();
    let is_once = |unit| {
        let mut seen = HashSet::default();
        Iterator::filter_map(unit, |name: usize| stems[name]).all(|stem| seen.insert(stem))
    };
    let are_numbered = 2 * count > names.len() && 4 * distinct <= 3 * count && units.all(is_once);
    let why = format!(
        "the number in {} and its like may be a rank or a score, and no part of the name. \
        Such numbers need a column for each item",
        quoted(&names[name])
    );
    are_numbered.then_some(Suspect { name, why })
}

/// The first reason to think that not all `names` are items. Each of the `units` holds those that meet.
pub fn find(
    names: &[String],
    units: impl Iterator<Item = impl Iterator<Item = usize> + Clone> + Clone,
) -> Option<Suspect> {
    joined(names, units.clone()).or_else(|| numbered(names, units))
}
