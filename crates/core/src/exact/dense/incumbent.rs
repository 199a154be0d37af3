//! The best ordering of one component, and the local search that feeds it.

use crate::heuristic::insertion::{self, InsertionSearch};
use crate::problem::{Budget, Item, Matrix, Random, identity};
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

pub struct Incumbent {
    pub instance: Matrix,
    /// The local search, unless the heuristics are off.
    search: Option<Box<dyn InsertionSearch>>,
    value: AtomicI64,
    order: Mutex<Vec<Item>>,
}

impl Incumbent {
    /// Starts from the order 1..n.
    pub fn new(instance: Matrix, heuristics: bool, budget: &Budget) -> Self {
        Self {
            search: heuristics.then(|| insertion::search(&instance, budget.simd)),
            value: AtomicI64::new(instance.initial()),
            order: Mutex::new(identity(instance.n())),
            instance,
        }
    }

    pub fn value(&self) -> i64 {
        self.value.load(Relaxed)
    }

    pub fn order(&self) -> Vec<Item> {
        self.order.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Keeps `order` if it is better. Returns its value, which is computed here and never trusted.
    pub fn offer(&self, order: Vec<Item>) -> i64 {
        let value = self.instance.evaluate(&order);
        let mut best = self.order.lock().unwrap_or_else(PoisonError::into_inner);
        if value > self.value() {
            *best = order;
            self.value.store(value, Relaxed);
        }
        value
    }

    /// Orders the items by how many others they precede in `point`, and improves on that.
    pub fn round(&self, ends: &[[Item; 2]], point: &[f64], random: &mut Random, budget: &Budget) {
        let mut followers = vec![0.0; self.instance.n()];
        for (&[i, j], x) in ends.iter().zip(point) {
            followers[usize::from(i)] += x;
            followers[usize::from(j)] += 1.0 - x;
        }
        let mut order = identity(self.instance.n());
        order.sort_by(|&a, &b| followers[usize::from(b)].total_cmp(&followers[usize::from(a)]));
        let lead = self.search.as_ref().map(|search| search.descend(&mut order, random, budget));
        if lead.is_none_or(|lead| (self.instance.total() + lead) / 2 > self.value()) {
            self.offer(order);
        }
    }
}
