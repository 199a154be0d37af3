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

/// An instance and what all its runs say together.
pub struct Entry<'a> {
    pub profile: &'a InstanceFacts,
    /// Its name, with the start of its digest if another matrix has the same name.
    pub name: String,
    pub reference: Option<(Decimal, Source)>,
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
    /// Under the study's preset, which is `paper`, its values of 2013 are the references.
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
        let candidates = [
            (profile.user_reference.filter(|&value| value >= profile.initial), Source::User),
            (profile.study_reference.filter(|_| paper), Source::Study),
            (proof.and_then(|record| record.run.value), Source::Proved),
            (profile.catalogue, Source::Catalogue),
            (best.and_then(|record| record.run.value), Source::BestFound),
        ];
        let reference = candidates.into_iter().find_map(|(value, source)| Some((value?, source)));
        let nothing = reference
            .and_then(|(value, _)| value.checked_sub(Decimal::ZERO - value))
            .unwrap_or(Decimal::ZERO);
        let values = runs.filter_map(|record| record.run.sound_value());
        let floor = values.fold(nothing.min(Decimal::ZERO), Decimal::min);
        Self { profile, name, reference, best, tightest, floor, target: 0.0 }
    }

    /// The `records` of this instance, each under the name of its method.
    pub fn runs(&'a self, records: &'a [Record]) -> Vec<RunOn<'a>> {
        records.iter().map(|record| RunOn { entry: self, series: &record.method, record }).collect()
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
        let unreachable = |(value, whose): (Option<Decimal>, &str)| {
            let tightest = self.tightest?;
            let (value, bound) =
                value.zip(tightest.run.bound).filter(|(value, bound)| value > bound)?;
            Some(format!(
                "{}: {whose} {value} is above the bound {bound} of {}, so no ordering reaches it",
                self.name, tightest.method
            ))
        };
        let references = [
            (self.profile.user_reference, "the given reference"),
            (self.profile.catalogue, "the catalogue's value"),
        ];
        references.into_iter().filter_map(unreachable).collect()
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
        self.profile.catalogue.is_some() && record.run.value > self.profile.catalogue
    }
}
