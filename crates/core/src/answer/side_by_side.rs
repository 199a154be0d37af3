//! Orderings of several instances, such as the years of one table, whose items go by their names.

use super::search::{Near, Search};
use super::target::{Move, Target};
use crate::label::{Index, exact_key};
use crate::problem::{Instance, Ordering, Vertex};
use std::collections::{HashMap, HashSet};

/// Orderings of the same items, or nearly the same.
///
/// ```
/// use lop_core::{Instance, Search, SideBySide};
/// use std::time::Duration;
///
/// let mut years = SideBySide::default();
/// let mut search = Search::new(Duration::from_secs(10));
/// for (year, arcs) in [("2012", [(2, 1, 5), (1, 0, 5)]), ("2017", [(2, 1, 5), (2, 0, 5)])] {
///     let instance = Instance::from_arcs(3, arcs)?;
///     search.near = years.near(&instance);
///     years.push(year, &instance, &search.run(&instance)?.ordering);
/// }
/// assert_eq!(years.agreement()[0].kendall_tau, Some(1.0));
/// # Ok::<(), lop_core::SolveError>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct SideBySide {
    names: Vec<String>,
    items: Vec<String>,
    orders: Vec<Vec<Vertex>>,
}

/// How far two orderings agree on the items that both have.
#[derive(Debug, Clone, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Agreement {
    /// The name of the earlier ordering.
    pub first: String,
    /// The name of the later one.
    pub second: String,
    /// The number of items that both have.
    pub items: usize,
    /// The share of their pairs that agree, less the share that do not. It needs two items.
    pub kendall_tau: Option<f64>,
    /// Those that moved most, by their numbers in [`SideBySide::items`].
    pub moves: Vec<Move>,
}

/// One of several instances, with what is asked about it.
pub struct Group<'a> {
    pub name: &'a str,
    pub instance: &'a Instance,
    pub search: &'a Search,
}

impl SideBySide {
    /// Has `solve` answer the `groups` in turn, each [near](Self::near) the one before, and adds
    /// their orderings. It gets a group's number and its request. Its first error ends the work.
    #[doc(hidden)]
    pub fn solve_each<'a, E>(
        &mut self,
        groups: impl IntoIterator<Item = Group<'a>>,
        mut solve: impl FnMut(usize, &Search) -> Result<Ordering, E>,
    ) -> Result<(), E> {
        for (number, Group { name, instance, search }) in groups.into_iter().enumerate() {
            let near = if number == 0 { search.near.clone() } else { self.near(instance) };
            let ordering = solve(number, &Search { near, ..search.clone() })?;
            self.push(name, instance, &ordering);
        }
        Ok(())
    }

    /// The known item that each of `instance` is: the one spelt alike, or else alike but for letter case.
    fn known(&self, instance: &Instance) -> Vec<Option<Vertex>> {
        let names = Vec::from_iter((0..instance.n()).map(|item| instance.item_name(item)));
        let spelt: HashMap<String, Vertex> =
            self.items.iter().map(|name| exact_key(name)).zip(0..).collect();
        let mut taken = HashSet::new();
        let exact =
            |name: &String| spelt.get(&exact_key(name)).copied().filter(|&item| taken.insert(item));
        let mut known = Vec::from_iter(names.iter().map(exact));
        let index = Index::new(&self.items);
        for (known, name) in known.iter_mut().zip(&names).filter(|(known, _)| known.is_none()) {
            *known = index.find(name).map(|item| item as Vertex).filter(|&item| taken.insert(item));
        }
        known
    }

    /// The choice among the optima of `instance` that moves its items least against the last ordering.
    pub fn near(&self, instance: &Instance) -> Near {
        let Some(last) = self.orders.last() else { return Near::Default };
        let mut own = vec![None; self.items.len()];
        for (item, known) in self.known(instance).into_iter().enumerate() {
            known.into_iter().for_each(|known| own[known as usize] = Some(item));
        }
        Near::Partial(last.iter().filter_map(|&known| own[known as usize]).collect())
    }

    /// Adds an `ordering` of `instance` under a `name`.
    pub fn push(&mut self, name: impl Into<String>, instance: &Instance, ordering: &Ordering) {
        let known = self.known(instance);
        let number = |item: usize| {
            known[item].unwrap_or_else(|| {
                self.items.push(instance.item_name(item));
                self.items.len() as Vertex - 1
            })
        };
        let order = ordering.items().filter(|&item| item < instance.n()).map(number).collect();
        self.orders.push(order);
        self.names.push(name.into());
    }

    /// The names of the orderings.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The names of all items: those of the first ordering in its order, and then the new ones of each further one.
    pub fn items(&self) -> &[String] {
        &self.items
    }

    /// For each of the [`items`](Self::items), its place from 0 in each ordering that has it.
    pub fn places(&self) -> Vec<Vec<Option<usize>>> {
        let mut places = vec![vec![None; self.orders.len()]; self.items.len()];
        for (column, order) in self.orders.iter().enumerate() {
            order
                .iter()
                .enumerate()
                .for_each(|(place, &item)| places[item as usize][column] = Some(place));
        }
        places
    }

    /// The agreement of the orderings with these numbers, from 0.
    #[doc(hidden)]
    pub fn between(&self, first: usize, second: usize) -> Agreement {
        let later = &self.orders[second];
        let mut is_later = vec![false; self.items.len()];
        later.iter().for_each(|&item| is_later[item as usize] = true);
        let shared = self.orders[first].iter().copied().filter(|&item| is_later[item as usize]);
        let target = Target::new(shared.collect(), self.items.len());
        let items = target.items.len();
        let pairs = (items * items.saturating_sub(1) / 2) as f64;
        Agreement {
            first: self.names[first].clone(),
            second: self.names[second].clone(),
            items,
            kendall_tau: (items > 1).then(|| (pairs - 2.0 * target.distance(later) as f64) / pairs),
            moves: target.moves(later),
        }
    }

    /// The agreement of each two orderings: of neighbours first, and of the first and the last at the end.
    pub fn agreement(&self) -> Vec<Agreement> {
        let count = self.orders.len();
        let apart = |gap: usize| (gap..count).map(move |second| self.between(second - gap, second));
        (1..count).flat_map(apart).collect()
    }
}
