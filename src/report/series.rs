//! The runs of one method under one set of settings.

use super::entry::Entry;
use crate::experiment::methods::{GIVEN, Method, Size};
use crate::experiment::record::{Purpose, Record};
use crate::experiment::settings::{Settings, Solver};
use lop_core::internal::{Status, natural_key};
use std::borrow::Cow;

/// A method under one set of settings.
pub struct Series<'a> {
    /// The method's name, with what tells it from other series of that method.
    pub label: String,
    pub method: &'a str,
    /// What the report calls the method.
    pub name: String,
    pub settings: Cow<'a, Settings>,
    pub purpose: &'a Purpose,
    /// The runs on each instance, in the order of their seeds.
    pub runs: Vec<Vec<&'a Record>>,
}

impl<'a> Series<'a> {
    pub fn all(&self) -> impl Iterator<Item = &'a Record> + Clone {
        self.runs.iter().flatten().copied()
    }

    /// Its runs on the instances that it suits.
    pub fn applicable(&self) -> impl Iterator<Item = &'a Record> + Clone {
        self.all().filter(|record| record.run.status != Status::NotApplicable)
    }

    /// Whether it has a run on the instance in this `row`, and applies to it.
    pub fn has_run(&self, row: usize) -> bool {
        self.runs[row].iter().any(|record| record.run.status != Status::NotApplicable)
    }

    /// False if it was refused on an instance, or left out there as a baseline that does not suit.
    pub fn suits(&self, entries: &[Entry], row: usize) -> bool {
        let size = Size { n: entries[row].profile.n, is_drawing: false };
        self.has_run(row) || self.runs[row].is_empty() && !self.settings.solver.is_left_out_on(size)
    }

    pub fn suits_all(&self, entries: &[Entry]) -> bool {
        (0..entries.len()).all(|row| self.suits(entries, row))
    }

    /// Whether each of its runs on these instances had a solution.
    pub fn is_whole_on(&self, rows: impl IntoIterator<Item = usize>) -> bool {
        let mut runs = rows.into_iter().flat_map(|row| &self.runs[row]).map(|record| &record.run);
        runs.all(|run| run.status == Status::NotApplicable || run.sound_value().is_some())
    }
}

pub fn is_sweep(purpose: &Purpose) -> bool {
    matches!(purpose, Purpose::Sweep(_))
}

/// A given ordering first, then the built-in methods, their variants and the user's; within a method by limit.
pub fn series_key(series: &Series) -> impl PartialOrd {
    let external = matches!(series.settings.solver, Solver::External(_));
    let is_variant = Method::place(series.method).is_none() && series.method != GIVEN;
    let point = if let Purpose::Sweep(setting) = series.purpose {
        Some((&setting.parameter, series.method, setting.value))
    } else {
        None
    };
    (
        point,
        external,
        is_variant,
        Method::place(series.method),
        natural_key(series.method),
        series.settings.time,
        series.settings.time_per_item,
        series.settings.generations,
        series.settings.threads,
        series.all().map(|record| record.origin.started.clone()).min(),
    )
}

/// Tells the series of one method apart by their limits, their threads, their builds, or failing that a number.
pub fn label(series: &mut [Series]) {
    for family in series.chunk_by_mut(|a, b| {
        a.method == b.method && a.purpose == b.purpose
            || a.method == b.method && !is_sweep(a.purpose) && !is_sweep(b.purpose)
    }) {
        let traits: [fn(&Settings) -> String; 4] = [
            |settings| settings.redone.map_or(String::new(), |redo| format!("before redo {redo}")),
            Settings::limits,
            |settings| super::document::counted(settings.threads, "thread"),
            |settings| {
                format!(
                    "build {}",
                    settings.build().and_then(|build| build.get(..6)).unwrap_or("unknown")
                )
            },
        ];
        let telling: Vec<_> = traits
            .into_iter()
            .filter(|of| {
                family.iter().any(|series| of(&series.settings) != of(&family[0].settings))
            })
            .collect();
        let tags: Vec<Vec<String>> = family
            .iter()
            .map(|series| {
                telling
                    .iter()
                    .map(|of| of(&series.settings))
                    .filter(|tag| !tag.is_empty())
                    .collect()
            })
            .collect();
        for (at, series) in family.iter_mut().enumerate() {
            let mut tag = tags[at].clone();
            if tags.iter().filter(|other| **other == tag).count() > 1 {
                tag.push(format!("variant {}", at + 1));
            }
            if !tag.is_empty() {
                series.label = format!("{} ({})", series.method, tag.join(", "));
            }
        }
    }
}
