//! Runs arranged by instance and method, with each instance's reference.

use super::entry::{Entry, RunOn};
use super::statistics::{exact_mean, mean};
use crate::experiment::catalogue::STUDY;
use crate::experiment::methods::{GIVEN, Method, Size};
use crate::experiment::record::{Profile, Purpose, Record};
use crate::experiment::settings::{Settings, Solver};
use lop_core::internal::{Status, natural_key};
use num_rational::BigRational;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A method under one set of settings.
pub struct Series<'a> {
    /// The method's name, with what tells it from other series of that method.
    pub label: String,
    pub method: &'a str,
    pub settings: &'a Settings,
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

    /// False if it was refused on one of the `entries`, or left out there as a baseline that does not suit.
    pub fn suits_all(&self, entries: &[Entry]) -> bool {
        let is_left_out = |(entry, runs): (&Entry, &Vec<&Record>)| {
            runs.is_empty()
                && self
                    .settings
                    .solver
                    .is_left_out_on(Size { n: entry.profile.n, is_drawing: false })
        };
        self.applicable().count() == self.all().count()
            && !entries.iter().zip(&self.runs).any(is_left_out)
    }

    pub fn mean_value(&self, row: usize) -> Option<BigRational> {
        exact_mean(self.runs[row].iter().filter_map(|record| record.run.value))
    }
}

pub struct Results<'a> {
    pub entries: Vec<Entry<'a>>,
    pub series: Vec<Series<'a>>,
    /// The study's references and table numbers apply.
    pub paper: bool,
    /// Runs of the plan that have not been made.
    pub missing: usize,
}

impl<'a> Results<'a> {
    /// `planned` instances come first and in their order, even without a run.
    pub fn new(planned: impl IntoIterator<Item = &'a Profile>, records: &'a [Record]) -> Self {
        let key = |profile: &'a Profile| (&profile.digest, &profile.name);
        let paper =
            !records.is_empty() && records.iter().all(|record| record.purpose == Purpose::Paper);
        let mut profiles: Vec<&Profile> = planned.into_iter().collect();
        let mut rows: HashMap<_, usize> =
            profiles.iter().map(|&profile| key(profile)).zip(0..).collect();
        // Of several accounts of one instance, the latest holds.
        let mut latest: HashMap<_, &Record> = HashMap::new();
        for record in records.iter().filter(|record| !rows.contains_key(&key(&record.instance))) {
            let known = latest.entry(key(&record.instance)).or_insert(record);
            *known = if record.origin.started > known.origin.started { record } else { known };
        }
        let mut others: Vec<&Profile> =
            latest.into_values().map(|record| &record.instance).collect();
        others.sort_by_cached_key(|profile| {
            let in_study = STUDY
                .iter()
                .position(|&(_, reference)| profile.study_reference == Some(reference.into()));
            let apart = in_study.filter(|_| {
                paper
                    || rows.is_empty()
                        && records.iter().all(|record| record.instance.study_reference.is_some())
            });
            (apart, profile.family.clone(), natural_key(&profile.name), profile.digest.clone())
        });
        rows.extend(others.iter().map(|&profile| key(profile)).zip(profiles.len()..));
        profiles.extend(others);

        let mut series: Vec<Series> = Vec::new();
        for record in records {
            let same = |series: &Series| {
                series.method == record.method
                    && *series.settings == record.settings
                    && (*series.purpose == record.purpose
                        || !is_sweep(series.purpose) && !is_sweep(&record.purpose))
            };
            let at = series.iter().position(same).unwrap_or_else(|| {
                let runs = vec![Vec::new(); profiles.len()];
                series.push(Series {
                    label: record.method.clone(),
                    method: &record.method,
                    settings: &record.settings,
                    purpose: &record.purpose,
                    runs,
                });
                series.len() - 1
            });
            series[at].runs[rows[&key(&record.instance)]].push(record);
        }
        for runs in series.iter_mut().flat_map(|series| &mut series.runs) {
            // A run that is in several folders counts once: finished before not, then the latest.
            runs.sort_by(|a, b| {
                (a.seed, b.run.is_finished(), &b.origin.started).cmp(&(
                    b.seed,
                    a.run.is_finished(),
                    &a.origin.started,
                ))
            });
            runs.dedup_by_key(|record| record.seed);
        }
        series.sort_by(|a, b| {
            series_key(a).partial_cmp(&series_key(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        label(&mut series);

        let mut namesakes = HashMap::new();
        profiles.iter().for_each(|profile| *namesakes.entry(&profile.name).or_insert(0) += 1);
        let entry = |(row, &profile): (usize, &&'a Profile)| {
            let runs = series.iter().flat_map(|series| &series.runs[row]).copied();
            let digest = profile.digest.get(..6).filter(|_| namesakes[&profile.name] > 1);
            let name = digest.map_or_else(
                || profile.name.clone(),
                |digest| format!("{} ({digest})", profile.name),
            );
            Entry::new(profile, name, runs, paper)
        };
        Self {
            entries: profiles.iter().enumerate().map(entry).collect(),
            series,
            paper,
            missing: 0,
        }
    }

    /// Every run, by instance, method and seed.
    pub fn runs(&self) -> impl Iterator<Item = RunOn<'_>> {
        let of = move |(row, entry)| {
            self.series.iter().flat_map(move |series: &Series<'a>| {
                let runs: &Vec<&'a Record> = &series.runs[row];
                runs.iter().map(move |&record| RunOn { entry, series: &series.label, record })
            })
        };
        self.entries.iter().enumerate().flat_map(of)
    }

    /// The series that are no points of a sweep.
    pub fn methods(&self) -> Vec<&Series<'a>> {
        self.series.iter().filter(|series| !is_sweep(series.purpose)).collect()
    }

    /// The rows of each family's instances.
    pub fn families(&self) -> BTreeMap<&'a str, Vec<usize>> {
        let mut families: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (row, entry) in self.entries.iter().enumerate() {
            families.entry(entry.profile.family.as_str()).or_default().push(row);
        }
        families
    }

