//! Which column of a table is the same item as which row, by their labels.

use super::{label, number, words};
use foldhash::HashMap;

/// Labels with at least this share of letters in common are spellings of one name.
const SIMILAR: f64 = 0.75;
/// The same between two rows that are matched, where the place itself is evidence.
const SIMILAR_IN_PLACE: f64 = 0.5;
/// Where so many labels agree to each that does not, the place alone is evidence enough.
const ANCHORS_TO_A_GAP: usize = 9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    pub row: usize,
    pub column: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Pairing {
    /// The pairs, in the order of the rows.
    pub pairs: Vec<Pair>,
    /// One of the pairs that agree only without a prefix or a name beside their code.
    pub by_stem: Option<Pair>,
    /// The pairs whose labels differ, and that stand in the same place.
    pub by_place: Vec<Pair>,
}

/// A part of a label by which it may match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stem {
    Whole,
    /// `A01` of `CPA_A01`.
    AfterSeparator,
    /// `01` of `D01`.
    FromDigit,
    /// `01` of `01 Farming`.
    FirstWord,
    /// `Farming` of `01 Farming`.
    AfterFirstWord,
}

impl Stem {
    const ALL: [Self; 5] =
        [Self::Whole, Self::AfterSeparator, Self::FromDigit, Self::FirstWord, Self::AfterFirstWord];

    /// The prefix that all labels of a side must share, and the stem.
    fn split(self, label: &str) -> Option<(&str, &str)> {
        let coded = || {
            label
                .split_once(' ')
                .filter(|(code, _)| code.len() == 1 || code.contains(char::is_numeric))
        };
        match self {
            Self::Whole => Some(("", label)),
            Self::AfterSeparator => label.split_once(['_', '.', ':', ' ']),
            Self::FromDigit => {
                Some(label.split_at(label.find(char::is_numeric).filter(|&at| at > 0)?))
            }
            Self::FirstWord => coded().map(|(code, _)| ("", code)),
            Self::AfterFirstWord => coded().map(|(_, name)| ("", name)),
        }
    }

    /// The stems of the labels that have the most usual prefix, and nothing for the others.
    fn keys(self, labels: &[String]) -> Vec<String> {
        let parts = || labels.iter().map(|label| self.split(label));
        let mut counts = HashMap::default();
        parts().flatten().for_each(|(prefix, _)| *counts.entry(prefix).or_insert(0) += 1);
        let usual =
            parts().flatten().map(|(prefix, _)| prefix).rev().max_by_key(|prefix| counts[prefix]);
        let key = |part: Option<(&str, &str)>| match part {
            Some((prefix, stem)) if Some(prefix) == usual => label::loose_key(stem),
            _ => String::new(),
        };
        parts().map(key).collect()
    }
}

/// Adds the pairs of rows and columns that are still single and have the same key.
fn pair_up(pairs: &mut Vec<Pair>, rows: &[String], columns: &[String]) {
    let mut row_taken = vec![false; rows.len()];
    let mut column_taken = vec![false; columns.len()];
    pairs.iter().for_each(|pair| (row_taken[pair.row], column_taken[pair.column]) = (true, true));
    let single =
        (0..columns.len()).rev().filter(|&at| !column_taken[at] && !columns[at].is_empty());
    let mut by_key: HashMap<&str, usize> = single.map(|at| (&*columns[at], at)).collect();
    // The second of two equal labels is no new item.
    pairs.iter().for_each(|pair| _ = by_key.remove(&*columns[pair.column]));
    for row in (0..rows.len()).filter(|&row| !row_taken[row]) {
        pairs.extend(by_key.remove(&*rows[row]).map(|column| Pair { row, column }));
    }
}

fn similarity(row: &str, column: &str) -> f64 {
    let [row, column] =
        [row, column].map(|label| label::loose_key(label).chars().take(200).collect::<String>());
    let abbreviates =
        row.len().min(column.len()) >= 4 && (row.starts_with(&column) || column.starts_with(&row));
    if abbreviates { 1.0 } else { strsim::normalized_damerau_levenshtein(&row, &column) }
}

/// Whether two labels are codes of different series, as `V001` and `T001` are.
fn are_other_codes(row: &str, column: &str) -> bool {
    let [row, column] = [row, column]
        .map(|label| label.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase());
    row.len() == 1 && column.len() == 1 && row != column
}

