//! The methods side by side: who proved what, who came closest, how fast.

use crate::experiment::record::Record;
use crate::report::anytime::{lacks_history, primal_integral};
use crate::report::document::{
    Better, Block, Medium, Table, counted, fixed, or_nothing, seconds, visible,
};
use crate::report::entry::Entry;
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::series::Series;
use crate::report::statistics::mean;
use lop_core::internal::Status;

/// The most instances that get a row of their own in the table of winners.
const WINNERS: usize = 40;

/// A cell of the summary, and the figure by which it may be the best of its column.
struct Cell {
    text: String,
    figure: Option<f64>,
}

impl Cell {
    fn of(figure: Option<f64>, shown: impl Fn(f64) -> String) -> Self {
        Self { text: or_nothing(figure.map(shown)), figure }
    }
}

/// The headings after the method's, and which end of each column is marked as the best.
const COLUMNS: [(&str, Option<Better>); 10] = [
    ("Runs", None),
    ("Proved\noptimal", Some(Better::Higher)),
    ("Reached\nreference", Some(Better::Higher)),
    ("No\nsolution", None),
    ("Late", None),
    ("Mean dev.\n(%)", Some(Better::Lower)),
    ("Mean\nrank", Some(Better::Lower)),
    ("Mean\ntime (s)", None),
    ("Time to\nbest (s)", None),
    ("Primal\nint. (s)", Some(Better::Lower)),
];

/// The counts are over all runs, and the means over the `shared` instances.
fn cells(
    results: &Results,
    series: &Series,
    shared: &[usize],
    rank: Option<f64>,
    medium: Medium,
) -> [Cell; COLUMNS.len()] {
    let runs_on = |rows: &[usize]| {
        let runs = rows.iter().filter(|&&row| series.has_run(row)).flat_map(|&row| {
            series.runs[row].iter().map(move |&record| (&results.entries[row], record))
        });
        Vec::from_iter(runs)
    };
    let all = runs_on(&results.distinct);
    let covers = shared.iter().all(|&row| series.has_run(row));
    let averaged = runs_on(if covers { shared } else { &[] });
    let count = |holds: &dyn Fn(&Entry, &Record) -> bool| {
        let count = all.iter().filter(|(entry, record)| holds(entry, record)).count();
        let is_comparable = shared.len() == results.distinct.len();
        Cell { text: count.to_string(), figure: is_comparable.then_some(count as f64) }
    };
    let mean_of = |figure: &dyn Fn(&Entry, &Record) -> Option<f64>| {
        mean(averaged.iter().filter_map(|(entry, record)| figure(entry, record)))
    };
    let late = all.iter().filter(|(_, record)| record.run.late).count();
    let shows_integral = medium != Medium::Terminal && !lacks_a_history(series);
    let integral = |entry: &Entry, Record { settings, run, .. }: &Record| {
        primal_integral(entry.reference.map(|(value, _)| value), settings, run)
    };
    [
        count(&|_, _| true),
        count(&|_, record| record.run.status == Status::Optimal),
        count(&|entry, record| entry.is_hit(record)),
        count(&|_, record| record.run.sound_value().is_none()),
        Cell::of((late > 0).then_some(late as f64), |late| late.to_string()),
        Cell::of(results.mean_deviation(series, shared), |percent| visible(percent, 3)),
        Cell::of(rank, |rank| fixed(rank, 2)),
        Cell::of(mean_of(&|_, record| Some(record.run.seconds)), seconds),
        Cell::of(mean_of(&|_, record| record.run.seconds_to_best()), seconds),
        Cell::of(mean_of(&integral).filter(|_| shows_integral), |area| visible(area, 4)),
    ]
}

