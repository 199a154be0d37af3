//! One run's dealings with its folder: what it goes on from, what it saves, and when.

use super::file::{ComponentState, Role, State};
use super::folder::{Folder, Shard};
use super::gather::{self, Dealt, Gathered, Identity};
use crate::exact::tree::{Engine, Leaf, cover};
use crate::problem::{Instance, Vertex};
use crate::reduce::Component;
use std::time::Instant;

/// A turn may go on for some seconds after a save is due, and a minute must not pass without one.
const SAVE_SECONDS: f64 = 50.0;
/// Shards exchange their orderings so often.
const EXCHANGE_SECONDS: f64 = 2.0;

/// Before the tree is dealt, it grows by so many nodes for each shard. About half of them stay open.
const NODES_PER_SHARD: usize = 64;

struct Entry {
    identity: Identity,
    /// What earlier runs found, until the engine has taken it over.
    earlier: Option<ComponentState>,
    /// The open subproblems that are other shards'.
    others: Vec<Leaf>,
}

pub struct Journal<'a> {
    folder: &'a Folder,
    instance: &'a Instance,
    role: Role,
    entries: Vec<Entry>,
    /// The seconds of all earlier runs, and those that this run's file counts.
    earlier_seconds: f64,
    own_seconds: f64,
    started: Instant,
    saved: Instant,
    exchanged: Instant,
    /// The number of nodes at which a run that splits the tree ends.
    pub enough_nodes: u64,
}

impl<'a> Journal<'a> {
    /// A run in this `role` on the `components`, which goes on from the `gathered` files.
    pub fn new(
        folder: &'a Folder,
        instance: &'a Instance,
        gathered: &Gathered,
        role: Role,
        components: &[Component],
    ) -> Self {
        let entry = |(index, component): (usize, &Component)| {
            let identity = Identity::of(&component.form, component.span.len());
            let mut earlier = gathered.component(&identity, index);
            let mut others = Vec::new();
            if let (Role::Shard { index: own, count }, Some(earlier)) = (role, &mut earlier) {
                let parts = gathered.deal(count).and_then(|parts| identity.find(parts, index));
                let parts = parts.map_or(&[][..], |parts| &parts.open);
                let open = std::mem::take(&mut earlier.open);
                Dealt { own: earlier.open, others } =
                    gather::deal(open, parts, Shard { index: own, count });
            }
            Entry { identity, earlier, others }
        };
        let earlier_seconds = gathered.seconds();
        let own_seconds = match role {
            Role::Shard { .. } => gathered.seconds_of(role),
            _ => earlier_seconds,
        };
        let entries = Vec::from_iter(components.iter().enumerate().map(entry));
        let resumed = entries
            .iter()
            .map(|entry| 1 + entry.earlier.as_ref().map_or(0, |earlier| earlier.open.len()));
        let enough_nodes = match role {
            Role::Parts { count } => {
                NODES_PER_SHARD.saturating_mul(count).saturating_add(resumed.sum()) as u64
            }
            _ => u64::MAX,
        };
        let now = Instant::now();
        Self {
            folder,
            instance,
            role,
            entries,
            enough_nodes,
            earlier_seconds,
            own_seconds,
            started: now,
            saved: now,
            exchanged: now,
        }
    }

    /// The best ordering that earlier runs found for a component.
    pub fn order(&self, component: usize) -> Option<Vec<Vertex>> {
        Some(self.entries[component].earlier.as_ref()?.order.clone())
    }

    /// Hands a component's ordering and open subproblems to its `engine`.
    pub fn resume(&mut self, component: usize, engine: &mut dyn Engine) {
        let earlier = self.entries[component].earlier.take();
        earlier.iter().for_each(|earlier| engine.offer(&earlier.order));
        let tightened = earlier.iter().filter_map(|earlier| earlier.semidefinite);
        tightened.for_each(|tightened| engine.resume_tightened(tightened));
        // What a cover leaves out is closed only against an ordering of that value.
        let open =
            earlier.filter(|earlier| engine.value() >= earlier.value).map(|earlier| earlier.open);
        engine.resume(
            &open.unwrap_or_else(|| engine.open()),
            matches!(self.role, Role::Parts { .. }),
        );
    }

