//! Runs arranged by instance and method, with each instance's reference.

use super::document::counted;
use super::entry::{Entry, RunOn};
use super::series::{Series, is_sweep, label, series_key};
use super::statistics::mean;
use super::terms;
use crate::experiment::catalogue::STUDY;
use crate::experiment::record::{InstanceFacts, Purpose, Record};
use lop_core::internal::natural_key;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

pub struct Results<'a> {
    pub entries: Vec<Entry<'a>>,
    pub series: Vec<Series<'a>>,
    /// The study's references and table numbers apply.
    pub paper: bool,
    /// Runs of the plan that have not been made.
    pub missing: usize,
    /// The label of the series that each other one is tested against.
    pub control: Option<String>,
    /// The rows that statistics count: of the copies of one matrix, only that with the most runs.
    pub distinct: Vec<usize>,
    /// What the command that shows them has warned of.
    pub notices: Vec<String>,
}

impl<'a> Results<'a> {
    /// `planned` instances come first and in their order, even without a run.
    pub fn new(
        planned: impl IntoIterator<Item = &'a InstanceFacts>,
        records: impl IntoIterator<Item = &'a Record>,
    ) -> Self {
        let records: Vec<&Record> = records.into_iter().collect();
        let key = |profile: &'a InstanceFacts| (&profile.digest, &profile.name);
        let paper =
            !records.is_empty() && records.iter().all(|record| record.purpose == Purpose::Paper);
        let mut profiles: Vec<&InstanceFacts> = planned.into_iter().collect();
        let mut rows: HashMap<_, usize> =
            profiles.iter().map(|&profile| key(profile)).zip(0..).collect();
        // Of several accounts of one instance, the latest holds.
        let mut latest: HashMap<_, &Record> = HashMap::new();
        for &record in records.iter().filter(|record| !rows.contains_key(&key(&record.instance))) {
            let known = latest.entry(key(&record.instance)).or_insert(record);
            *known = if record.origin.started > known.origin.started { record } else { known };
        }
        let mut others: Vec<&InstanceFacts> =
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
            let settings = record.settings.of_series();
            let same = |series: &Series| {
                series.method == record.method
                    && series.settings == settings
                    && (*series.purpose == record.purpose
                        || !is_sweep(series.purpose) && !is_sweep(&record.purpose))
            };
            let at = series.iter().position(same).unwrap_or_else(|| {
                let runs = vec![Vec::new(); profiles.len()];
                series.push(Series {
                    label: record.method.clone(),
                    method: &record.method,
                    name: record.method.clone(),
                    settings,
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
        let entry = |(row, &profile): (usize, &&'a InstanceFacts)| {
            let runs = series.iter().flat_map(|series| &series.runs[row]).copied();
            let digest = profile.digest.get(..6).filter(|_| namesakes[&profile.name] > 1);
            let name = digest.map_or_else(
                || profile.name.clone(),
                |digest| format!("{} ({digest})", profile.name),
            );
            Entry::new(profile, name, runs, paper)
        };
        let mut copies: HashMap<&str, usize> = HashMap::new();
        let runs = |row: usize| series.iter().map(|series| series.runs[row].len()).sum::<usize>();
        for (row, profile) in profiles.iter().enumerate() {
            let known = copies.entry(&profile.digest).or_insert(row);
            *known = if runs(row) > runs(*known) { row } else { *known };
        }
        let counts =
            |&row: &usize| profiles[row].digest.is_empty() || copies[&*profiles[row].digest] == row;
        Self {
            distinct: (0..profiles.len()).filter(counts).collect(),
            notices: Vec::new(),
            entries: profiles.iter().enumerate().map(entry).collect(),
            series,
            paper,
            missing: 0,
            control: None,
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
        for &row in &self.distinct {
            families.entry(self.entries[row].profile.family.as_str()).or_default().push(row);
        }
        families
    }

    /// Those of the `rows` that every method has run on, apart from the methods that do not suit
    /// them all. Means that stand side by side cover these.
    pub fn shared(&self, rows: &[usize]) -> Vec<usize> {
        let mut rivals = self.methods();
        rivals.retain(|series| {
            rows.iter().all(|&row| series.suits(&self.entries, row))
                && rows.iter().any(|&row| series.has_run(row))
        });
        rows.iter()
            .copied()
            .filter(|&row| rivals.iter().all(|series| series.has_run(row)))
            .collect()
    }

    /// The mean over these instances of the mean deviation on each, if `series` has run on them all.
    pub fn mean_deviation(&self, series: &Series, rows: &[usize]) -> Option<f64> {
        let on = |&row: &usize| self.entries[row].mean_deviation(&series.runs[row]);
        mean(rows.iter().filter_map(on)).filter(|_| rows.iter().all(|&row| series.has_run(row)))
    }

    /// Values above a bound that another run proved. One of the two runs is wrong.
    pub fn contradictions(&self) -> Vec<String> {
        self.entries.iter().filter_map(Entry::contradiction).collect()
    }

    /// What the commands and the readers have warned of, each once.
    pub fn remarks(&self) -> Vec<String> {
        let of_commands = self.runs().flat_map(|run| &run.record.origin.warnings);
        let of_readers = self.entries.iter().flat_map(|entry| &entry.profile.warnings);
        let mut seen = HashSet::new();
        let all = self.notices.iter().chain(of_commands).chain(of_readers);
        all.filter(|warning| seen.insert(*warning)).cloned().collect()
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.cautions(), self.remarks()].concat()
    }

    /// What makes the figures less comparable than they look.
    pub fn cautions(&self) -> Vec<String> {
        let mut warnings: Vec<String> = self.entries.iter().flat_map(Entry::warnings).collect();
        let copies = Vec::from_iter(
            (0..self.entries.len()).filter(|row| self.distinct.binary_search(row).is_err()),
        );
        if let Some(&first) = copies.first() {
            warnings.push(format!(
                "the statistics leave out {} with the weights of another, such as {}",
                counted(copies.len(), "instance"),
                self.entries[first].name
            ));
        }
        let methods = self.methods();
        warnings.extend(methods.iter().filter_map(|series| terms::overreach(series)));
        for family in methods.chunk_by(|a, b| a.method == b.method) {
            let builds: BTreeSet<_> =
                family.iter().filter_map(|series| series.settings.build()).collect();
            let commands = || {
                family.iter().filter_map(|series| Some(&series.settings.solver.external()?.command))
            };
            if builds.len() > commands().collect::<BTreeSet<_>>().len() {
                warnings.push(format!("the program of {} has changed between runs, so each build is a series of its own", family[0].name));
            }
        }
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
            methods.iter().filter_map(|series| series.settings.time_limit()).collect(),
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
        for series in &methods {
            let late = series.all().filter(|record| record.run.late).count();
            warnings.extend((late > 0).then(|| {
                format!(
                    "{} gave its best ordering after the time limit in {}",
                    series.label,
                    counted(late, "run")
                )
            }));
        }
        warnings
    }
}
