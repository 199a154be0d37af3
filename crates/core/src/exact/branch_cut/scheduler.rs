//! Shares a run's time among its components.

use super::parameters::{
    FIRST_BOUNDING, QUICK_SET_UP, SAVED_EFFORT, SEMIDEFINITE_SHARE, TURN, WATCHED_PRIMAL_RUN,
};
use super::schedule::{Emphasis, Progress, Round};
use crate::exact::state::Journal;
use crate::exact::tree::{Engine, Gap, Reach, Slice, Start};
use crate::problem::{Budget, Observer, ProofProgress, Silent, Vertex};
use crate::reduce::{Assembly, ComponentObserver, Layout, Others};
use std::ops::Range;

/// An engine, and what its share of the time goes by.
pub struct Member<'a> {
    pub engine: Box<dyn Engine + 'a>,
    pub size: usize,
    /// Its places in the layout.
    pub span: Range<usize>,
}

pub struct Scheduler<'a> {
    engines: Vec<Member<'a>>,
    layout: &'a Layout,
    assembly: Assembly<'a>,
    journal: Option<Journal<'a>>,
    budget: &'a Budget,
    observer: &'a dyn Observer,
}

impl<'a> Scheduler<'a> {
    pub fn new(
        engines: Vec<Member<'a>>,
        layout: &'a Layout,
        journal: Option<Journal<'a>>,
        budget: &'a Budget,
        observer: &'a dyn Observer,
    ) -> Self {
        let mut assembly = Assembly::new(layout);
        engines
            .iter()
            .for_each(|member| assembly.arrange(member.span.clone(), &member.engine.order()));
        let search = Self { engines, layout, assembly, journal, budget, observer };
        observer.improved(search.value());
        observer.bounded(search.bound());
        observer.holds(&|| search.order());
        search
    }

    pub fn engines(&self) -> impl Iterator<Item = &(dyn Engine + 'a)> {
        self.engines.iter().map(|member| &*member.engine)
    }

    pub fn value(&self) -> i64 {
        self.layout.between + self.engines().map(Engine::value).sum::<i64>()
    }

    pub fn bound(&self) -> i64 {
        self.layout.between + self.engines().map(Engine::bound).sum::<i64>()
    }

    /// The bound with the subproblems that are other shards'.
    pub fn bound_of_all_shards(&self) -> i64 {
        let others =
            |at: usize| self.journal.as_ref().and_then(|journal| journal.bound_of_others(at));
        let bounds = self.engines().enumerate().map(|(at, engine)| {
            let semidefinite = engine.tightened().map_or(i64::MAX, |tightened| tightened.bound);
            engine.bound().max(others(at).unwrap_or(i64::MIN).min(semidefinite))
        });
        bounds.fold(self.layout.between, i64::saturating_add)
    }

    pub fn certified_bound(&self) -> i64 {
        self.layout.between + self.engines().map(Engine::certified_bound).sum::<i64>()
    }

    pub fn nodes(&self) -> u64 {
        self.engines().map(Engine::nodes).sum()
    }

    /// The ordering of the instance.
    pub fn order(&self) -> Vec<Vertex> {
        self.assembly.clone().lift()
    }

    pub fn flush(&mut self) {
        self.engines.iter_mut().for_each(|member| member.engine.flush());
    }

    /// The closed share of the tree that is furthest from its end, once all open ones have branched.
    fn closed_share(&self) -> Option<f64> {
        let mut has_branched = false;
        let mut least: f64 = 1.0;
        for (at, engine) in self.engines().enumerate() {
            let others = self
                .journal
                .as_ref()
                .map_or(0.0, |journal| journal.weight_of_others(at, engine.value()));
            let own = engine.closed_share();
            has_branched |= own.is_some() || others > 0.0;
            least = least.min(if engine.is_proved() { 1.0 } else { own? } - others);
        }
        has_branched.then_some(least.max(0.0))
    }

