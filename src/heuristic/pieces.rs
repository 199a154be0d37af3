//! `memetic-plus` on any instance: each piece goes to the search that suits it.

use super::plus;
use super::sparse::Search;
use crate::problem::{
    Budget, Ending, Instance, Matrix, Observer, Offset, Outcome, Random, Vertex, Work,
};
use crate::reduce::{self, Form};

/// Smaller pieces are not worth starting threads for.
const THREADED: usize = 1000;

/// A piece's ordering, its value and the work done.
struct Searched {
    order: Vec<Vertex>,
    value: i64,
    work: Work,
}

fn search(form: &Form, seed: u64, budget: &Budget, observer: &dyn Observer) -> Searched {
    let dense = |matrix: &Matrix| {
        let outcome = plus::solve(matrix, seed, budget, observer);
        let value = outcome.order.as_ref().map_or(0, |order| matrix.evaluate(order));
        Searched { value, work: outcome.work, order: outcome.widened().order.unwrap_or_default() }
    };
    match form {
        Form::Dense(matrix) => dense(matrix),
        Form::Crossings(matrix) => dense(matrix),
        Form::Sparse(graph) => {
            let search = Search::new(graph);
            let mut best = search.quick_start(&mut Random::new(seed, 0), budget);
            observer.improved(graph.total() - best.backward);
            let work = search.improve(&mut best, seed, budget, observer);
            Searched { value: graph.total() - best.backward, order: best.order, work }
        }
    }
}

pub fn solve(
    instance: &Instance,
    seed: u64,
    budget: &Budget,
    observer: &dyn Observer,
) -> Outcome<Vertex> {
    if let Some(matrix) = reduce::as_dense(instance) {
        return plus::solve(matrix, seed, budget, observer).widened();
    }
    let (mut layout, mut pieces) = reduce::split(instance, budget);
    pieces.sort_by_key(|piece| piece.form.size());
    let mut left: usize = pieces.iter().map(|piece| piece.form.size()).sum();
    let value = layout.between + pieces.iter().map(|piece| piece.form.initial()).sum::<i64>();
    let (mut others, mut generations, mut children) = (Offset { observer, value, bound: 0 }, 0, 0);
    observer.improved(value);
    for piece in pieces.iter().take_while(|_| !budget.spent() || pieces.len() == 1) {
        let size = piece.form.size();
        let mut turn = budget.share(size as f64 / left as f64).with_threads(if size < THREADED {
            1
        } else {
            budget.threads
        });
        turn.generations = budget.generations;
        others.value -= piece.form.initial();
        let searched = search(&piece.form, seed, &turn, &others);
        layout.arrange(piece.span.clone(), &searched.order);
        (others.value, left) = (others.value + searched.value, left - size);
        generations = searched.work.generations.unwrap_or(0);
        children += searched.work.children.unwrap_or(0);
    }
    let ending = if pieces.is_empty() {
        Ending::Completed
    } else {
        Ending::by(budget, budget.generations.unwrap_or(0))
    };
    Outcome::found(
        layout.lift(),
        ending,
        Work { generations: Some(generations), children: Some(children), nodes: None },
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::simd::Simd;
    use crate::problem::{Silent, oracle};

    #[test]
    fn generations_give_one_ordering_of_a_graph_on_any_threads_and_vector_level() {
        for seed in 0..4 {
            let instance = oracle::sparse(500, 2000, seed);
            let run = |threads, simd| {
                solve(
                    &instance,
                    3,
                    &Budget::new(None, Some(30)).with_threads(threads).with_simd(simd),
                    &Silent,
                )
            };
            let expected = run(1, Simd::widest());
            assert_eq!(
                (expected.ending, expected.work.generations),
                (Ending::Generations, Some(30))
            );
            (2..)
                .zip(Simd::available())
                .for_each(|(threads, simd)| assert_eq!(run(threads, simd), expected));
        }
    }
}
