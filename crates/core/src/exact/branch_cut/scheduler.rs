//! Shares a run's time among its pieces.

use super::parameters::{BOUNDING_TURNS, FIRST_BOUNDING, QUICK_SET_UP, TURN, WATCHED_BURST};
use super::schedule::{Emphasis, Gap, Schedule};
use crate::exact::tree::{Part, Reach, Slice, Start};
use crate::problem::{Budget, Observer, ProofProgress, Silent, Vertex};
use crate::reduce::{Assembly, Layout, Others, PieceObserver};
use std::ops::Range;

/// A part, and what its share of the time goes by.
pub struct Member<'a> {
    pub part: Box<dyn Part + 'a>,
    pub size: usize,
    /// Its places in the layout.
    pub span: Range<usize>,
}

pub struct Scheduler<'a> {
    parts: Vec<Member<'a>>,
    layout: &'a Layout,
    assembly: Assembly<'a>,
    budget: &'a Budget,
    observer: &'a dyn Observer,
}

impl<'a> Scheduler<'a> {
    pub fn new(
        parts: Vec<Member<'a>>,
        layout: &'a Layout,
        budget: &'a Budget,
        observer: &'a dyn Observer,
    ) -> Self {
        let mut assembly = Assembly::new(layout);
        parts.iter().for_each(|member| assembly.arrange(member.span.clone(), &member.part.order()));
        let search = Self { parts, layout, assembly, budget, observer };
        observer.improved(search.value());
        observer.bounded(search.bound());
        observer.holds(&|| search.order());
        search
    }

    pub fn parts(&self) -> impl Iterator<Item = &(dyn Part + 'a)> {
        self.parts.iter().map(|member| &*member.part)
    }

    pub fn value(&self) -> i64 {
        self.layout.between + self.parts().map(Part::value).sum::<i64>()
    }

    pub fn bound(&self) -> i64 {
        self.layout.between + self.parts().map(Part::bound).sum::<i64>()
    }

    pub fn root_bound(&self) -> i64 {
        self.layout.between + self.parts().map(Part::root_bound).sum::<i64>()
    }

    pub fn nodes(&self) -> u64 {
        self.parts().map(Part::nodes).sum()
    }

    /// The ordering of the instance.
    pub fn order(&self) -> Vec<Vertex> {
        self.assembly.clone().lift()
    }

    pub fn flush(&mut self) {
        self.parts.iter_mut().for_each(|member| member.part.flush());
    }

    /// The closed share of the tree that is furthest from its end, once all open ones have branched.
    fn closed_share(&self) -> Option<f64> {
        let has_branched = self.parts().any(|part| part.closed_share().is_some());
        let share =
            |part: &dyn Part| if part.is_proved() { Some(1.0) } else { part.closed_share() };
        self.parts()
            .try_fold(1.0, |least, part| Some(share(part)?.min(least)))
            .filter(|_| has_branched)
    }

    fn after_turn(&mut self) {
        if let Some(share) = self.closed_share() {
            self.observer
                .progressed(ProofProgress { share, seconds: self.budget.elapsed().as_secs_f64() });
        }
    }

    fn is_over(&self) -> bool {
        self.budget.spent() || self.parts().all(Part::is_proved)
    }

    /// Runs `work` on each part that is `selected`, smallest first, with its share by size of the
    /// parts still to come and an observer that adds the other parts' figures to its own.
    fn each(
        &mut self,
        selected: impl Fn(&dyn Part) -> bool,
        mut work: impl FnMut(&mut dyn Part, f64, &dyn Observer),
    ) {
        let mut whole = Others { value: self.value(), bound: self.bound(), nodes: self.nodes() };
        let mut turns: Vec<&mut Member> =
            self.parts.iter_mut().filter(|member| selected(&*member.part)).collect();
        turns.sort_by_key(|member| member.size);
        let mut left: usize = turns.iter().map(|member| member.size).sum();
        for Member { part, size, span } in turns.into_iter().take_while(|_| !self.budget.spent()) {
            let others = Others {
                value: whole.value - part.value(),
                bound: whole.bound - part.bound(),
                nodes: whole.nodes - part.nodes(),
            };
            let observer = PieceObserver {
                observer: self.observer,
                others,
                assembly: &self.assembly,
                span: span.clone(),
            };
            work(&mut **part, *size as f64 / left as f64, &observer);
            debug_assert!(part.value() <= part.bound());
            self.assembly.arrange(span.clone(), &part.order());
            left -= *size;
            whole = Others {
                value: others.value + part.value(),
                bound: others.bound + part.bound(),
                nodes: others.nodes + part.nodes(),
            };
        }
        self.after_turn();
    }

