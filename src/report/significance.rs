//! Whether the differences between methods could be chance.
//!
//! Over all instances, the instances are the observations: a method's seeds on one instance make
//! one score, since they are not independent evidence on how it does on other instances. On a single
//! instance, the seeds are the observations.

use super::results::Results;
use super::score::Score;
use super::series::Series;
use super::statistics::{Shift, hodges_lehmann, holm, rank_sum, signed_rank};
use super::terms::objection;
use serde::Serialize;
use std::cmp::Ordering;

pub const LEVEL: f64 = 0.05;

/// Wilcoxon's test of two methods, on the instances that both have run on.
#[derive(Serialize)]
pub struct Test<'a> {
    pub first: &'a str,
    pub second: &'a str,
    /// The instances on which the first is better, equal and worse.
    pub wins: usize,
    pub ties: usize,
    pub losses: usize,
    /// The smaller sum of ranks.
    pub statistic: f64,
    pub p: f64,
    pub p_holm: f64,
    /// The first's deviation less the second's, in percentage points.
    pub shift: Option<Shift>,
    /// Why the leader cannot be called better, whatever the test says.
    pub withheld: Option<String>,
    #[serde(skip)]
    first_leads: bool,
    #[serde(skip)]
    pub is_significant: bool,
}

impl<'a> Test<'a> {
    /// The method with the larger sum of ranks.
    pub fn leader(&self) -> &'a str {
        if self.first_leads { self.first } else { self.second }
    }

    pub fn trailer(&self) -> &'a str {
        if self.first_leads { self.second } else { self.first }
    }

    /// Whether the leader can be called better.
    pub fn is_decisive(&self) -> bool {
        self.is_significant && self.withheld.is_none()
    }

    /// By how much the leader's deviation is lower.
    pub fn lead(&self) -> Option<Shift> {
        let shift @ Shift { estimate, low, high } = self.shift?;
        let negated =
            Shift { estimate: -estimate, low: high.map(|end| -end), high: low.map(|end| -end) };
        Some(if self.first_leads { negated } else { shift })
    }

    pub fn is_of(&self, one: &str, other: &str) -> bool {
        [[one, other], [other, one]].contains(&[self.first, self.second])
    }
}

/// The methods that apply to some instance.
pub fn tested<'a>(results: &'a Results) -> Vec<&'a Series<'a>> {
    let mut methods = results.methods();
    methods.retain(|series| series.applicable().next().is_some());
    methods
}

/// A series with its score on each distinct instance.
type Scored<'a> = (&'a Series<'a>, Vec<Option<Score>>);

fn test<'a>(
    results: &Results,
    (first, own): &Scored<'a>,
    (second, others): &Scored<'a>,
) -> Test<'a> {
    let (mut rows, mut leads, mut differences) = (Vec::new(), Vec::new(), Vec::new());
    for (&row, scores) in results.distinct.iter().zip(own.iter().zip(others)) {
        let (Some(own), Some(other)) = scores else { continue };
        let entry = &results.entries[row];
        rows.push(row);
        leads.push(own.lead_over(other, entry));
        let [own, other] = [first, second].map(|series| entry.mean_deviation(&series.runs[row]));
        differences.extend(own.zip(other).map(|(own, other)| own - other));
    }
    let count = |sign: Ordering| leads.iter().filter(|lead| lead.sign == sign).count();
    let result = signed_rank(&leads);
    let withheld = match result.positive.total_cmp(&result.negative) {
        Ordering::Greater => objection(first, second, &rows),
        Ordering::Less => objection(second, first, &rows),
        Ordering::Equal => None,
    };
    Test {
        first: &first.label,
        second: &second.label,
        wins: count(Ordering::Greater),
        ties: count(Ordering::Equal),
        losses: count(Ordering::Less),
        statistic: result.positive.min(result.negative),
        p: result.p,
        p_holm: result.p,
        shift: hodges_lehmann(differences),
        withheld,
        first_leads: result.positive > result.negative,
        is_significant: false,
    }
}

