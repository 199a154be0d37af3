//! Puts the components' orderings together, and their progress.

use super::Layout;
use crate::problem::{Observer, Vertex};
use std::ops::Range;

/// The items of a layout, with each component in the order that it was last given.
#[derive(Clone)]
pub struct Assembly<'a> {
    layout: &'a Layout,
    items: Vec<Vertex>,
}

impl<'a> Assembly<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, items: layout.items.clone() }
    }

    /// Puts the component at `span` in this `order` of its own items.
    pub fn arrange(&mut self, span: Range<usize>, order: &[Vertex]) {
        debug_assert_eq!(span.len(), order.len());
        let own = &self.layout.items[span.clone()];
        self.items[span].iter_mut().zip(order).for_each(|(slot, &item)| *slot = own[item as usize]);
    }

    /// The ordering of the instance.
    pub fn lift(self) -> Vec<Vertex> {
        self.layout.origin.lift(self.items)
    }
}

/// What the other components add to the figures of one.
#[derive(Clone, Copy, Default)]
pub struct Others {
    pub value: i64,
    pub bound: i64,
    pub nodes: u64,
}

/// Reports one component's progress as that of the whole instance.
pub struct ComponentObserver<'a> {
    pub observer: &'a dyn Observer,
    pub others: Others,
    pub assembly: &'a Assembly<'a>,
    pub span: Range<usize>,
}

impl Observer for ComponentObserver<'_> {
    fn improved(&self, value: i64) {
        self.observer.improved(self.others.value + value);
    }

    fn bounded(&self, bound: i64) {
        self.observer.bounded(self.others.bound + bound);
    }

    fn explored(&self, nodes: u64) {
        self.observer.explored(self.others.nodes + nodes);
    }

    fn holds(&self, order: &dyn Fn() -> Vec<Vertex>) {
        self.observer.holds(&|| {
            let mut assembly = self.assembly.clone();
            assembly.arrange(self.span.clone(), &order());
            assembly.lift()
        });
    }
}
