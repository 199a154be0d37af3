//! One method's table: the study's columns for single runs, and statistics over several seeds.

use crate::experiment::record::Record;
use crate::report::document::{
    Block, Medium, NOTHING, Table, counted, deviation, fixed, or_nothing, seconds, visible,
};
use crate::report::entry::Entry;
use crate::report::parameters::parameters;
use crate::report::results::Results;
use crate::report::series::Series;
use crate::report::statistics::{mean, quartile, standard_deviation};
use lop_core::Decimal;
use lop_core::internal::{Ending, Status};
use serde::Serialize;
use std::collections::BTreeMap;

/// The runs of one method on one instance. Those without an ordering are counted, not averaged.
#[derive(Serialize)]
pub struct Spread {
    pub runs: usize,
    pub solved: usize,
    pub best: Option<Decimal>,
    pub mean: Option<f64>,
    pub worst: Option<Decimal>,
    pub median: Option<Decimal>,
    /// The third quartile less the first.
    pub iqr: Option<Decimal>,
    pub standard_deviation: Option<f64>,
    /// Percent below the reference. Here a run without an ordering counts too.
    pub mean_deviation: Option<f64>,
    pub hits: usize,
    pub mean_seconds_to_best: Option<f64>,
}

impl Spread {
    /// The mean to so many decimals, or to more if those would make it look like the best.
    fn mean_text(&self, decimals: usize) -> Option<String> {
        const MOST_FURTHER: usize = 6;
        let [mean, best] = [self.mean?, self.best?.to_f64()];
        let tells_apart = |&decimals: &usize| fixed(mean, decimals) != fixed(best, decimals);
        Some(fixed(
            mean,
            (decimals..=decimals + MOST_FURTHER).find(tells_apart).unwrap_or(decimals),
        ))
    }

    pub fn of(entry: &Entry, runs: &[&Record]) -> Self {
        let values = || runs.iter().filter_map(|record| record.run.value);
        let best = values().max();
        let mut sorted: Vec<Decimal> = values().collect();
        sorted.sort();
        // Differences keep the digits that the values themselves would lose as floats.
        let shortfalls: Vec<f64> =
            values().filter_map(|value| Some((value - best?).to_f64())).collect();
        Self {
            runs: runs.len(),
            solved: shortfalls.len(),
            best,
            mean: best
                .zip(mean(shortfalls.iter().copied()))
                .map(|(best, shortfall)| best.to_f64() + shortfall),
            worst: values().min(),
            median: quartile(&sorted, 2),
            iqr: quartile(&sorted, 3).zip(quartile(&sorted, 1)).map(|(third, first)| third - first),
            standard_deviation: standard_deviation(&shortfalls),
            mean_deviation: entry.mean_deviation(runs),
            hits: runs.iter().filter(|record| entry.is_hit(record)).count(),
            mean_seconds_to_best: mean(
                runs.iter().filter_map(|record| record.run.seconds_to_best()),
            ),
        }
    }
}

/// A mean or a median, with the number of runs that it is over if those are not all.
pub fn over_runs(figure: String, solved: usize, runs: usize) -> String {
    if solved < runs { format!("{figure} ({solved} of {runs})") } else { figure }
}

pub fn table(comparison: &Results, series: &Series, number: usize, medium: Medium) -> Vec<Block> {
    let title = format!("Table {number}. {}", series.label);
    let rows = comparison.entries.iter().zip(&series.runs).filter(|(_, runs)| !runs.is_empty());
    let table = if series.runs.iter().any(|runs| runs.len() > 1) {
        several(title, rows)
    } else {
        single(title, rows)
    };
    let notes: Vec<String> =
        parameters(&series.settings.solver).into_iter().chain(notes(comparison, series)).collect();
    [table]
        .into_iter()
        .chain((!notes.is_empty() && medium != Medium::Latex).then_some(Block::List(notes)))
        .collect()
}