    /// The mean over these instances of the mean deviation on each.
    pub fn mean_deviation(
        &self,
        series: &Series,
        rows: impl IntoIterator<Item = usize>,
    ) -> Option<f64> {
        let on = |row: usize| {
            mean(series.runs[row].iter().filter_map(|record| self.entries[row].deviation(record)))
        };
        mean(rows.into_iter().filter_map(on))
    }

    /// Values above a bound that another run proved. One of the two runs is wrong.
    pub fn contradictions(&self) -> Vec<String> {
        self.entries.iter().filter_map(Entry::contradiction).collect()
    }

    /// What makes the figures less comparable than they look.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> = self.entries.iter().flat_map(Entry::warnings).collect();
        let methods = self.methods();
        let mut mixed =
            |what: &str, kinds: BTreeSet<String>| {
                warnings.extend((kinds.len() > 1).then(|| {
                    format!("these runs mix {what}: {}", Vec::from_iter(kinds).join("; "))
                }));
            };
        let machines: BTreeSet<_> = self.runs().map(|run| &run.record.origin.machine).collect();
        mixed("machines", machines.iter().map(ToString::to_string).collect());
        let versions: BTreeSet<_> = self.runs().map(|run| &run.record.origin.version).collect();
        mixed("versions", versions.into_iter().cloned().collect());
        mixed(
            "time limits",
            methods
                .iter()
                .filter_map(|series| series.settings.time)
                .map(|time| format!("{time} s"))
                .collect(),
        );
        let iterating = methods.iter().filter(|series| series.settings.solver.iterates());
        mixed(
            "generation limits",
            iterating
                .map(|series| {
                    series.settings.generations.map_or("none".into(), |count| count.to_string())
                })
                .collect(),
        );
        mixed(
            "thread limits",
            methods.iter().map(|series| series.settings.threads.to_string()).collect(),
        );
        warnings
    }
}

fn is_sweep(purpose: &Purpose) -> bool {
    matches!(purpose, Purpose::Sweep(_))
}

/// A given ordering first, then the built-in methods, their variants and the user's; within a method by limit.
fn series_key(series: &Series) -> impl PartialOrd {
    let external = matches!(series.settings.solver, Solver::External(_));
    let is_variant = Method::place(series.method).is_none() && series.method != GIVEN;
    let point = if let Purpose::Sweep(setting) = series.purpose {
        Some((&setting.parameter, setting.value))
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
        series.settings.generations,
        series.settings.threads,
    )
}

/// Tells the series of one method apart by their limits, their threads, or failing that a number.
fn label(series: &mut [Series]) {
    for family in series.chunk_by_mut(|a, b| {
        a.method == b.method && a.purpose == b.purpose
            || a.method == b.method && !is_sweep(a.purpose) && !is_sweep(b.purpose)
    }) {
        let traits: [fn(&Settings) -> String; 2] =
            [Settings::limits, |settings| super::document::counted(settings.threads, "thread")];
        let telling: Vec<_> = traits
            .into_iter()
            .filter(|of| family.iter().any(|series| of(series.settings) != of(family[0].settings)))
            .collect();
        let tags: Vec<Vec<String>> = family
            .iter()
            .map(|series| telling.iter().map(|of| of(series.settings)).collect())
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