    /// The seconds of this run and of those that it goes on from.
    fn seconds(&self) -> f64 {
        self.journal.as_ref().map_or(self.budget.elapsed().as_secs_f64(), Journal::seconds)
    }

    /// A primal run and a semidefinite turn cannot be saved, so they end when a save is due.
    fn longest_turn(&self) -> f64 {
        self.journal.as_ref().map_or(f64::INFINITY, |journal| journal.seconds_to_save().max(TURN))
    }

    fn tell_progress(&self) {
        let seconds = self.seconds();
        self.closed_share()
            .into_iter()
            .for_each(|share| self.observer.progressed(ProofProgress { share, seconds }));
    }

    /// Saves the search state, if there is one.
    pub fn save(&mut self) {
        self.tell_progress();
        let Some(order) = self.journal.is_some().then(|| self.order()) else { return };
        let engines =
            Vec::from_iter(self.engines.iter().map(|member| &*member.engine as &dyn Engine));
        if let Some(journal) = &mut self.journal {
            journal.save(&engines, order);
        }
    }

    /// Takes the better orderings of other shards, and shares its own.
    fn exchange(&mut self) {
        let Some(shared) = self.journal.as_mut().and_then(Journal::shared_orders) else { return };
        let mut is_ahead = false;
        for (Member { engine, span, .. }, shared) in self.engines.iter_mut().zip(shared) {
            is_ahead |= shared.as_ref().is_none_or(|shared| engine.value() > shared.value);
            shared.iter().for_each(|shared| engine.offer(&shared.order));
            self.assembly.arrange(span.clone(), &engine.order());
        }
        if let Some(journal) = self.journal.as_ref().filter(|_| is_ahead) {
            journal.share(
                &Vec::from_iter(self.engines().map(|engine| engine as &dyn Engine)),
                self.order(),
            );
        }
    }

    fn after_turn(&mut self) {
        self.tell_progress();
        self.exchange();
        if self.journal.as_ref().is_some_and(|journal| journal.seconds_to_save() == 0.0) {
            self.save();
        }
    }

    fn is_over(&self) -> bool {
        self.budget.spent() || self.engines().all(Engine::is_proved)
    }

    /// Runs `work` on each engine that is `selected`, smallest first, with its share by size of the
    /// engines still to come and an observer that adds the other engines' figures to its own.
    fn each(
        &mut self,
        selected: impl Fn(&dyn Engine) -> bool,
        mut work: impl FnMut(&mut dyn Engine, f64, &dyn Observer),
    ) {
        let mut whole = Others { value: self.value(), bound: self.bound(), nodes: self.nodes() };
        let mut turns: Vec<&mut Member> =
            self.engines.iter_mut().filter(|member| selected(&*member.engine)).collect();
        turns.sort_by_key(|member| member.size);
        let mut left: usize = turns.iter().map(|member| member.size).sum();
        for Member { engine, size, span } in turns.into_iter().take_while(|_| !self.budget.spent())
        {
            let others = Others {
                value: whole.value - engine.value(),
                bound: whole.bound - engine.bound(),
                nodes: whole.nodes - engine.nodes(),
            };
            let observer = ComponentObserver {
                observer: self.observer,
                others,
                assembly: &self.assembly,
                span: span.clone(),
            };
            work(&mut **engine, *size as f64 / left as f64, &observer);
            debug_assert!(engine.value() <= engine.bound());
            self.assembly.arrange(span.clone(), &engine.order());
            left -= *size;
            whole = Others {
                value: others.value + engine.value(),
                bound: others.bound + engine.bound(),
                nodes: others.nodes + engine.nodes(),
            };
        }
        self.after_turn();
    }

    /// Roots come before trees: they lower the bound fastest, and a certificate needs them first.
    fn reach(&self) -> Option<Reach> {
        let open = |&reach: &Reach| self.engines().any(|engine| engine.is_open(reach));
        [Reach::Root, Reach::Tree].into_iter().find(open)
    }

