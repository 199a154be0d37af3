//! `branch-cut`: branch and cut on a first-order relaxation, with every bound in exact arithmetic.
//! The instance is split into components, and each goes to the engine that suits it.

mod hurried;
mod parameters;
mod resumable;
mod schedule;
mod scheduler;
#[cfg(test)]
mod tests;

pub use super::tree::allowance;
pub use schedule::Emphasis;

use super::certificate::Certificate;
use super::dense::{DenseEngine, FixedPairs, Incumbent};
use super::sparse::SparseEngine;
use super::state::{Folder, Journal};
use super::tree::{Engine, Start};
use super::wide::WideEngine;
use crate::heuristic;
use crate::problem::{
    Budget, Ending, Instance, Item, Matrix, Observer, Outcome, Silent, Vertex, Work, identity,
    narrow, widen,
};
use crate::reduce::{self, Component, Form, Layout};
use parameters::{EFFORT_PER_GENERATION, THREADED_ITEMS};
use scheduler::{Member, Scheduler};

/// How to run the solver.
#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// What matters most when no proof comes.
    pub emphasis: Emphasis,
    /// Off, the tree has to find every better ordering by itself.
    pub heuristics: bool,
    /// An ordering to start from.
    pub start: Option<&'a [Vertex]>,
    /// The start may be poor, so the heuristics make one of their own too.
    pub doubts_start: bool,
    /// Where to write the proof.
    pub certificate: Option<&'a Certificate>,
    /// The search state to go on from, and to save. It does not go with a certificate.
    pub state: Option<&'a Folder>,
}

impl Settings<'_> {
    /// Heuristics on, and no start, certificate or state.
    pub fn new(emphasis: Emphasis) -> Self {
        Self {
            emphasis,
            heuristics: true,
            start: None,
            doubts_start: false,
            certificate: None,
            state: None,
        }
    }
}

/// The ordering that the relaxation of a matrix starts from.
fn first_order(
    matrix: &Matrix,
    given: Option<&[Vertex]>,
    settings: &Settings,
    seed: u64,
    budget: &Budget,
) -> Vec<Item> {
    let threads = if matrix.n() < THREADED_ITEMS { 1 } else { budget.threads };
    let found = match (settings.heuristics, budget.generations) {
        (true, Some(_)) => {
            heuristic::dense::planned(
                matrix,
                None,
                seed,
                &budget.clone().with_threads(threads),
                &Silent,
            )
            .order
        }
        (true, None) if given.is_none() || settings.doubts_start => {
            Some(heuristic::dense::quick_start(matrix, seed, budget))
        }
        _ => None,
    };
    let best =
        found.into_iter().chain(given.map(narrow)).max_by_key(|order| matrix.evaluate(order));
    best.unwrap_or_else(|| identity(matrix.n()))
}

/// The engine for a component, whose items the certificate knows as `items`.
fn engine_for<'a>(
    form: &'a Form,
    items: &[Vertex],
    given: Option<Vec<Vertex>>,
    settings: &Settings,
    seed: u64,
    budget: &Budget,
) -> Box<dyn Engine + 'a> {
    let opener = form.opener();
    let dense = |matrix: &Matrix| {
        let mut order = first_order(matrix, given.as_deref(), settings, seed, budget);
        let turn = order.iter().position(|&item| opener == Some(item.into()));
        order.rotate_left(turn.unwrap_or(0));
        let listed: Vec<Vertex> = order.iter().map(|&item| items[usize::from(item)]).collect();
        let declare = |shift| {
            settings
                .certificate
                .map(|certificate| certificate.part(form, &listed, opener.map(|_| 0), shift))
        };
        let incumbent = Incumbent::new(matrix.restrict(&order), settings.heuristics, budget);
        let fixed_pairs = match form {
            Form::Crossings(_) => FixedPairs::OneSidedPairs,
            _ if opener.is_some() => FixedPairs::FirstItemStays,
            _ => FixedPairs::None,
        };
        Box::new(DenseEngine::new(incumbent, widen(&order), fixed_pairs, seed, declare))
    };
    match form {
        Form::Dense(matrix) => dense(matrix),
        Form::Crossings(matrix) => dense(matrix),
        Form::Wide(layers) => {
            let mut engine = WideEngine::new(layers, given.as_deref());
            if settings.heuristics && budget.generations.is_some() {
                engine.run_primal(seed, Start::Incumbent, budget, &Silent);
            }
            Box::new(engine)
        }
        Form::Sparse(graph) => {
            let declare = |shift| {
                settings.certificate.map(|certificate| certificate.part(form, items, opener, shift))
            };
            let given = given.filter(|_| !settings.doubts_start);
            let mut engine =
                SparseEngine::new(graph, opener, given, settings.heuristics, seed, declare, budget);
            if settings.heuristics && budget.generations.is_some() {
                engine.run_primal(seed, Start::Incumbent, budget, &Silent);
            }
            Box::new(engine)
        }
    }
}

