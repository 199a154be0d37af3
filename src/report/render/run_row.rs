//! The rows of an instance and of a run, which JSON and CSV both print. They come from a
//! comparison's records, or from a solution.

use crate::experiment::methods::GIVEN;
use crate::experiment::parameter::Setting;
use crate::experiment::record::{Conditions, InstanceFacts, Origin};
use crate::experiment::settings::Settings;
use crate::report::anytime::primal_integral;
use crate::report::entry::{Entry, Reference, RunOn, Source};
use crate::report::solved::{Given, Solved};
use lop_core::Decimal;
use lop_core::internal::{Ending, RunResult, Status, Vertex, from_one};
use serde::Serialize;

#[derive(Clone, Copy, Serialize)]
pub struct InstanceRow<'a> {
    pub name: &'a str,
    pub n: usize,
    pub initial: Decimal,
    pub reference: Option<Decimal>,
    labels: &'a Option<Vec<String>>,
    pub reference_source: Option<Source>,
    catalogue: Option<Decimal>,
    catalogue_optimal: Option<bool>,
    pub family: &'a str,
    digest: &'a str,
    total_weight: Option<Decimal>,
    reading: &'a Option<String>,
    flags: &'a Option<Vec<String>>,
    groups: Option<usize>,
    #[serde(skip)]
    facts: &'a InstanceFacts,
}

impl<'a> InstanceRow<'a> {
    fn new(facts: &'a InstanceFacts, name: &'a str, reference: Option<Reference>) -> Self {
        Self {
            name,
            n: facts.n,
            initial: facts.initial,
            reference: reference.map(|(value, _)| value),
            labels: &facts.labels,
            reference_source: reference.map(|(_, source)| source),
            catalogue: facts.catalogue,
            catalogue_optimal: facts.catalogue_optimal,
            family: &facts.family,
            digest: &facts.digest,
            total_weight: facts.total_weight,
            reading: &facts.reading,
            flags: &facts.flags,
            groups: facts.groups,
            facts,
        }
    }

    pub fn of_entry(entry: &'a Entry) -> Self {
        Self::new(entry.profile, &entry.name, entry.reference)
    }

    pub fn of_solved(solved: &'a Solved) -> Self {
        Self::new(&solved.facts, &solved.facts.name, solved.reference())
    }
}

#[derive(Serialize)]
pub struct RunRow<'a> {
    instance: &'a str,
    pub method: &'a str,
    pub seed: Option<u64>,
    pub status: Status,
    pub value: Option<Decimal>,
    pub bound: Option<Decimal>,
    pub backward: Option<Decimal>,
    pub backward_bound: Option<Decimal>,
    unique: Option<bool>,
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    pub peak_bytes: Option<u64>,
    pub distance: Option<u64>,
    pub nearest: Option<bool>,
    pub order: Option<Vec<Vertex>>,
    order_labels: Option<Vec<&'a String>>,
    pub gap: Option<f64>,
    pub deviation: Option<f64>,
    pub deviation_from_initial: Option<f64>,
    above_catalogue: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    forward_share: Option<f64>,
    pub seconds_to_best: Option<f64>,
    pub primal_integral: Option<f64>,
    pub ending: Ending,
    pub late: bool,
    pub generations: Option<u64>,
    children: Option<u64>,
    nodes: Option<u64>,
    pub proof_progress: Option<f64>,
    replay: Option<String>,
    pub note: Option<String>,
    pub series: &'a str,
    pub settings: &'a Settings,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setting: Option<&'a Setting>,
    #[serde(skip)]
    pub on: InstanceRow<'a>,
    #[serde(skip)]
    pub origin: &'a Origin,
}

impl<'a> RunRow<'a> {
    /// What any `run` has to show. It ended with this `order`.
    fn new(
        on: InstanceRow<'a>,
        Conditions { method, seed, settings, origin }: Conditions<'a>,
        run: &RunResult,
        order: Option<&[Vertex]>,
    ) -> Self {
        let labelled = |(labels, order): (&'a Vec<String>, &[Vertex])| {
            order.iter().map(|&item| labels.get(item as usize)).collect()
        };
        let below = |base: Decimal| base.percent_above(run.value?, base);
        // memetic-plus follows the clock, so only a run that had none can be repeated.
        let is_repeatable =
            settings.solver.builtin().is_some_and(|method| method.about().replays_timed_runs)
                || (settings.time.is_none() && run.ending == Ending::Generations);
        let replay = |(seed, count)| format!("--seed {seed} --generations {count}");
        Self {
            instance: on.name,
            method,
            seed,
            status: run.status,
            value: run.value,
            bound: run.bound,
            backward: on.facts.backward(run.value),
            backward_bound: on.facts.backward(run.bound),
            unique: None,
            seconds: run.seconds,
            cpu_seconds: run.cpu_seconds,
            peak_bytes: run.peak_bytes,
            distance: None,
            nearest: None,
            order: order.map(from_one),
            order_labels: on.labels.as_ref().zip(order).and_then(labelled),
            gap: run.gap(),
            deviation: on.reference.and_then(below),
            deviation_from_initial: below(on.initial),
            above_catalogue: on.facts.is_above_catalogue(run.value),
            forward_share: None,
            seconds_to_best: run.seconds_to_best(),
            primal_integral: primal_integral(on.reference, settings, run),
            ending: run.ending,
            late: run.late,
            generations: run.work.generations,
            children: run.work.children,
            nodes: run.work.nodes,
            proof_progress: run.proof.map(|proof| proof.share),
            replay: seed.zip(run.work.generations).filter(|_| is_repeatable).map(replay),
            note: run.note.clone(),
            series: method,
            settings,
            setting: None,
            on,
            origin,
        }
    }

    pub fn of_record(RunOn { entry, series, record }: RunOn<'a>) -> Self {
        let (on, run) = (InstanceRow::of_entry(entry), &record.run);
        Self {
            series,
            setting: record.purpose.setting(),
            ..Self::new(on, record.conditions(), run, run.order.as_deref())
        }
    }

    /// The row of an ordering under a check, if there is one, and then that of the solution.
    pub fn of_solved(solved: &'a Solved) -> impl Iterator<Item = Self> {
        let (on, solution) = (InstanceRow::of_solved(solved), &solved.solution);
        let share = |value: Option<Decimal>| {
            let total = on.total_weight.filter(|&total| total > Decimal::ZERO)?;
            Some(value?.to_f64() / total.to_f64())
        };
        let given = |Given { ordering, value, broken, .. }: &Given| {
            // The bound says nothing on an ordering that breaks a constraint.
            let run = RunResult::given(*value, solution.run.bound.filter(|_| broken.is_empty()));
            let conditions = Conditions { method: GIVEN, seed: None, ..solved.conditions() };
            Self {
                forward_share: share(run.value),
                ..Self::new(on, conditions, &run, Some(ordering.as_slice()))
            }
        };
        let order = solution.has_order().then(|| solution.order());
        let found = Self {
            unique: solution.unique,
            distance: solution.distance,
            nearest: solution.nearest.then_some(true),
            forward_share: share(solution.run.value),
            ..Self::new(on, solved.conditions(), &solution.run, order)
        };
        solved.given.as_ref().map(given).into_iter().chain([found])
    }
}
