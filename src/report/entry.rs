//! An instance in a report: its reference, and what its runs say together.

use super::statistics::mean;
use crate::experiment::record::{InstanceFacts, Record};
use lop_core::Decimal;
use lop_core::internal::Status;
use serde::Serialize;

/// Where a reference comes from, in order of precedence.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    User,
    /// The study's value of 2013, under `--preset paper`.
    Study,
    Proved,
    Catalogue,
    BestFound,
}

impl Source {
    pub fn words(self) -> &'static str {
        match self {
            Self::User => "user's",
            Self::Study => "2013 study",
            Self::Proved => "proved here",
            Self::Catalogue => "catalogue",
            Self::BestFound => "best found here",
        }
    }
}

/// The value that deviations are measured from.
pub type Reference = (Decimal, Source);

/// Chooses it, given the value that a run has `proved` and the `best` that any has found. Under the
/// study's preset, which is `paper`, its values of 2013 are the references.
pub fn reference(
    facts: &InstanceFacts,
    proved: Option<Decimal>,
    best: Option<Decimal>,
    paper: bool,
) -> Option<Reference> {
    let candidates = [
        (facts.user_reference.filter(|&value| value >= facts.initial), Source::User),
        (facts.study_reference.filter(|_| paper), Source::Study),
        (proved, Source::Proved),
        (facts.catalogue, Source::Catalogue),
        (best, Source::BestFound),
    ];
    candidates.into_iter().find_map(|(value, source)| Some((value?, source)))
}

/// A warning for each reference that is above the `bound` of a `method`.
pub fn out_of_reach(
    facts: &InstanceFacts,
    name: &str,
    bound: Option<Decimal>,
    method: &str,
) -> Vec<String> {
    let warning = |(value, whose): (Option<Decimal>, &str)| {
        let (value, bound) = value.zip(bound).filter(|(value, bound)| value > bound)?;
        Some(format!(
            "{name}: {whose} {value} is above the bound {bound} of {method}, so no ordering reaches it"
        ))
    };
    let references =
        [(facts.user_reference, "the given reference"), (facts.catalogue, "the catalogue's value")];
    references.into_iter().filter_map(warning).collect()
}

/// An instance and what all its runs say together.
pub struct Entry<'a> {
    pub profile: &'a InstanceFacts,
    /// Its name, with the start of its digest if another matrix has the same name.
    pub name: String,
    pub reference: Option<Reference>,
    /// The runs with the highest value and with the lowest bound.
    pub best: Option<&'a Record>,
    pub tightest: Option<&'a Record>,
    /// What a run without a solution counts for: a deviation of 100%, or the worst run's if that is more.
    floor: Decimal,
    /// A value reaches the reference if it is within so many percent of it.
    pub target: f64,
}

/// A run, with its instance and the label of its series.
#[derive(Clone, Copy)]
pub struct RunOn<'a> {
    pub entry: &'a Entry<'a>,
    pub series: &'a str,
    pub record: &'a Record,
}

impl<'a> Entry<'a> {
    pub fn new(
        profile: &'a InstanceFacts,
        name: String,
        runs: impl DoubleEndedIterator<Item = &'a Record> + Clone,
        paper: bool,
    ) -> Self {
        let solved = runs.clone().filter(|record| record.run.value.is_some());
        let best = solved.rev().max_by_key(|record| record.run.value);
        let bounded = runs.clone().filter(|record| record.run.bound.is_some());
        let tightest = bounded.min_by_key(|record| record.run.bound);
        let proof = runs.clone().find(|record| record.run.status == Status::Optimal);
        let [proved, found] = [proof, best].map(|record| record?.run.value);
        let reference = reference(profile, proved, found, paper);
        let nothing = reference
            .and_then(|(value, _)| value.checked_sub(Decimal::ZERO - value))
            .unwrap_or(Decimal::ZERO);
        let values = runs.filter_map(|record| record.run.sound_value());
        let floor = values.fold(nothing.min(Decimal::ZERO), Decimal::min);
        Self { profile, name, reference, best, tightest, floor, target: 0.0 }
    }

    /// A value above a bound that another run proved. One of the two runs is wrong.
    pub fn contradiction(&self) -> Option<String> {
        let best = self.best?;
        let tightest = self.tightest?;
        let value = best.run.value?;
        let bound = tightest.run.bound?;
        (value > bound).then(|| {
            format!(
                "{}: {} found the value {value}, above the bound {bound} of {}; one of them is wrong",
                self.name, best.method, tightest.method
            )
        })
    }

    /// The references that a bound has shown to be out of reach.
    pub fn warnings(&self) -> Vec<String> {
        let under = |record: &Record| {
            out_of_reach(self.profile, &self.name, record.run.bound, &record.method)
        };
        self.tightest.map(under).unwrap_or_default()
    }

    /// How far `record` is below the reference, in percent.
    pub fn deviation(&self, record: &Record) -> Option<f64> {
        let (reference, _) = self.reference?;
        reference.percent_above(record.run.value?, reference)
    }

    pub fn counted_value(&self, record: &Record) -> Decimal {
        record.run.sound_value().unwrap_or(self.floor)
    }

    /// The mean deviation of these `runs`, in which one without a solution counts too.
    pub fn mean_deviation(&self, runs: &[&Record]) -> Option<f64> {
        let (reference, _) = self.reference?;
        let applicable = runs.iter().filter(|record| record.run.status != Status::NotApplicable);
        mean(
            applicable
                .filter_map(|run| reference.percent_above(self.counted_value(run), reference)),
        )
    }

    pub fn is_reached_by(&self, value: Decimal) -> bool {
        self.reference.is_some_and(|(reference, _)| {
            let is_near = |percent: f64| self.target > 0.0 && percent <= self.target;
            value >= reference || reference.percent_above(value, reference).is_some_and(is_near)
        })
    }

    /// Whether the run reached the reference.
    pub fn is_hit(&self, record: &Record) -> bool {
        record.run.sound_value().is_some_and(|value| self.is_reached_by(value))
    }

    /// Whether the run has the value that another has proved optimal.
    pub fn is_at_optimum(&self, record: &Record) -> bool {
        let value = record.run.sound_value();
        value.is_some() && value == self.tightest.and_then(|tightest| tightest.run.bound)
    }

    pub fn is_above_catalogue(&self, record: &Record) -> bool {
        self.profile.is_above_catalogue(record.run.value)
    }
}
