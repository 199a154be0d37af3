//! The methods side by side: who proved what, who came closest, how fast.

use super::method::over_runs;
use crate::report::anytime::{lacks_history, primal_integral};
use crate::report::document::{Better, Block, Medium, Table, fixed, or_nothing, seconds, visible};
use crate::report::ranking::Ranking;
use crate::report::results::Results;
use crate::report::series::Series;
use crate::report::statistics::mean;
use lop_core::internal::Status;

/// The most instances that get a row of their own in the table of winners.
const WINNERS: usize = 40;

/// A method's mean deviation on some instances.
pub struct MeanDeviation {
    /// The figure, with the number of runs that it is over if those are not all.
    pub text: String,
    /// The figure, if every run had a solution in time. Only such means can be compared.
    pub of_all_runs: Option<f64>,
    pub runs: usize,
}

impl MeanDeviation {
    pub fn of(results: &Results, series: &Series, rows: &[usize]) -> Self {
        let runs = || rows.iter().flat_map(|&row| &series.runs[row]).map(|record| &record.run);
        let all = runs().filter(|run| run.status != Status::NotApplicable).count();
        let solved = runs().filter(|run| run.value.is_some()).count();
        let deviation = results.mean_deviation(series, rows.iter().copied());
        Self {
            text: or_nothing(deviation.map(|percent| over_runs(visible(percent, 3), solved, all))),
            of_all_runs: deviation.filter(|_| series.is_whole_on(rows.iter().copied())),
            runs: all,
        }
    }
}

/// A cell of the summary, and the figure by which it may be the best of its column.
struct Cell {
    text: String,
    figure: Option<f64>,
}

impl Cell {
    fn count(count: usize) -> Self {
        Self { text: count.to_string(), figure: Some(count as f64) }
    }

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

fn cells(
    results: &Results,
    series: &Series,
    rank: Option<f64>,
    medium: Medium,
) -> [Cell; COLUMNS.len()] {
    let with_entries = || {
        let rows = results.entries.iter().zip(&series.runs);
        rows.flat_map(|(entry, runs)| runs.iter().map(move |&record| (entry, record)))
    };
    let runs = || series.applicable().map(|record| &record.run);
    let late = runs().filter(|run| run.late).count();
    let deviation = MeanDeviation::of(results, series, &Vec::from_iter(0..results.entries.len()));
    let integral =
        mean(with_entries().filter_map(|(entry, record)| primal_integral(entry, record)));
    let shows_integral = medium != Medium::Terminal && !series.all().any(lacks_history);
    [
        Cell::count(runs().count()),
        Cell::count(runs().filter(|run| run.status == Status::Optimal).count()),
        Cell::count(with_entries().filter(|(entry, record)| entry.is_hit(record)).count()),
        Cell::count(runs().filter(|run| run.value.is_none()).count()),
        Cell::of((late > 0).then_some(late as f64), |late| late.to_string()),
        Cell { text: deviation.text, figure: deviation.of_all_runs },
        Cell::of(rank, |rank| fixed(rank, 2)),
        Cell::of(mean(runs().map(|run| run.seconds)), seconds),
        Cell::of(mean(runs().filter_map(|run| run.seconds_to_best())), seconds),
        Cell::of(integral.filter(|_| shows_integral), |integral| visible(integral, 4)),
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
    let rows =
        Vec::from_iter(methods.iter().map(|series| cells(results, series, rank(series), medium)));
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
        note(
            "Not applicable to every instance, so without a rank and counted only where it applies: {}.",
            &|series| !series.suits_all(&results.entries),
        ),
        note(
            "There is no primal integral for {}, whose orderings came only at the end of a run. To get one, have the solver print each better ordering as it finds it, and flush its output.",
            &|series| medium != Medium::Terminal && series.all().any(lacks_history),
        ),
    ];
    [table.into_block()].into_iter().chain(notes.into_iter().flatten()).collect()
}

/// The first method to reach each instance's best value, and the first to prove it.
pub fn winners(comparison: &Results) -> Option<Block> {
    let methods = comparison.methods();
    if methods.len() < 2 || comparison.entries.len() > WINNERS {
        return None;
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
            .filter(|(_, run)| run.value_in_time() == best)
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
    Some(table.into_block())
}