/// The tests of all pairs of `methods`, or of the one at `control` with each other one.
pub fn among<'a>(
    results: &Results,
    methods: &[&'a Series<'a>],
    control: Option<usize>,
) -> Vec<Test<'a>> {
    let scored = |&series: &&'a Series<'a>| {
        let score = |&row: &usize| Score::of(&results.entries[row], &series.runs[row]);
        (series, results.distinct.iter().map(score).collect())
    };
    let scored: Vec<Scored> = methods.iter().map(scored).collect();
    let mut tests = Vec::new();
    for (at, first) in
        scored.iter().enumerate().filter(|(at, _)| control.is_none_or(|own| own == *at))
    {
        let is_rival =
            |(other, _): &(usize, _)| if control.is_some() { *other != at } else { *other > at };
        tests.extend(
            scored
                .iter()
                .enumerate()
                .filter(is_rival)
                .map(|(_, second)| test(results, first, second)),
        );
    }
    let adjusted = holm(&Vec::from_iter(tests.iter().map(|test| test.p)));
    tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_holm = p);
    for series in methods {
        // Each rejection eases Holm's correction of the rest. A method's own defeats must not.
        let own_p = |test: &Test| if test.trailer() == series.label { 1.0 } else { test.p };
        let adjusted = holm(&Vec::from_iter(tests.iter().map(own_p)));
        for (test, p) in tests.iter_mut().zip(adjusted) {
            test.is_significant |= test.leader() == series.label && p <= LEVEL;
        }
    }
    tests
}

/// All pairs of methods, or the control with each other one.
pub fn tests<'a>(results: &'a Results) -> Vec<Test<'a>> {
    let methods = tested(results);
    let place = |label: &String| methods.iter().position(|series| series.label == *label);
    among(
        results,
        &methods,
        results.control.as_ref().map(|label| place(label).unwrap_or(methods.len())),
    )
}

/// Mann and Whitney's test of one method's seeds against the control's, on one instance.
#[derive(Serialize)]
pub struct SeedTest<'a> {
    pub instance: &'a str,
    pub series: &'a str,
    pub p: f64,
    /// The p-value after Holm's correction over the methods on this instance.
    pub p_holm: f64,
    /// Whether this method's runs tend to be better than the control's, on equal terms.
    pub better: bool,
    /// Why neither can be called better.
    pub withheld: Option<String>,
}

/// The tests on the instance in this `row`. There are none without a control.
pub fn seed_tests<'a>(results: &'a Results, row: usize) -> Vec<SeedTest<'a>> {
    let mut methods = results.methods();
    methods.retain(|series| series.has_run(row));
    let is_control = |series: &Series| Some(&series.label) == results.control.as_ref();
    let Some(control) = methods.iter().find(|series| is_control(series)) else { return Vec::new() };
    let sample = |series: &Series| {
        let mut values = Vec::from_iter(series.runs[row].iter().map(|own| own.run.sound_value()));
        values.sort();
        // Without a seed, the runs repeat one observation.
        if series.settings.solver.uses_seed() {
            values
        } else {
            vec![values[(values.len() - 1) / 2]]
        }
    };
    let test = |series: &&'a Series| {
        let test = rank_sum(&sample(series), &sample(control));
        let [leader, rival] = if test.first_leads { [series, control] } else { [control, series] };
        let withheld = objection(leader, rival, &[row]);
        SeedTest {
            instance: &results.entries[row].name,
            series: &series.label,
            p: test.p,
            p_holm: test.p,
            better: test.first_leads && withheld.is_none(),
            withheld,
        }
    };
    let mut tests: Vec<SeedTest> =
        methods.iter().filter(|series| !is_control(series)).map(test).collect();
    let adjusted = holm(&Vec::from_iter(tests.iter().map(|test| test.p)));
    tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_holm = p);
    tests
}
