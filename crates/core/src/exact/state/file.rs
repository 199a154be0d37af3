//! One file of a search state. This is a stored format, which `docs/proofs.md` describes: a change
//! must still read the files in `tests/released/`.

use crate::exact::tree::{Leaf, Tightened};
use crate::problem::{Ordering, Vertex, hex};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use sha2::{Digest, Sha256};

const FORMAT_VERSION: u32 = 1;
pub const EXTENSION: &str = "state";

/// Who wrote a file, and what for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    /// A run on all open subproblems.
    Whole,
    /// The subproblems that are dealt to so many shards. It is written once.
    Parts {
        count: usize,
    },
    Shard {
        index: usize,
        count: usize,
    },
    /// The best ordering of any shard.
    Best,
}

impl Role {
    pub fn file_name(self) -> String {
        match self {
            Self::Whole => format!("search.{EXTENSION}"),
            Self::Parts { count } => format!("parts-of-{count}.{EXTENSION}"),
            Self::Shard { index, count } => format!("shard-{index}-of-{count}.{EXTENSION}"),
            Self::Best => format!("best.{EXTENSION}"),
        }
    }

    /// The number of shards that it belongs to.
    pub fn shards(self) -> Option<usize> {
        match self {
            Self::Parts { count } | Self::Shard { count, .. } => Some(count),
            Self::Whole | Self::Best => None,
        }
    }
}

/// Items count from 0.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct State {
    /// The digest of the instance with its constraints.
    pub digest: String,
    pub role: Role,
    /// The work that it stands for. That of a shard is its own alone.
    pub seconds: f64,
    pub order: Vec<Vertex>,
    #[serde(rename = "pieces")]
    pub components: Vec<ComponentState>,
}

/// What is known of one component, in its own numbering and weights.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ComponentState {
    pub fingerprint: String,
    pub value: i64,
    pub order: Vec<Vertex>,
    /// A cover together with that ordering, sorted.
    #[serde(with = "by_differences")]
    pub open: Vec<Leaf>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub semidefinite: Option<Tightened>,
}

#[derive(Serialize, Deserialize)]
struct Envelope<'a> {
    format_version: u32,
    /// The SHA-256 of the text of `state`.
    checksum: String,
    #[serde(borrow)]
    state: &'a RawValue,
}

#[derive(Debug, thiserror::Error)]
pub enum Unusable {
    #[error("it is damaged. Remove it to go on: what only it had closed is then open again")]
    Damaged,
    #[error("it has the format {0} of a newer release, and this one reads up to {FORMAT_VERSION}")]
    Newer(u32),
    #[error("it belongs to another instance, or to other constraints")]
    Foreign,
}

fn checksum(state: &RawValue) -> String {
    hex(&Sha256::digest(state.get()))
}

impl ComponentState {
    fn is_well_formed(&self) -> bool {
        let n = self.order.len();
        let mut pairs = self.open.iter().flat_map(|leaf| &leaf.path);
        Ordering::checked(&self.order, n).is_some()
            && self.open.is_sorted()
            && pairs.all(|&[first, second]| first != second && (first.max(second) as usize) < n)
    }
}

impl State {
    pub fn text(&self) -> serde_json::Result<String> {
        let state = &serde_json::value::to_raw_value(self)?;
        let envelope =
            Envelope { format_version: FORMAT_VERSION, checksum: checksum(state), state };
        Ok(serde_json::to_string(&envelope)? + "\n")
    }

    /// The state in `bytes`, if it is of the instance with this `digest` and `n` items.
    pub fn parse(bytes: &[u8], digest: &str, n: usize) -> Result<Self, Unusable> {
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u32,
        }
        let damaged = |_| Unusable::Damaged;
        match serde_json::from_slice::<Versioned>(bytes).map_err(damaged)?.format_version {
            0 => return Err(Unusable::Damaged),
            1..=FORMAT_VERSION => {}
            newer => return Err(Unusable::Newer(newer)),
        }
        let envelope: Envelope = serde_json::from_slice(bytes).map_err(damaged)?;
        if envelope.checksum != checksum(envelope.state) {
            return Err(Unusable::Damaged);
        }
        let state: Self = serde_json::from_str(envelope.state.get()).map_err(damaged)?;
        if state.digest != digest {
            return Err(Unusable::Foreign);
        }
        let is_whole = Ordering::checked(&state.order, n).is_some()
            && state.components.iter().all(ComponentState::is_well_formed);
        is_whole.then_some(state).ok_or(Unusable::Damaged)
    }
}

/// Neighbouring leaves share most of their paths, so each is stored by how it differs from the one before.
mod by_differences {
    use super::{Leaf, Vertex};
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Serialize, Deserialize)]
    struct Difference {
        /// The number of branchings that it shares with the leaf before.
        shared: usize,
        then: Vec<[Vertex; 2]>,
        bound: i64,
    }

    pub fn serialize<S: Serializer>(leaves: &[Leaf], to: S) -> Result<S::Ok, S::Error> {
        let mut last: &[[Vertex; 2]] = &[];
        to.collect_seq(leaves.iter().map(|Leaf { path, bound }| {
            let shared = std::mem::replace(&mut last, path)
                .iter()
                .zip(path)
                .take_while(|(a, b)| a == b)
                .count();
            Difference { shared, then: path[shared..].to_vec(), bound: *bound }
        }))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Leaf>, D::Error> {
        let mut leaves: Vec<Leaf> = Vec::new();
        for Difference { shared, then, bound } in Vec::deserialize(from)? {
            let last = leaves.last().map_or(&[][..], |leaf| &leaf.path);
            let start =
                last.get(..shared).ok_or_else(|| D::Error::custom("a path is too short"))?;
            leaves.push(Leaf { path: [start, &then].concat(), bound });
        }
        Ok(leaves)
    }
}