    /// Roots come before trees: they lower the bound fastest, and a certificate needs them first.
    fn reach(&self) -> Option<Reach> {
        let open = |&reach: &Reach| self.parts().any(|part| part.is_open(reach));
        [Reach::Root, Reach::Tree].into_iter().find(open)
    }

    pub fn bound_for(&mut self, seconds: f64) {
        let budget = self.budget;
        let slice = self.budget.slice(seconds);
        while let Some(reach) = self.reach().filter(|_| !slice.spent()) {
            self.each(
                |part| part.is_open(reach),
                |part, share, observer| {
                    let turn = budget.slice(slice.remaining().min(TURN) * share);
                    part.explore(reach, Slice::Time(&turn), budget, observer);
                },
            );
        }
    }

    pub fn bound_by_effort(&mut self, effort: u64) {
        let budget = self.budget.clone().with_threads(1);
        while let Some(reach) = self.reach().filter(|_| !budget.spent()) {
            let left = effort.saturating_sub(self.parts().map(Part::effort).sum());
            if left == 0 {
                break;
            }
            self.each(
                |part| part.is_open(reach),
                |part, share, observer| {
                    part.explore(reach, Slice::Effort(left as f64 * share), &budget, observer)
                },
            );
        }
    }

    /// One burst of the heuristic on each unproved part. True if all just matched the incumbent.
    fn search_for(&mut self, seconds: f64, seed: u64, from: Start) -> bool {
        let slice = self.budget.slice(seconds);
        let mut agreed = true;
        self.each(
            |part| !part.is_proved(),
            |part, share, observer| {
                let watcher: &dyn Observer =
                    if seconds > WATCHED_BURST { observer } else { &Silent };
                agreed &= part.burst(seed, from, &slice.slice(slice.remaining() * share), watcher);
                observer.improved(part.value());
            },
        );
        agreed
    }

    fn gap(&self) -> Gap {
        Gap { value: self.value(), bound: self.bound() }
    }

    /// Bounds for so many `seconds`, and tells the `schedule` what came of it.
    fn bound_in_round(&mut self, seconds: f64, schedule: &mut Schedule) {
        let before = self.gap();
        let round = self.budget.slice(seconds);
        let was_outpaced = schedule.is_outpaced();
        for turns_left in (1..=BOUNDING_TURNS).rev() {
            let lately = self.gap();
            self.bound_for(round.remaining() / f64::from(turns_left));
            schedule.note_bounding(before, lately, self.gap());
            // The search gets back the time that it lent.
            if round.spent() || (was_outpaced && !schedule.is_outpaced()) {
                break;
            }
        }
    }

    pub fn follow_schedule(&mut self, emphasis: Emphasis, seed: u64) {
        let budget = self.budget;
        let elapsed = || budget.elapsed().as_secs_f64();
        let mut schedule = Schedule::new(emphasis);
        let set_up = elapsed();
        if set_up <= QUICK_SET_UP {
            self.bound_in_round(set_up.max(FIRST_BOUNDING), &mut schedule);
        }
        let mut burst = 0;
        while !self.is_over() {
            burst += 1;
            let mut round = schedule.round(elapsed(), self.budget.remaining());
            // Parts that are too large to relax leave all the time to the search.
            if self.reach().is_none() {
                round.searching += round.bounding;
            }
            let before = self.gap();
            let agreed = self.search_for(round.searching, seed.wrapping_add(burst), round.start);
            schedule.note_burst(before, self.gap(), agreed);
            self.bound_in_round(round.bounding, &mut schedule);
        }
    }
}
