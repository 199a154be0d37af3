//! What the files of a folder say together, and which subproblems are a shard's.

use super::file::{ComponentState, Role, State};
use super::folder::Shard;
use crate::exact::tree::cover::intersection;
use crate::exact::tree::{Leaf, Tightened};
use crate::problem::{Instance, hex};
use crate::reduce::Form;
use sha2::{Digest, Sha256};
use std::cmp::Reverse;
use std::collections::HashMap;

/// What a component is known by in a file. A cover holds only for the same weights, and the same
/// decisions at the root.
pub struct Identity {
    pub fingerprint: String,
    items: usize,
}

impl Identity {
    pub fn of(form: &Form, items: usize) -> Self {
        let mut hasher = Sha256::new();
        let mut put =
            |numbers: &[i64]| numbers.iter().for_each(|number| hasher.update(number.to_le_bytes()));
        put(&[
            items as i64,
            form.opener().map_or(-1, i64::from),
            matches!(form, Form::Crossings(_)).into(),
        ]);
        match form {
            Form::Dense(matrix) => (0..items).for_each(|from| put(matrix.row(from))),
            Form::Crossings(matrix) => (0..items).for_each(|from| put(matrix.row(from))),
            Form::Sparse(graph) => graph
                .arcs()
                .iter()
                .for_each(|arc| put(&[arc.from.into(), arc.to.into(), arc.weight])),
            Form::Wide(layers) => (0..items)
                .flat_map(|item| layers.neighbours(item))
                .for_each(|&place| put(&[place.into()])),
        }
        Self { fingerprint: hex(&hasher.finalize()[..16]), items }
    }

    /// What `state` has on this component, which is at `index` among them.
    pub fn find<'s>(&self, state: &'s State, index: usize) -> Option<&'s ComponentState> {
        let component = state.components.get(index)?;
        (component.fingerprint == self.fingerprint && component.order.len() == self.items)
            .then_some(component)
    }
}

impl ComponentState {
    /// Keeps the better ordering and bound, and what both leave open.
    fn absorb(&mut self, other: &Self) {
        self.open = intersection(&self.open, &other.open);
        self.semidefinite =
            self.semidefinite.into_iter().chain(other.semidefinite).reduce(Tightened::with);
        if other.value > self.value {
            (self.value, self.order) = (other.value, other.order.clone());
        }
        self.open.retain(|leaf| leaf.bound > self.value);
    }
}

impl State {
    fn has_components_of(&self, other: &Self) -> bool {
        let identity = |own: &ComponentState| (own.fingerprint.clone(), own.order.len());
        self.components.iter().map(identity).eq(other.components.iter().map(identity))
    }

    /// Adds what another state of the `instance` knows.
    pub(super) fn absorb(&mut self, other: Self, instance: &Instance) {
        if self.has_components_of(&other) {
            for (own, other) in self.components.iter_mut().zip(&other.components) {
                own.absorb(other);
            }
        }
        if instance.evaluate(&other.order) > instance.evaluate(&self.order) {
            self.order = other.order;
        }
    }
}

/// The files of a folder, folded in one at a time. Each shard's file lists all shards' subproblems,
/// so together they would not fit in memory.
#[derive(Default)]
pub struct Gathered {
    /// One for each set of shards. The files of one set branch alike, so they are combined first.
    pub states: Vec<State>,
    /// The subproblems as they were dealt.
    deals: Vec<State>,
    seconds: HashMap<Role, f64>,
}

impl Gathered {
    pub fn add(&mut self, state: State, instance: &Instance) {
        self.seconds.insert(state.role, state.seconds);
        if matches!(state.role, Role::Parts { .. }) {
            self.deals.push(state.clone());
        }
        let is_alike = |known: &&mut State| {
            known.role.shards() == state.role.shards() && known.has_components_of(&state)
        };
        match self.states.iter_mut().find(is_alike) {
            Some(known) => known.absorb(state, instance),
            None => self.states.push(state),
        }
    }

    /// The deal among so many shards, once it is made.
    pub fn deal(&self, count: usize) -> Option<&State> {
        self.deals.iter().find(|deal| deal.role == Role::Parts { count })
    }

    /// The best ordering of a component, and what all files leave open.
    pub fn component(&self, identity: &Identity, index: usize) -> Option<ComponentState> {
        let mut states = Vec::from_iter(&self.states);
        states.sort_by_key(|state| state.role.shards());
        let mut known = states.into_iter().filter_map(|state| identity.find(state, index));
        let mut all = known.next()?.clone();
        known.for_each(|other| all.absorb(other));
        Some(all)
    }

    /// The seconds of work that the file of this `role` counts.
    pub fn seconds_of(&self, role: Role) -> f64 {
        self.seconds.get(&role).copied().unwrap_or(0.0)
    }

    /// The seconds of work that all files stand for.
    pub fn seconds(&self) -> f64 {
        let mut sets: HashMap<Option<usize>, f64> = HashMap::new();
        for (role, seconds) in self.seconds.iter().filter(|(role, _)| **role != Role::Best) {
            *sets.entry(role.shards()).or_default() += seconds;
        }
        sets.into_values().fold(0.0, f64::max)
    }
}

/// The leaves of a component, as a shard sees them.
#[derive(Default)]
pub struct Dealt {
    pub own: Vec<Leaf>,
    pub others: Vec<Leaf>,
}

/// The `parts` go to the shards in turn, by their bounds, and each `open` leaf goes with the part
/// that it lies in. Leaves of a tree that branched otherwise are dealt in turn themselves.
pub fn deal(open: Vec<Leaf>, parts: &[Leaf], shard: Shard) -> Dealt {
    let mut by_bound = Vec::from_iter(parts);
    by_bound.sort_by_key(|part| Reverse(part.bound));
    let turns: HashMap<_, usize> = by_bound.iter().map(|part| &part.path[..]).zip(0..).collect();
    let mut dealt = Dealt::default();
    for (at, leaf) in open.into_iter().enumerate() {
        let turn =
            (0..=leaf.path.len()).find_map(|depth| turns.get(&leaf.path[..depth])).unwrap_or(&at);
        if turn % shard.count + 1 == shard.index {
            dealt.own.push(leaf)
        } else {
            dealt.others.push(leaf)
        }
    }
    dealt
}
