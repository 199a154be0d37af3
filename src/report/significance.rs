//! Whether the differences between methods could be chance.
//!
//! Over all instances, the instances are the observations: a method's seeds on one instance make
//! one score, since they are not independent evidence on how it does on other instances. On a single
//! instance, the seeds are the observations.

use super::results::Results;
use super::score::{Achievement, Score};
use super::series::Series;
use super::statistics::{holm, rank_sum, signed_rank};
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
    #[serde(skip)]
    first_leads: bool,
    /// The leader can be called better.
    #[serde(skip)]
    pub is_decisive: bool,
}

impl<'a> Test<'a> {
    /// The method with the larger sum of ranks.
    pub fn leader(&self) -> &'a str {
        if self.first_leads { self.first } else { self.second }
    }

    pub fn trailer(&self) -> &'a str {
        if self.first_leads { self.second } else { self.first }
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

/// The tests of the pairs, from each method's `scores` on each instance.
fn signed_rank_tests<'a>(
    results: &Results,
    methods: &[&'a Series],
    scores: &[Vec<Option<Score>>],
) -> Vec<Test<'a>> {
    let test = |first: usize, second: usize| {
        let lead = |row: usize| {
            let reference = results.entries[row].reference.map(|(value, _)| value);
            Some(scores[first][row].as_ref()?.lead_over(scores[second][row].as_ref()?, reference))
        };
        let leads = Vec::from_iter((0..results.entries.len()).filter_map(lead));
        let count = |sign: Ordering| leads.iter().filter(|lead| lead.sign == sign).count();
        let result = signed_rank(&leads);
        Test {
            first: &methods[first].label,
            second: &methods[second].label,
            wins: count(Ordering::Greater),
            ties: count(Ordering::Equal),
            losses: count(Ordering::Less),
            statistic: result.positive.min(result.negative),
            p: result.p,
            p_holm: result.p,
            first_leads: result.positive > result.negative,
            is_decisive: false,
        }
    };
    let is_pair = |first: usize, second: usize| match &results.control {
        Some(control) => methods[first].label == *control && first != second,
        None => first < second,
    };
    let pairs =
        (0..methods.len()).flat_map(|first| (0..methods.len()).map(move |second| (first, second)));
    let pairs = pairs.filter(|&(first, second)| is_pair(first, second));
    let mut tests: Vec<Test> = pairs.map(|(first, second)| test(first, second)).collect();
    let adjusted = holm(&Vec::from_iter(tests.iter().map(|test| test.p)));
    tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_holm = p);
    tests
}

/// All pairs of methods, or the control with each other one.
pub fn tests<'a>(results: &'a Results) -> Vec<Test<'a>> {
    let methods = tested(results);
    let scores = |series: &&Series| Vec::from_iter(series.runs.iter().map(|runs| Score::of(runs)));
    let scores: Vec<Vec<Option<Score>>> = methods.iter().map(scores).collect();
    let mut tests = signed_rank_tests(results, &methods, &scores);
    for (at, series) in methods.iter().enumerate() {
        // A late solution is no ground for calling a method better, so here it counts as none.
        let strict = series.has_late_run().then(|| {
            let mut scores = scores.clone();
            scores[at].iter_mut().flatten().for_each(Score::discount_late);
            signed_rank_tests(results, &methods, &scores)
        });
        // Each rejection eases Holm's correction of the rest. A method's own defeats must not.
        let own_p = |test: &Test| if test.trailer() == series.label { 1.0 } else { test.p };
        let adjusted = holm(&Vec::from_iter(strict.as_ref().unwrap_or(&tests).iter().map(own_p)));
        for (test, p) in tests.iter_mut().zip(adjusted) {
            test.is_decisive |= test.leader() == series.label && p <= LEVEL;
        }
    }
    tests
}

/// Mann and Whitney's test of one method's seeds against the control's, on one instance.
#[derive(Serialize)]
pub struct SeedTest<'a> {
    pub instance: &'a str,
    pub series: &'a str,
    pub p: f64,
    /// The p-value after Holm's correction over the methods on this instance.
    pub p_holm: f64,
    /// Whether this method's runs tend to be better than the control's, late ones aside.
    pub better: bool,
}

/// The tests on the instance in this `row`. There are none without a control.
pub fn seed_tests<'a>(results: &'a Results, row: usize) -> Vec<SeedTest<'a>> {
    let mut methods = results.methods();
    methods.retain(|series| Score::of(&series.runs[row]).is_some());
    let is_control = |series: &Series| Some(&series.label) == results.control.as_ref();
    let Some(control) = methods.iter().find(|series| is_control(series)) else { return Vec::new() };
    let sample = |series: &Series| {
        Vec::from_iter(series.runs[row].iter().map(|record| Achievement::of(record)))
    };
    let test = |series: &&'a Series| {
        let test = rank_sum(&sample(series), &sample(control));
        let in_time = Vec::from_iter(sample(series).into_iter().map(Achievement::discounting_late));
        SeedTest {
            instance: &results.entries[row].name,
            series: &series.label,
            p: test.p,
            p_holm: test.p,
            better: rank_sum(&in_time, &sample(control)).first_leads,
        }
    };
    let mut tests: Vec<SeedTest> =
        methods.iter().filter(|series| !is_control(series)).map(test).collect();
    let adjusted = holm(&Vec::from_iter(tests.iter().map(|test| test.p)));
    tests.iter_mut().zip(adjusted).for_each(|(test, p)| test.p_holm = p);
    tests
}