    /// Whether the run has the whole tree, and is no shard.
    pub fn is_whole(&self) -> bool {
        self.role == Role::Whole
    }

    /// The seconds of all runs so far.
    pub fn seconds(&self) -> f64 {
        self.earlier_seconds + self.started.elapsed().as_secs_f64()
    }

    /// The highest bound of a component's subproblems that are other shards', if any is open.
    pub fn bound_of_others(&self, component: usize) -> Option<i64> {
        self.entries[component].others.iter().map(|leaf| leaf.bound).max()
    }

    /// The share of a component's tree that other shards have open, where `value` is to be beaten.
    pub fn weight_of_others(&self, component: usize, value: i64) -> f64 {
        let open = self.entries[component].others.iter().filter(|leaf| leaf.bound > value);
        open.map(|leaf| cover::weight_at(leaf.path.len())).sum()
    }

    /// The seconds until the next save.
    pub fn seconds_to_save(&self) -> f64 {
        (SAVE_SECONDS - self.saved.elapsed().as_secs_f64()).max(0.0)
    }

    fn state(&self, role: Role, engines: &[&dyn Engine], order: Vec<Vertex>) -> State {
        let component = |(entry, engine): (&Entry, &&dyn Engine)| {
            let mut open = match role {
                Role::Best => vec![Leaf { path: Vec::new(), bound: i64::MAX }],
                _ => [engine.open(), entry.others.clone()].concat(),
            };
            open.retain(|leaf| leaf.bound > engine.value());
            open.sort_unstable();
            ComponentState {
                fingerprint: entry.identity.fingerprint.clone(),
                value: engine.value(),
                order: engine.order(),
                open,
                semidefinite: engine.tightened(),
            }
        };
        State {
            digest: self.folder.digest.clone(),
            role,
            seconds: self.own_seconds + self.started.elapsed().as_secs_f64(),
            order,
            components: self.entries.iter().zip(engines).map(component).collect(),
        }
    }

    /// Saves the `engines`, whose orderings give `order`. A run that splits the tree deals it only once it is wide or closed.
    pub fn save(&mut self, engines: &[&dyn Engine], order: Vec<Vertex>) {
        let is_wide = engines.iter().map(|engine| engine.nodes()).sum::<u64>() >= self.enough_nodes;
        let is_done = is_wide || engines.iter().all(|engine| engine.is_proved());
        let role = if matches!(self.role, Role::Parts { .. }) && !is_done {
            Role::Whole
        } else {
            self.role
        };
        self.saved = Instant::now();
        let saved = self.folder.write(self.state(role, engines, order), self.instance);
        self.folder.set_failure(saved.err());
    }

    /// For a shard, now and then: the best ordering of each component that the shards have shared.
    pub fn shared_orders(&mut self) -> Option<Vec<Option<ComponentState>>> {
        let is_due = self.exchanged.elapsed().as_secs_f64() >= EXCHANGE_SECONDS;
        (is_due && matches!(self.role, Role::Shard { .. })).then_some(())?;
        self.exchanged = Instant::now();
        let best = self.folder.read(Role::Best);
        let shared =
            |(index, entry): (usize, &Entry)| entry.identity.find(best.as_ref()?, index).cloned();
        Some(self.entries.iter().enumerate().map(shared).collect())
    }

    /// Shares the orderings of the `engines`. If that fails, the other shards only take longer.
    pub fn share(&self, engines: &[&dyn Engine], order: Vec<Vertex>) {
        _ = self.folder.write(self.state(Role::Best, engines, order), self.instance);
    }
}
