//! `memetic-plus`, our best heuristic. It splits an instance into components, and gives each to the search
//! that suits it: the memetic algorithm of [`dense`] for a matrix, annealing for a sparse graph, and
//! sifting for a wide drawing.

pub mod drawing;

use super::dense;
use super::sifting::Sifting;
use super::sparse::{GraphAnnealing, ScoredOrdering};
use crate::problem::{
    Budget, Ending, Instance, Item, Matrix, Observer, Outcome, Random, Vertex, Work, narrow,
};
use crate::reduce::{self, Assembly, ComponentObserver, Form, Others};

/// Smaller components are not worth starting threads for.
const THREADED: usize = 1000;

type MatrixSearch = fn(&Matrix, Option<&[Item]>, u64, &Budget, &dyn Observer) -> Outcome;

/// A component's ordering, its value and the work done.
struct Searched {
    order: Vec<Vertex>,
    value: i64,
    work: Work,
}

fn search(
    form: &Form,
    start: Option<&[Vertex]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Searched {
    let on_matrix = |matrix: &Matrix, solve: MatrixSearch| {
        let outcome = solve(matrix, start.map(narrow).as_deref(), seed, budget, observer);
        let value = outcome.order.as_ref().map_or(0, |order| matrix.evaluate(order));
        Searched { value, work: outcome.work, order: outcome.widened().order.unwrap_or_default() }
    };
    match form {
        Form::Dense(matrix) => on_matrix(matrix, dense::solve),
        Form::Crossings(matrix) => on_matrix(matrix, drawing::solve),
        Form::Wide(layers) => {
            let mut sifting = Sifting::new(layers, start);
            let work = sifting.improve(seed, budget, observer);
            Searched { value: sifting.value(), order: sifting.order(), work }
        }
        Form::Sparse(graph) => {
            let annealing = GraphAnnealing::new(graph);
            let mut best = annealing.quick_start(&mut Random::new(seed, 0), budget);
            if let Some(start) = start {
                best = annealing.recombine(&ScoredOrdering::new(graph, start.to_vec()), &best);
            }
            let work = annealing.solve(&mut best, seed, budget, observer);
            Searched { value: graph.total() - best.backward, order: best.order, work }
        }
    }
}

/// Searches until the budget is spent, from the ordering `start` if there is one.
pub fn solve(
    instance: &Instance,
    start: Option<&[Vertex]>,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    if let Some(matrix) = reduce::as_dense(instance) {
        return dense::solve(matrix, start.map(narrow).as_deref(), seed, budget, observer)
            .widened();
    }
    let (layout, mut components) = reduce::split(instance, budget);
    components.sort_by_key(|component| component.form.size());
    let starts = start.map(|order| layout.project(order, &components)).unwrap_or_default();
    let mut assembly = Assembly::new(&layout);
    let mut left: usize = components.iter().map(|component| component.form.size()).sum();
    let mut value =
        layout.between + components.iter().map(|component| component.form.initial()).sum::<i64>();
    let mut generations = 0;
    let mut children = 0;
    observer.improved(value);
    for (index, component) in
        components.iter().enumerate().take_while(|_| !budget.spent() || components.len() == 1)
    {
        let size = component.form.size();
        let threads = if size < THREADED { 1 } else { budget.threads };
        let mut turn = budget.share(size as f64 / left as f64).with_threads(threads);
        turn.generations = budget.generations;
        let others = Others { value: value - component.form.initial(), ..Others::default() };
        let observer = ComponentObserver {
            observer,
            others,
            assembly: &assembly,
            span: component.span.clone(),
        };
        let searched =
            search(&component.form, starts.get(index).map(Vec::as_slice), seed, &turn, &observer);
        assembly.arrange(component.span.clone(), &searched.order);
        value = others.value + searched.value;
        left -= size;
        generations = searched.work.generations.unwrap_or(0);
        children += searched.work.children.unwrap_or(0);
    }
    let ending = if components.is_empty() {
        Ending::Completed
    } else {
        Ending::by(budget, budget.generations.unwrap_or(0))
    };
    Outcome::found(
        assembly.lift(),
        ending,
        Work { generations: Some(generations), children: Some(children), nodes: None },
    )
}
