//! The two curves of each parameter experiment, and what they say beside the study's findings.

use super::document::{Block, Medium, Table, fixed, or_nothing, visible};
use super::finding::listed;
use super::parameters::parameters;
use super::results::Results;
use super::series::Series;
use super::significance::{LEVEL, among};
use super::statistics::{mean, standard_deviation};
use crate::experiment::parameter::{Parameter, Setting};
use lop_core::internal::Ending;
use serde::Serialize;

#[derive(Serialize)]
pub struct Point {
    pub value: f64,
    pub runs: usize,
    pub mean_seconds: f64,
    /// Over the mean time of the first setting.
    pub relative_time: f64,
    /// The mean over the runs of their value over the best of all settings on their instance. A run
    /// without a solution counts as 0.
    pub relative_value: f64,
    /// From the reference in percent, over the instances that every setting has run on.
    pub mean_deviation: Option<f64>,
    /// The standard deviation of its runs' deviations there.
    pub deviation_spread: Option<f64>,
}

#[derive(Serialize)]
pub struct Experiment {
    pub parameter: Parameter,
    /// The method whose parameter it is.
    pub method: String,
    pub points: Vec<Point>,
    /// The setting with the least mean deviation, and those that the tests cannot tell from it.
    pub best: Option<f64>,
    pub level_with_best: Vec<f64>,
    /// The best setting used more time than one that it beats was offered.
    #[serde(skip)]
    takes_longer: bool,
    /// The parameters of the first point.
    #[serde(skip)]
    first: Option<String>,
    /// It varies `memetic`, as the study did.
    #[serde(skip)]
    is_of_study: bool,
}

pub fn experiments(comparison: &Results) -> Vec<Experiment> {
    let swept =
        comparison.series.iter().filter_map(|series| Some((series.purpose.setting()?, series)));
    let swept: Vec<(&Setting, &Series)> = swept.collect();
    let experiment = |group: &[(&Setting, &Series)]| {
        let finished = |series: &Series, row: usize| {
            series.runs[row]
                .iter()
                .filter(|record| record.run.ending != Ending::Interrupted)
                .map(|record| (record.run.sound_value(), record.run.seconds))
                .collect::<Vec<_>>()
        };
        let rows = 0..comparison.entries.len();
        let best: Vec<_> = rows
            .clone()
            .map(|row| {
                group
                    .iter()
                    .flat_map(|(_, series)| finished(series, row))
                    .filter_map(|run| run.0)
                    .max()
            })
            .collect();
        let mut shared = comparison.distinct.clone();
        shared.retain(|&row| group.iter().all(|(_, series)| series.has_run(row)));
        let deviations = |series: &Series| {
            let of = |row: usize| {
                series.runs[row]
                    .chunks(1)
                    .filter_map(move |run| comparison.entries[row].mean_deviation(run))
            };
            Vec::from_iter(shared.iter().copied().flat_map(of))
        };
        let point = |(setting, series): &(&Setting, &Series)| {
            let runs: Vec<_> = rows
                .clone()
                .flat_map(|row| finished(series, row).into_iter().map(move |run| (row, run)))
                .collect();
            // One less the deviation, which is value over best wherever the best is positive.
            let shares = runs.iter().filter_map(|&(row, (value, _))| {
                let Some(value) = value else { return Some(0.0) };
                Some(1.0 - best[row]?.percent_above(value, best[row]?)? / 100.0)
            });
            let mean_seconds = mean(runs.iter().map(|(_, run)| run.1))?;
            Some(Point {
                value: setting.value,
                runs: runs.len(),
                mean_seconds,
                relative_time: 1.0,
                relative_value: mean(shares)?,
                mean_deviation: comparison.mean_deviation(series, &shared),
                deviation_spread: standard_deviation(&deviations(series)),
            })
        };
        let mut points: Vec<Point> = group.iter().filter_map(point).collect();
        let first = points.first()?.mean_seconds.max(1e-6);
        points
            .iter_mut()
            .skip(1)
            .for_each(|point| point.relative_time = point.mean_seconds / first);
        let mean_deviation =
            |at: usize| Some((at, comparison.mean_deviation(group[at].1, &shared)?));
        let least = (0..group.len()).filter_map(mean_deviation).min_by(|a, b| a.1.total_cmp(&b.1));
        let least = least.map(|(at, _)| at);
        let all = Vec::from_iter(group.iter().map(|(_, series)| *series));
        let tests = least.map_or(Vec::new(), |at| among(comparison, &all, Some(at)));
        let others = (0..group.len()).filter(|&at| Some(at) != least).zip(&tests);
        let level = others.filter(|(_, test)| test.p_holm > LEVEL).map(|(at, _)| group[at].0.value);
        Some(Experiment {
            best: least.map(|at| group[at].0.value),
            level_with_best: level.collect(),
            takes_longer: tests.iter().any(|test| test.p_holm <= LEVEL && test.withheld.is_some()),
            parameter: group[0].0.parameter.clone(),
            method: group[0].1.name.clone(),
            points,
            first: parameters(&group[0].1.settings.solver),
            is_of_study: group.iter().all(|(_, series)| series.settings.solver.builtin().is_some()),
        })
    };
    swept
        .chunk_by(|a, b| a.0.parameter == b.0.parameter && a.1.method == b.1.method)
        .filter_map(experiment)
        .collect()
}

/// The share of the variance of y that a straight line in x explains.
fn r_squared(points: &[(f64, f64)]) -> Option<f64> {
    let x = mean(points.iter().map(|point| point.0))?;
    let y = mean(points.iter().map(|point| point.1))?;
    let sum = |term: fn(f64, f64) -> f64| {
        points.iter().map(|point| term(point.0 - x, point.1 - y)).sum::<f64>()
    };
    Some(sum(|x, y| x * y).powi(2) / (sum(|x, _| x * x) * sum(|_, y| y * y)))
        .filter(|share| share.is_finite())
}

