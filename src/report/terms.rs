//! Whether two methods had the same chance. A method is called better only if it used at most 1.1
//! times the time that its rival was offered, both on the processor and on the clock.

use super::document::{fixed, seconds};
use super::series::Series;
use super::statistics::mean;
use crate::experiment::record::Record;
use lop_core::internal::Ending;

const MOST_RATIO: f64 = 1.1;
/// Starting and stopping a run may take so many seconds more.
const SLACK_SECONDS: f64 = 0.005;
/// An external solver that ends after this share of its limit has been ended by it.
const NEAR_THE_LIMIT: f64 = 0.9;

#[derive(Clone, Copy)]
enum Clock {
    Wall,
    Processor,
}

impl Clock {
    /// The most that a run can spend in so many `seconds`, if it keeps to its threads.
    fn within(self, seconds: f64, record: &Record) -> f64 {
        match self {
            Self::Wall => seconds,
            Self::Processor => seconds * record.settings.threads as f64,
        }
    }

    fn used(self, record: &Record) -> f64 {
        let measured = record.run.cpu_seconds.filter(|_| matches!(self, Self::Processor));
        measured.unwrap_or(self.within(record.run.seconds, record))
    }

    /// A run that its limit or its generations ended was offered what it got. One that ended by
    /// itself was offered its limit, or without one as much as its rival `needed`.
    fn offered(self, record: &Record, needed: f64) -> f64 {
        let Record { run, settings, .. } = record;
        let has_stopped_itself = settings.solver.external().is_some()
            && run.ending == Ending::Completed
            && (settings.generations.is_some()
                || settings.time.is_some_and(|limit| run.seconds >= NEAR_THE_LIMIT * limit));
        match run.ending {
            Ending::TimeLimit | Ending::Generations | Ending::Interrupted => self.used(record),
            _ if has_stopped_itself => self.used(record),
            _ => settings
                .time
                .map_or(needed, |limit| self.within(limit, record))
                .max(self.used(record)),
        }
    }

    /// The seconds that `series` used on these instances and those that it was allowed, if it used more.
    fn excess(
        self,
        series: &Series,
        rows: &[usize],
        allowed: impl Fn(usize, f64) -> Option<f64>,
    ) -> Option<[f64; 2]> {
        let [mut used, mut offered] = [0.0; 2];
        for &row in rows {
            let own = mean(series.runs[row].iter().map(|record| self.used(record)))?;
            used += own;
            offered += allowed(row, own)?;
        }
        (used > MOST_RATIO * offered + SLACK_SECONDS * rows.len() as f64).then_some([used, offered])
    }
}

/// Why `leader` cannot be called better than `rival` on these instances, and what to run again.
pub fn objection(leader: &Series, rival: &Series, rows: &[usize]) -> Option<String> {
    [(Clock::Wall, "on the clock"), (Clock::Processor, "on the processor")].into_iter().find_map(
        |(clock, place)| {
            let offered = |row: usize, needed| {
                mean(rival.runs[row].iter().map(|own| clock.offered(own, needed)))
            };
            let [used, offered] = clock.excess(leader, rows, offered)?.map(seconds);
            let limit = |row: usize, _| {
                let first = leader.runs[row].first()?;
                Some(clock.within(first.settings.time?, first))
            };
            let advice = if clock.excess(leader, rows, limit).is_some() {
                format!(
                    "keep {0} within its time and threads, and run it with --redo {0}",
                    leader.method
                )
            } else if leader.settings.limits() != rival.settings.limits()
                || leader.settings.generations.is_some()
                || leader.settings.threads.max(rival.settings.threads) > 1
            {
                "run both with one --time, on one thread and without --generations".into()
            } else {
                format!(
                    "run {0} again on an idle machine with one job, by --redo {0}",
                    rival.method
                )
            };
            Some(format!(
                "{} used {used} s {place} where {} was offered {offered} s, so {advice}",
                leader.label, rival.label
            ))
        },
    )
}

/// A warning if the runs of `series` kept more processors busy than they were given.
pub fn overreach(series: &Series) -> Option<String> {
    let rows = Vec::from_iter((0..series.runs.len()).filter(|&row| series.has_run(row)));
    let given = |row: usize, _| {
        mean(series.runs[row].iter().map(|own| Clock::Processor.within(own.run.seconds, own)))
    };
    let [used, given] = Clock::Processor.excess(series, &rows, given)?;
    let threads = series.settings.threads;
    let busy = fixed(threads as f64 * used / given, 1);
    Some(format!("{} kept {busy} processors busy, though --threads is {threads}", series.label))
}
