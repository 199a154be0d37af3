//! Best known values of the 685 LOLIB instances and the 175 EXIOBASE tables, each with its source,
//! and the references of the 2013 study.
//!
//! Mirrors rename files and reuse names, so an instance is known by its size, its sum above the
//! diagonal and its sum off the diagonal. Only rows without those sums match by name.

use lop_core::Instance;
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// The study's instances, with the best values known in 2013.
pub const STUDY: [(&str, i64); 11] = [
    ("N-t65l11xx", 16719),
    ("N-p50-09", 43711),
    ("N-tiw56n54", 91554),
    ("N-t1d100.01", 106_852),
    ("N-atp111", 1495),
    ("N-t1d150.11", 234_157),
    ("N-t2d150.02", 73624),
    ("N-atp163", 2073),
    ("N-t2d200.14", 144_384),
    ("N-t1d500.25", 2_405_718),
    ("N-t1d500.7", 2_400_739),
];

/// Where a best known value comes from.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Publication {
    /// All values in records of version 0.3.0 and earlier are from here.
    #[default]
    Lugo2022,
    Lugo2024,
    Exiobase2026,
    Ours,
}

impl Publication {
    pub fn citation(self) -> &'static str {
        match self {
            Self::Lugo2022 => {
                "Lugo, L., Segura, C. and Miranda, G. (2022). A diversity-aware memetic algorithm for the linear ordering problem. Memetic Computing 14."
            }
            Self::Lugo2024 => "Lugo, L., Segura, C. and Miranda, G. (2024). arXiv 2405.08285.",
            Self::Exiobase2026 => {
                "Linear Ordering Problem: Time for a Change (2026). arXiv 2605.31051."
            }
            Self::Ours => "lop-compare, reports/records/, which holds the orderings.",
        }
    }
}

#[derive(Debug, PartialEq, Eq, Deserialize)]
pub struct Entry {
    pub family: String,
    pub name: String,
    pub n: usize,
    pub best_known: i64,
    pub initial: Option<i64>,
    total: Option<i64>,
    /// Its source, or a run of this program, has proved the value optimal.
    pub optimal: bool,
    pub source: Publication,
}

static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let rows =
        csv::Reader::from_reader(include_str!("best-known.csv").as_bytes()).into_deserialize();
    rows.flatten().collect()
});

impl Entry {
    /// Its place in the study's tables, and its reference there.
    pub fn in_study(&self) -> Option<(usize, i64)> {
        STUDY.iter().position(|(name, _)| *name == self.name).map(|place| (place, STUDY[place].1))
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Lookup {
    Known(&'static Entry),
    /// The name is this entry's, but the numbers are not.
    Namesake(&'static Entry),
    Unknown,
}

impl Lookup {
    pub fn entry(&self) -> Option<&'static Entry> {
        if let Self::Known(entry) = self { Some(entry) } else { None }
    }

    /// The warning for an instance with this `name`, if it is a namesake.
    pub fn warning(&self, name: &str) -> Option<String> {
        let Self::Namesake(entry) = self else { return None };
        Some(format!(
            "{name} has the name of the catalogue's {} but other numbers, so it gets no catalogue value",
            entry.name
        ))
    }
}

/// A name without what mirrors add or drop: the prefix, an extension, a leading zero.
pub fn bare_name(name: &str) -> String {
    let lower = name.to_lowercase();
    let stem = lower
        .rsplit_once('.')
        .filter(|(_, extension)| extension.chars().all(|c| c.is_ascii_alphabetic()))
        .map_or(&*lower, |(stem, _)| stem);
    stem.strip_prefix("n-").unwrap_or(stem).replace(".0", ".")
}

pub fn look_up(name: &str, instance: &Instance) -> Lookup {
    let sums = (instance.decimals() == 0).then(|| (instance.initial(), instance.total()));
    let same_size = |entry: &Entry| entry.n == instance.n() && sums.is_some();
    if let Some(entry) =
        ENTRIES.iter().find(|entry| same_size(entry) && entry.initial.zip(entry.total) == sums)
    {
        return Lookup::Known(entry);
    }
    let bare = bare_name(name);
    match ENTRIES.iter().find(|entry| bare_name(&entry.name) == bare) {
        Some(entry) if entry.initial.is_none() && same_size(entry) => Lookup::Known(entry),
        Some(entry) => Lookup::Namesake(entry),
        None => Lookup::Unknown,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_sums(n: usize, initial: i64, total: i64) -> Instance {
        let mut weights = vec![0; n * n];
        (weights[1], weights[n]) = (initial, total - initial);
        Instance::new(n, weights).unwrap()
    }

    #[test]
    fn content_decides_and_a_name_only_where_there_are_no_sums() {
        assert_eq!(ENTRIES.len(), 685 + 175);
        assert_eq!(ENTRIES.iter().filter(|entry| entry.initial.is_none()).count(), 47);
        let named = |name: &str| ENTRIES.iter().find(|entry| entry.name == name).unwrap();
        assert_eq!(
            look_up("anything", &with_sums(50, 60222, 244_250)),
            Lookup::Known(named("N-be75eec"))
        );
        assert_eq!(
            look_up("be75eec.mat", &with_sums(50, 60222, 244_251)),
            Lookup::Namesake(named("N-be75eec"))
        );
        assert_eq!(
            look_up("t1d500.07", &with_sums(500, 1, 2)),
            Lookup::Namesake(named("N-t1d500.7"))
        );
        assert_eq!(
            look_up("be75eec_1000", &with_sums(1000, 1, 2)),
            Lookup::Known(named("N-be75eec_1000"))
        );
        assert_eq!(
            look_up("be75eec_1000", &with_sums(999, 1, 2)),
            Lookup::Namesake(named("N-be75eec_1000"))
        );
        assert_eq!(look_up("mine", &with_sums(50, 1, 2)), Lookup::Unknown);
    }

    #[test]
    fn three_references_of_the_study_have_been_beaten() {
        let beaten = ENTRIES
            .iter()
            .filter(|entry| entry.in_study().is_some_and(|(_, then)| then != entry.best_known));
        let mut values: Vec<i64> = beaten.map(|entry| entry.best_known).collect();
        values.sort();
        assert_eq!(values, [2075, 2_402_100, 2_407_443]);
        assert_eq!(ENTRIES.iter().filter_map(Entry::in_study).count(), 11);
    }
}