impl Experiment {
    /// What varies, in words.
    pub fn subject(&self) -> &str {
        match &self.parameter {
            Parameter::Population => "population",
            Parameter::Crossover => "crossover rate",
            Parameter::Mutation => "mutation rate",
            Parameter::Stagnation => "non-improving generations",
            Parameter::Generations => "generations",
            Parameter::Time => "time limit (s)",
            Parameter::Other(name) => name,
        }
    }

    pub fn blocks(&self, medium: Medium) -> Vec<Block> {
        let mut table = Table::new(
            format!("Sweep of the {}", self.subject()),
            &["Setting", "Runs", "Mean time\n(ms)", "Time /\nfirst time", "Mean dev.\n(%)", "Std. dev.\n(%)"],
        ).with_legend("For each setting, the mean time of a run and the mean and the standard deviation of the runs' deviations from the reference.");
        let row = |point: &Point| {
            vec![
                point.value.to_string(),
                point.runs.to_string(),
                fixed(1000.0 * point.mean_seconds, 2),
                fixed(point.relative_time, 2),
                or_nothing(point.mean_deviation.map(|percent| visible(percent, 3))),
                or_nothing(point.deviation_spread.map(|percent| visible(percent, 3))),
            ]
        };
        table.rows = self.points.iter().map(row).collect();
        let first = self
            .first
            .iter()
            .filter(|_| self.is_of_study || medium != Medium::Latex)
            .map(|parameters| format!("At the first setting: {parameters}"));
        let mut blocks = table.concise();
        blocks.push(Block::List(first.chain(self.findings().into_iter().flatten()).collect()));
        blocks.extend(self.answer().map(Block::Paragraph));
        blocks
    }

    /// The best setting, and those that may be as good.
    fn answer(&self) -> Option<String> {
        let best = self.best.filter(|_| self.points.len() > 1)?;
        let level = Vec::from_iter(self.level_with_best.iter().map(f64::to_string));
        let others = match listed(&Vec::from_iter(level.iter().map(String::as_str))) {
            none if none.is_empty() => "The tests tell every other setting from it".into(),
            some => format!("The tests cannot tell {some} from it"),
        };
        let caveat = match self.takes_longer {
            true => {
                " It also takes longer than some of the worse ones, so that is no verdict at equal time."
            }
            false => "",
        };
        Some(format!(
            "The least deviation is at the setting {best}. {others} (Wilcoxon's test with Holm's correction, at the 5% level).{caveat}"
        ))
    }

    /// Each finding of the study, tested on these points if they span the study's range.
    fn findings(&self) -> Option<Vec<String>> {
        let (usual, [first, .., last]) = (self.parameter.usual_values()?, &self.points[..]) else {
            return None;
        };
        if !self.is_of_study
            || self.points.len() < 5
            || (first.value, last.value) != (usual[0], usual[usual.len() - 1])
        {
            return None;
        }
        let say = |claim: &str, holds: bool, evidence: String| {
            format!(
                "The study found that {claim}. This sweep {}: {evidence}.",
                if holds { "agrees" } else { "disagrees" }
            )
        };
        let fit = |of: fn(&Point) -> (f64, f64)| {
            r_squared(&self.points.iter().map(of).collect::<Vec<_>>()).unwrap_or(0.0)
        };
        let gained_by = |value: f64| {
            let reached = self.points.iter().rfind(|point| point.value <= value).unwrap_or(first);
            100.0 * (reached.relative_value - first.relative_value)
                / (last.relative_value - first.relative_value).max(1e-12)
        };
        let straight = fit(|point| (point.value, point.relative_time));
        let linear = say(
            "time grows linearly",
            straight >= 0.95,
            format!("a line explains {:.0}% of its variance", 100.0 * straight),
        );
        let curved = fit(|point| (point.value.ln(), point.relative_value));
        let plain = fit(|point| (point.value, point.relative_value));
        let evidence = format!(
            "a logarithm explains {:.0}% of its variance, a line {:.0}%",
            100.0 * curved,
            100.0 * plain
        );
        let logarithmic =
            say("quality grows like a logarithm", curved >= 0.9 && curved > plain, evidence);
        Some(match self.parameter {
            Parameter::Population => {
                let evidence =
                    format!("40 gives {:.0}% of the gain from 5 to 100", gained_by(40.0));
                vec![
                    logarithmic,
                    linear,
                    say("30 to 50 is sensible", gained_by(40.0) >= 200.0 / 3.0, evidence),
                ]
            }
            Parameter::Crossover => {
                let half = gained_by(0.5);
                let rises = last.relative_value > first.relative_value && half < 100.0;
                let cost = last.relative_time;
                vec![
                    say(
                        "more crossover is better",
                        rises,
                        format!(
                            "the value goes from {:.4} to {:.4} of the best, with {half:.0}% of that gain by 0.5",
                            first.relative_value, last.relative_value
                        ),
                    ),
                    say(
                        "it costs little",
                        cost < 2.0,
                        format!("the rate 1 takes {cost:.1} times as long as the rate 0"),
                    ),
                ]
            }
            Parameter::Mutation => {
                let evidence = format!("0.3 gives {:.0}% of the gain from 0 to 1", gained_by(0.3));
                vec![
                    say("quality is flat beyond about 0.3", gained_by(0.3) >= 90.0, evidence),
                    linear,
                ]
            }
            Parameter::Stagnation => vec![logarithmic, linear],
            Parameter::Generations | Parameter::Time | Parameter::Other(_) => Vec::new(),
        })
    }
}