/// Whether two labels look like spellings of one item's name.
pub fn nearly_agree(row: &str, column: &str) -> bool {
    let digits = |label: &str| label.chars().filter(|c| c.is_numeric()).collect::<String>();
    !row.is_empty()
        && digits(row) == digits(column)
        && similarity(row, column) >= SIMILAR
        && !are_other_codes(row, column)
        && !words::is_margin(row)
        && !words::is_margin(column)
}

impl Pairing {
    /// Pairs the labels that agree as they stand, as a program would rewrite them, or by a stem.
    pub fn by_name(rows: &[String], columns: &[String]) -> Self {
        let mut pairing = Self::default();
        let present = |labels: &[String]| labels.iter().filter(|label| !label.is_empty()).count();
        let most = present(rows).min(present(columns));
        for key in [label::exact_key, label::key, label::loose_key] {
            if pairing.pairs.len() < most {
                let keys =
                    |labels: &[String]| labels.iter().map(|label| key(label)).collect::<Vec<_>>();
                pair_up(&mut pairing.pairs, &keys(rows), &keys(columns));
            }
        }
        let worded = |labels: &[String]| {
            labels.iter().any(|label| !label.is_empty() && !number::is_value(label))
        };
        if 2 * pairing.pairs.len() < most && (worded(rows) || worded(columns)) {
            pairing.add_stems(rows, columns);
        }
        pairing.pairs.sort_unstable();
        pairing
    }

    fn add_stems(&mut self, rows: &[String], columns: &[String]) {
        let known = self.pairs.clone();
        let column_keys = Stem::ALL.map(|stem| stem.keys(columns));
        for row_keys in Stem::ALL.map(|stem| stem.keys(rows)) {
            for column_keys in &column_keys {
                let mut pairs = known.clone();
                pair_up(&mut pairs, &row_keys, column_keys);
                if pairs.len() > self.pairs.len().max(known.len() + 1) {
                    (self.by_stem, self.pairs) = (Some(pairs[known.len()]), pairs);
                }
            }
        }
    }

    /// Pairs the single rows and columns that stand in the same place beside pairs, as misspelt
    /// names do.
    pub fn mend(&mut self, rows: &[String], columns: &[String]) {
        let mut taken = vec![false; columns.len()];
        self.pairs.iter().for_each(|pair| taken[pair.column] = true);
        let free = |pair: &Pair| {
            !taken[pair.column] && !rows[pair.row].is_empty() && !columns[pair.column].is_empty()
        };
        let after =
            |pair: Pair, step: usize| Pair { row: pair.row + step, column: pair.column + step };
        let mut gaps = Vec::new();
        for ends in self.pairs.windows(2) {
            let length = ends[1].row - ends[0].row;
            if after(ends[0], length) == ends[1] {
                gaps.extend((1..length).map(|step| after(ends[0], step)).filter(free));
            }
        }
        if gaps.len() > self.pairs.len() {
            return;
        }
        if self.pairs.len() < ANCHORS_TO_A_GAP * gaps.len() {
            gaps.retain(|pair| {
                similarity(&rows[pair.row], &columns[pair.column]) >= SIMILAR_IN_PLACE
            });
        }
        let mut row_taken = vec![false; rows.len()];
        self.pairs.iter().for_each(|pair| row_taken[pair.row] = true);
        let fits = |pair: &Pair| {
            free(pair)
                && !row_taken[pair.row]
                && nearly_agree(&rows[pair.row], &columns[pair.column])
        };
        for &pair in &self.pairs {
            let before = (1..=pair.row.min(pair.column))
                .map(|step| Pair { row: pair.row - step, column: pair.column - step });
            let behind = (1..(rows.len() - pair.row).min(columns.len() - pair.column))
                .map(|step| after(pair, step));
            gaps.extend(before.take_while(fits).chain(behind.take_while(fits)));
        }
        for pair in gaps {
            if !taken[pair.column] && !row_taken[pair.row] {
                (taken[pair.column], row_taken[pair.row]) = (true, true);
                self.by_place.push(pair);
            }
        }
        self.pairs.extend(&self.by_place);
        self.pairs.sort_unstable();
    }

    /// Whether some pair's labels are not the same name.
    pub fn labels_differ(&self) -> bool {
        self.by_stem.is_some() || !self.by_place.is_empty()
    }
}