    pub fn bound_for(&mut self, seconds: f64) {
        let budget = self.budget;
        let slice = self.budget.slice(seconds);
        while let Some(reach) = self.reach().filter(|_| !slice.spent()) {
            self.each(
                |engine| engine.is_open(reach),
                |engine, share, observer| {
                    let turn = budget.slice(slice.remaining().min(TURN) * share);
                    engine.explore(reach, Slice::Time(&turn), budget, observer);
                },
            );
        }
    }

    pub fn bound_by_effort(&mut self, effort: u64) {
        let budget = self.budget.clone().with_threads(1);
        while let Some(reach) = self.reach().filter(|_| !budget.spent()) {
            let left = effort.saturating_sub(self.engines().map(Engine::effort).sum());
            if left == 0 {
                break;
            }
            let turn = if self.journal.is_some() { left.min(SAVED_EFFORT) } else { left };
            self.each(
                |engine| engine.is_open(reach),
                |engine, share, observer| {
                    engine.explore(reach, Slice::Effort(turn as f64 * share), &budget, observer)
                },
            );
        }
    }

    /// One run of the primal heuristic on each unproved engine. True if that gained.
    fn search_for(&mut self, seconds: f64, seed: u64, from: Start) -> bool {
        let slice = self.budget.slice(seconds.min(self.longest_turn()));
        let before = self.value();
        self.each(
            |engine| !engine.is_proved(),
            |engine, share, observer| {
                let watcher: &dyn Observer =
                    if seconds > WATCHED_PRIMAL_RUN { observer } else { &Silent };
                engine.run_primal(seed, from, &slice.share(share), watcher);
                observer.improved(engine.value());
            },
        );
        self.value() > before
    }

    fn gap(&self) -> Gap {
        Gap { value: self.value(), bound: self.bound() }
    }

    /// Bounds for so many `seconds`, and tells how far the proof has come.
    fn prove_for(&mut self, seconds: f64, has_search_gained: bool) -> Progress {
        let before = self.gap();
        self.bound_for(seconds);
        Progress {
            has_search_gained,
            gap_closed: before.closed_by(self.gap()),
            tree_closed: self.closed_share().unwrap_or(0.0),
            seconds: self.seconds(),
        }
    }

    /// Whether an engine has a semidefinite bound that is worth its share of the time left. Shards leave it to a run on
    /// the whole tree.
    fn can_tighten(&self) -> bool {
        let offered = self.budget.share(SEMIDEFINITE_SHARE);
        self.journal.as_ref().is_none_or(Journal::is_whole)
            && self.engines().any(|engine| engine.can_tighten(&offered))
    }

    /// Works on the semidefinite bounds for so many `seconds`, or until they end.
    fn tighten_for(&mut self, seconds: f64) {
        let budget = self.budget;
        let slice = budget.slice(seconds);
        while !slice.spent() && self.engines().any(|engine| engine.can_tighten(budget)) {
            let turn = slice.slice(self.longest_turn());
            self.each(
                |engine| engine.can_tighten(budget),
                |engine, share, observer| engine.tighten(&turn.share(share), budget, observer),
            );
        }
    }

    pub fn follow_schedule(&mut self, emphasis: Emphasis, mut seed: u64) {
        let budget = self.budget;
        let elapsed = || budget.elapsed().as_secs_f64();
        let first = if elapsed() <= QUICK_SET_UP { elapsed().max(FIRST_BOUNDING) } else { 0.0 };
        let mut last = self.prove_for(first, true);
        while !self.is_over() {
            let round = Round::plan(emphasis, last, self.can_tighten(), elapsed(), budget.limit());
            // Components that are too large to relax leave all the time to the search.
            let lent = if self.reach().is_none() { round.bounding } else { 0.0 };
            seed = seed.wrapping_add(1);
            let has_gained = self.search_for(round.searching + lent, seed, round.start);
            last = self.prove_for(round.bounding, has_gained);
            self.tighten_for(round.tightening);
        }
    }
}
