//! Shares a run's time among its pieces.

use super::parameters::{PACKING_SHARE, TURN, WATCHED_BURST};
use super::schedule::{self, Emphasis};
use crate::exact::tree::{Part, Reach};
use crate::problem::{Budget, Observer, Silent, Vertex};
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
                    part.explore(reach, &|_| turn.spent(), budget, observer);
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
                    part.explore(
                        reach,
                        &|spent| spent as f64 >= left as f64 * share,
                        &budget,
                        observer,
                    )
                },
            );
        }
    }

    /// One burst of the heuristic on each unproved part. True if all just matched the incumbent.
    fn search_for(&mut self, seconds: f64, seed: u64) -> bool {
        let slice = self.budget.slice(seconds);
        let mut agreed = true;
        self.each(
            |part| !part.is_proved(),
            |part, share, observer| {
                let watcher: &dyn Observer =
                    if seconds > WATCHED_BURST { observer } else { &Silent };
                agreed &= part.burst(seed, &slice.slice(slice.remaining() * share), watcher);
                observer.improved(part.value());
            },
        );
        agreed
    }

    fn finish_packing(&mut self) {
        let budget = self.budget;
        let slice = budget.slice(PACKING_SHARE * budget.limit() - budget.elapsed().as_secs_f64());
        let is_packing = |part: &dyn Part| part.is_open(Reach::Root) && part.is_packing();
        while !slice.spent() && self.parts().any(is_packing) {
            self.each(is_packing, |part, _, observer| {
                part.explore(Reach::Root, &|_| true, budget, observer)
            });
        }
    }

    pub fn follow_schedule(&mut self, emphasis: Emphasis, seed: u64) {
        let mut agreements = 0;
        // One round on a large part can outlast its phase. The next phases are that much shorter.
        let mut due = 0.0;
        let phases = schedule::phases(self.budget.limit(), emphasis);
        for (burst, phase) in (1..).zip(&phases) {
            let started = self.budget.elapsed();
            due += phase.bounding;
            self.bound_for(due.max(0.0));
            due -= (self.budget.elapsed() - started).as_secs_f64();
            if burst == phases.len() as u64 {
                self.finish_packing();
            }
            if self.is_over() || self.reach().is_none() {
                break;
            }
            if phase.spared_by.is_none_or(|enough| agreements < enough) {
                let agreed = self.search_for(phase.searching, seed.wrapping_add(burst));
                agreements = if agreed { agreements + 1 } else { 0 };
            }
        }
        self.bound_for(f64::INFINITY);
        // Time is left over only for parts that are too large to relax.
        if !self.is_over() {
            self.search_for(f64::INFINITY, seed);
        }
    }
}
