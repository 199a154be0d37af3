//! Tells a row and column of totals from an item.

use super::Block;
use crate::input::options::Mark;
use crate::input::{label, number};

const WORDS: [&str; 16] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "sums",
    "all",
    "summe",
    "gesamt",
    "insgesamt",
    "totale",
    "totaal",
    "totaux",
    "suma",
    "soma",
    "итого",
    "σ",
];

fn words(label: &str) -> Vec<String> {
    label::key(label)
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(String::from)
        .collect()
}

/// Whether a label has a word such as "total" in it.
pub fn is_total_name(label: &str) -> bool {
    words(label).iter().any(|word| WORDS.contains(&word.as_str()))
}

/// Takes totals out of a labelled block. A name alone is not enough, since a firm may be called
/// Total; and the last row and column are totals under any name if they hold the sums.
pub fn leave_out(block: &mut Block, mark: Mark) {
    let Some(labels) = &block.labels else { return };
    let n = labels.len();
    let value = |i: usize, j: usize| {
        number::parse(block.rows[i].cell(block.columns[j]), mark)
            .map_or(0.0, |number| number.0.to_f64())
    };
    let named: Vec<bool> = labels.iter().map(|label| is_total_name(label)).collect();
    let is_total = |at: usize| {
        let others = || (0..n).filter(|&other| other != at && !named[other]);
        // For each other item: what this row and column give, and the sums that totals would give.
        let mut lines = others().flat_map(|item| {
            let sums = [
                others().map(|other| value(other, item)).sum::<f64>(),
                others().map(|other| value(item, other)).sum(),
            ];
            [(value(at, item), sums[0]), (value(item, at), sums[1])]
        });
        let agree = |(given, sum): (f64, f64)| (given - sum).abs() <= 0.005 * sum.abs();
        let corner = value(at, at);
        if !named[at] {
            return n > 3
                && corner != 0.0
                && agree((corner, others().map(|item| value(at, item)).sum()))
                && lines.all(agree);
        }
        let lines: Vec<(f64, f64)> = lines.collect();
        let covers =
            4 * lines.iter().filter(|&&(given, sum)| agree((given, sum)) || given >= sum).count()
                > 3 * lines.len();
        let bare =
            words(&labels[at]).iter().all(|word| WORDS.contains(&word.as_str()) || word == "grand");
        !lines.is_empty()
            && (covers || (bare && (corner != 0.0 || lines.iter().all(|line| line.0 == 0.0))))
    };
    // A table has few totals; a thousand items with such a word in their name are items.
    let suspects: Vec<usize> =
        (0..n).rev().filter(|&at| named[at] || at + 1 == n).take(16).collect();
    let totals: Vec<usize> = suspects.into_iter().filter(|&at| is_total(at)).collect();
    for at in totals {
        block.rows.remove(at);
        block.columns.remove(at);
        let name = block.labels.as_mut().map(|labels| labels.remove(at));
        block.left_out.iter_mut().for_each(|side| side.extend(name.clone()));
    }
}
