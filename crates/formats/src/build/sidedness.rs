//! What it says that some names of a list of arcs stand on one side only.

use crate::cell::label;
use crate::error::quoted;
use foldhash::{HashMap, HashSet};

/// Fewer items than this may well form a graph of two layers.
const TELLING_ITEMS: usize = 4;

/// The sides on which an item stands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Sidedness {
    first: bool,
    second: bool,
}

impl Sidedness {
    pub fn of(n: usize, arcs: &[[u32; 2]]) -> Vec<Self> {
        let mut sides = vec![Self::default(); n];
        for &[from, to] in arcs {
            sides[from as usize].first = true;
            sides[to as usize].second = true;
        }
        sides
    }

    fn is_one_sided(self) -> bool {
        self.first != self.second
    }
}

/// What R's `make.names` makes of a label, as it does of the columns of a table that is then melted.
fn as_r_name(label: &str) -> String {
    let prefix = if label.starts_with(char::is_alphabetic) { "" } else { "X" };
    let legal = label.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '.' });
    prefix.chars().chain(legal).collect()
}

/// The pairs of a first side's name and R's spelling of it on the second side, if no item needs
/// them apart.
pub fn r_spellings(labels: &[String], sides: &[Sidedness]) -> Vec<[usize; 2]> {
    let only = |first: bool| {
        (0..labels.len()).filter(move |&item| sides[item] == Sidedness { first, second: !first })
    };
    let rewritten =
        only(false).filter(|&item| labels[item].contains('.') || labels[item].starts_with('X'));
    let mut by_label: HashMap<&str, usize> = rewritten.map(|item| (&*labels[item], item)).collect();
    let candidates = only(true).take(if by_label.is_empty() { 0 } else { usize::MAX });
    candidates
        .filter_map(|item| Some([item, by_label.remove(&*as_r_name(&labels[item]))?]))
        .collect()
}

/// A doubt about `suspects` that are another item's name with a tag, a bullet, a number or a remark.
pub fn decorated<'a>(
    labels: &[String],
    suspects: impl Iterator<Item = &'a String>,
) -> Option<String> {
    let decorated: Vec<(&String, &str)> =
        suspects.filter_map(|name| Some((name, label::undecorated(name)?))).collect();
    let known: HashSet<&str> = labels
        .iter()
        .take(if decorated.is_empty() { 0 } else { usize::MAX })
        .map(String::as_str)
        .collect();
    let split: Vec<_> = decorated.iter().filter(|(_, bare)| known.contains(bare)).collect();
    let (name, bare) =
        split.first().filter(|_| split.len() > 1 && 10 * split.len() >= labels.len())?;
    Some(format!(
        "{} names, such as {} beside {}, differ from another only by a tag, a number or a remark, which may be no part of them",
        split.len(),
        quoted(name),
        quoted(bare)
    ))
}

/// The signs that the rows were split wrongly, or are no arcs at all.
pub fn doubts(labels: &[String], sides: &[Sidedness]) -> Vec<String> {
    let count = |first: bool| {
        sides.iter().filter(|side| side.is_one_sided() && side.first == first).count()
    };
    let layered = sides.len() >= TELLING_ITEMS
        && count(true).min(count(false)) > 1
        && !sides.iter().any(|side| side.first && side.second);
    let layered = layered.then(|| {
        "no item stands on both sides, so the two columns may hold things of different kinds".into()
    });
    let one_sided =
        labels.iter().zip(sides).filter(|(_, side)| side.is_one_sided()).map(|(name, _)| name);
    let arrow = labels
        .iter()
        .find(|name| name.contains(['>', '<', '→']) && !name.contains(char::is_alphanumeric));
    let arrow = arrow.map(|name| format!("the arrow {} is taken for an item", quoted(name)));
    decorated(labels, one_sided).into_iter().chain(layered).chain(arrow).collect()
}