pub fn blocks(results: &Results, medium: Medium) -> Vec<Block> {
    let methods = results.methods();
    if methods.is_empty() {
        return Vec::new();
    }
    let headings =
        Vec::from_iter(["<Method"].into_iter().chain(COLUMNS.map(|(heading, _)| heading)));
    let mut table = Table::new("Summary", &headings).with_legend(
        "Each method over all instances: its proofs, the runs that reached the reference, its mean deviation from the reference, its mean rank, its times and its primal integral. The best are in bold.",
    );
    let ranking = Ranking::of(results);
    let rank = |series: &Series| ranking.as_ref().and_then(|ranking| ranking.mean_rank(series));
    let shared = results.shared(&results.distinct);
    let rows = Vec::from_iter(
        methods.iter().map(|series| cells(results, series, &shared, rank(series), medium)),
    );
    for (series, cells) in methods.iter().zip(&rows) {
        let texts = cells.iter().map(|cell| cell.text.clone());
        table.rows.push([series.label.clone()].into_iter().chain(texts).collect());
    }
    let rivals =
        Vec::from_iter((0..methods.len()).filter(|&row| methods[row].suits_all(&results.entries)));
    for (column, (_, better)) in COLUMNS.into_iter().enumerate() {
        if let Some(better) = better.filter(|_| medium == Medium::Latex) {
            let cell = |&row: &usize| (row, 1 + column, rows[row][column].figure);
            table.mark_best(&Vec::from_iter(rivals.iter().map(cell)), better);
        }
    }
    let note = |text: &str, concerns: &dyn Fn(&Series) -> bool| {
        let labels =
            methods.iter().filter(|series| concerns(series)).map(|series| series.label.as_str());
        let labels = Vec::from_iter(labels).join(", ");
        (!labels.is_empty()).then(|| Block::Paragraph(text.replace("{}", &labels)))
    };
    let notes = [
        (shared.len() < results.distinct.len()).then(|| {
            Block::Paragraph(match shared.len() {
                0 => "There are no means, since no instance has runs of every method.".into(),
                count => format!(
                    "The means cover the {} that every method has run on.",
                    counted(count, "instance")
                ),
            })
        }),
        note(
            "Not applicable to every instance, so without a rank or a mean, and counted only where it applies: {}.",
            &|series| !series.suits_all(&results.entries),
        ),
        note(
            "There is no primal integral for {}, whose orderings came only at the end of a run. To get one, have the solver print each better ordering as it finds it, and flush its output.",
            &|series| medium != Medium::Terminal && lacks_a_history(series),
        ),
    ];
    table.concise().into_iter().chain(notes.into_iter().flatten()).collect()
}

/// The first method to reach each instance's best value, and the first to prove it.
pub fn winners(comparison: &Results) -> Vec<Block> {
    let methods = comparison.methods();
    if methods.len() < 2 || comparison.entries.len() > WINNERS {
        return Vec::new();
    }
    let mut table = Table::new(
        "By instance",
        &[
            "<Instance",
            "Best\nvalue",
            "<First to\nreach it",
            "Time\n(s)",
            "<First to\nprove it",
            "Time\n(s)",
        ],
    ).with_legend("The best value found, the method that had it soonest, and the method that proved it soonest.");
    for (row, entry) in comparison.entries.iter().enumerate() {
        let best = entry.best.and_then(|record| record.run.value);
        let runs = || {
            methods
                .iter()
                .flat_map(|series| series.runs[row].iter().map(move |record| (series, &record.run)))
        };
        let finders = runs()
            .filter(|(_, run)| run.sound_value() == best)
            .filter_map(|(series, run)| Some((series, run.seconds_to_best()?)));
        let provers = runs()
            .filter(|(_, run)| run.status == Status::Optimal)
            .map(|(series, run)| (series, run.seconds));
        let mut cells = vec![entry.name.clone(), or_nothing(best)];
        for first in
            [finders.min_by(|a, b| a.1.total_cmp(&b.1)), provers.min_by(|a, b| a.1.total_cmp(&b.1))]
        {
            cells.extend([
                or_nothing(first.map(|(series, _)| &series.label)),
                or_nothing(first.map(|(_, time)| seconds(time))),
            ]);
        }
        table.rows.push(cells);
    }
    table.concise()
}

fn lacks_a_history(series: &Series) -> bool {
    series.all().any(|record| lacks_history(&record.settings, &record.run))
}
