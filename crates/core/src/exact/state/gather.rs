//! What the files of a folder say together, and which subproblems are a shard's.

use super::file::{PieceState, Role, State};
use super::folder::Shard;
use crate::exact::tree::Leaf;
use crate::exact::tree::cover::intersection;
use crate::problem::hex;
use crate::reduce::Form;
use sha2::{Digest, Sha256};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// What a piece is known by in a file. A cover holds only for the same weights, and the same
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

    /// What `state` has on this piece, which is at `index` among them.
    pub fn find<'s>(&self, state: &'s State, index: usize) -> Option<&'s PieceState> {
        let piece = state.pieces.get(index)?;
        (piece.fingerprint == self.fingerprint && piece.order.len() == self.items).then_some(piece)
    }
}

/// The best ordering of a piece, and what all `states` leave open. The files of one set of shards
/// branch alike, so they are combined first.
pub fn piece(states: &[State], identity: &Identity, index: usize) -> Option<PieceState> {
    let both = |known: PieceState, other: &PieceState| {
        let open = intersection(&known.open, &other.open);
        if other.value > known.value {
            PieceState { open, ..other.clone() }
        } else {
            PieceState { open, ..known }
        }
    };
    let mut sets: BTreeMap<Option<usize>, PieceState> = BTreeMap::new();
    for state in states {
        let Some(own) = identity.find(state, index) else { continue };
        let set = state.role.shards();
        let known = sets.remove(&set).map_or_else(|| own.clone(), |known| both(known, own));
        sets.insert(set, known);
    }
    let mut all = sets.into_values().reduce(|known, other| both(known, &other))?;
    all.open.retain(|leaf| leaf.bound > all.value);
    Some(all)
}

/// The seconds of work that the `states` stand for.
pub fn seconds(states: &[State]) -> f64 {
    let by_name: HashMap<String, &State> =
        states.iter().map(|state| (state.role.file_name(), state)).collect();
    let mut sets: HashMap<Option<usize>, f64> = HashMap::new();
    for state in by_name.values().filter(|state| state.role != Role::Best) {
        *sets.entry(state.role.shards()).or_default() += state.seconds;
    }
    sets.into_values().fold(0.0, f64::max)
}

/// The leaves of a piece, as a shard sees them.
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