/// Returns an ordering and a valid bound, whatever the budget. With a budget of generations and
/// no clock, the result is the same on every machine.
pub fn solve(
    instance: &Instance,
    settings: &Settings,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    if let Some(folder) = settings.state {
        return resumable::solve(instance, folder, settings, seed, budget, observer);
    }
    let is_hurried =
        |matrix: &&Matrix| settings.certificate.is_none() && hurried::is_needed(matrix, budget);
    if let Some(matrix) = reduce::as_dense(instance).filter(is_hurried) {
        return hurried::solve(matrix, settings.start, seed, budget, observer);
    }
    solve_components(
        instance,
        reduce::split(instance, budget),
        settings,
        None,
        seed,
        budget,
        observer,
    )
}

fn solve_components(
    instance: &Instance,
    (layout, components): (Layout, Vec<Component>),
    settings: &Settings,
    mut journal: Option<Journal>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    if let Some(certificate) = settings.certificate {
        certificate.begin(&layout.origin);
    }
    let mut starts = settings
        .start
        .map(|order| layout.project(order, &components))
        .unwrap_or_default()
        .into_iter();
    let engines = components.iter().enumerate().map(|(at, component)| {
        let start = starts.next();
        let given =
            journal.as_ref().and_then(|journal| journal.order(at)).or_else(|| start.clone());
        let mut engine = engine_for(
            &component.form,
            &layout.items[component.span.clone()],
            given,
            settings,
            seed,
            budget,
        );
        if let Some(journal) = &mut journal {
            start.iter().for_each(|start| engine.offer(start));
            journal.resume(at, &mut *engine);
        }
        Member { engine, size: component.form.size(), span: component.span.clone() }
    });
    let engines = engines.collect();
    let mut search = Scheduler::new(engines, &layout, journal, budget, observer);
    // On a graph the relaxation gains less from its time than the annealing does.
    let sparse = settings.state.is_none()
        && components.iter().any(|component| matches!(component.form, Form::Sparse(_)));
    match budget.generations {
        Some(generations) => {
            search.bound_by_effort(generations.saturating_mul(EFFORT_PER_GENERATION))
        }
        None if settings.heuristics => search
            .follow_schedule(if sparse { Emphasis::Ordering } else { settings.emphasis }, seed),
        None => search.bound_for(f64::INFINITY),
    }
    search.flush();
    search.save();

    // Projecting a given ordering onto the components can lose what the reductions do not need.
    let order = search.order();
    let bound = search.bound_of_all_shards();
    debug_assert_eq!(instance.evaluate(&order), search.value(), "the components' values add up");
    let better_start = settings.start.filter(|start| instance.evaluate(start) > search.value());
    let order = better_start.map_or(order, <[Vertex]>::to_vec);
    let proved = bound == search.value();
    if let Some(certificate) = settings.certificate {
        certificate.conclude(proved.then_some(bound), search.certified_bound());
    }
    observer.bounded(bound);
    let unrelaxed = search.engines().any(|engine| engine.nodes() == 0);
    let is_share_done = search.bound() == search.value() && !proved;
    let done = is_share_done
        .then(|| "this shard has closed all its subproblems, and others are open".into());
    let is_at_root = |engine: &dyn Engine| engine.nodes() == 1 && !engine.is_proved();
    let is_too_short = settings.state.is_some() && search.engines().any(is_at_root);
    let note = done
        .or((unrelaxed && !proved).then(hurried::note))
        .or(is_too_short.then(|| resumable::STOPPED_AT_ROOT.into()));
    let work = Work { nodes: Some(search.nodes()), ..Work::default() };
    Outcome {
        order: Some(order),
        bound: Some(bound),
        ending: if proved || is_share_done {
            Ending::Completed
        } else {
            Ending::by(budget, u64::MAX)
        },
        work,
        note,
        is_late: false,
    }
}