fn single<'a>(
    title: String,
    rows: impl Iterator<Item = (&'a Entry<'a>, &'a Vec<&'a Record>)>,
) -> Block {
    let headings = [
        "<Instance",
        "Reference\nvalue",
        "Obtained\nvalue",
        "Dev. from\nreference\n(%)",
        "Dev. from\ninitial\n(%)",
        "Seed",
        "Bound",
        "Gap\n(%)",
        "<Status",
        "Time\n(s)",
    ];
    let mut table = Table::new(title, &headings).with_legend("The value that this method obtained on each instance, and its deviation in percent from the reference and from the initial order.");
    for (entry, runs) in rows {
        let run = &runs[0].run;
        let reference = entry.reference.map(|(value, _)| value);
        table.rows.push(vec![
            entry.name.clone(),
            or_nothing(reference),
            run.value.map_or("none".into(), |value| value.to_string()),
            or_nothing(
                reference.zip(run.value).map(|(reference, value)| deviation(reference, value)),
            ),
            or_nothing(run.value.map(|value| deviation(entry.profile.initial, value))),
            or_nothing(runs[0].seed),
            or_nothing(run.bound),
            or_nothing(run.gap().map(|gap| visible(gap, 2))),
            match run.status {
                Status::Feasible if run.late => "late".into(),
                Status::Feasible if entry.is_at_optimum(runs[0]) => "reached optimum".into(),
                status => status.to_string(),
            },
            seconds(run.seconds),
        ]);
    }
    table.into_block()
}

fn several<'a>(
    title: String,
    rows: impl Iterator<Item = (&'a Entry<'a>, &'a Vec<&'a Record>)>,
) -> Block {
    let headings = [
        "<Instance",
        "Reference\nvalue",
        "Best",
        "Mean",
        "Worst",
        "Std.\ndev.",
        "Mean\ndev.\n(%)",
        "Hits",
        "Time to\nbest (s)",
    ];
    let mut table = Table::new(title, &headings).with_legend("The values of this method over its seeds on each instance. Hits are the runs that reached the reference.");
    for (entry, runs) in rows {
        let spread = Spread::of(entry, runs);
        let places = 1 + runs
            .iter()
            .filter_map(|record| record.run.value)
            .map(|value| -value.parts().1)
            .fold(0, i32::max) as usize;
        table.rows.push(vec![
            entry.name.clone(),
            or_nothing(entry.reference.map(|(value, _)| value)),
            spread.best.map_or("none".into(), |value| value.to_string()),
            or_nothing(
                spread.mean_text(places).map(|mean| over_runs(mean, spread.solved, spread.runs)),
            ),
            or_nothing(spread.worst),
            or_nothing(spread.standard_deviation.map(|sd| visible(sd, places))),
            or_nothing(spread.mean_deviation.map(|percent| visible(percent, 3))),
            format!("{}/{}", spread.hits, spread.runs),
            spread.mean_seconds_to_best.map_or(NOTHING.into(), seconds),
        ]);
    }
    table.into_block()
}

/// Why runs ended as they did, each reason once with the instances that it concerns.
fn notes(comparison: &Results, series: &Series) -> Vec<String> {
    let mut reasons: BTreeMap<String, (usize, Vec<&str>)> = BTreeMap::new();
    for (entry, runs) in comparison.entries.iter().zip(&series.runs) {
        for record in runs {
            let run = &record.run;
            let ending = match (run.ending, run.status) {
                (Ending::Interrupted, _) => Some("interrupted".into()),
                (Ending::ReachedOptimum, _) => {
                    Some("stopped by the runner on reaching the optimum proved here".into())
                }
                (_, Status::NoSolution) => Some("no solution within the time limit".into()),
                (_, Status::TooLarge | Status::Failed) => Some(run.status.to_string()),
                _ => None,
            };
            let why = ending
                .into_iter()
                .chain(run.note.clone())
                .reduce(|ending, note| format!("{ending}: {note}"));
            for reason in why.into_iter().chain(
                entry.is_above_catalogue(record).then(|| "above the catalogue's value".into()),
            ) {
                let (count, names) = reasons.entry(reason).or_default();
                *count += 1;
                names.extend((names.last() != Some(&&*entry.name)).then_some(&*entry.name));
            }
        }
    }
    let total = series.all().count();
    let note = |(reason, (count, names)): (String, (usize, Vec<&str>))| match names.len() {
        _ if count == total && total > 1 => format!("All runs: {reason}."),
        few @ ..=8 if count == few => format!("{}: {reason}.", names.join(", ")),
        ..=8 => format!("{} on {}: {reason}.", counted(count, "run"), names.join(", ")),
        many => format!("{} on {many} instances: {reason}.", counted(count, "run")),
    };
    reasons.into_iter().map(note).collect()
}
