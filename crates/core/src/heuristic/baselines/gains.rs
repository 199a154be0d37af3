//! Single insertions, for the methods that choose one item at a time.

use crate::problem::{Item, Matrix};

/// A row for each item: what it gains by preceding each other.
pub struct Gains {
    n: usize,
    rows: Vec<i64>,
}

/// A move of the item at the place `from` to the place `to`.
#[derive(Clone, Copy)]
pub struct Insertion {
    pub from: usize,
    pub to: usize,
    pub gain: i64,
}

impl Insertion {
    pub fn apply(self, order: &mut [Item]) {
        match self.from < self.to {
            true => order[self.from..=self.to].rotate_left(1),
            false => order[self.to..=self.from].rotate_right(1),
        }
    }
}

impl Gains {
    pub fn new(matrix: &Matrix) -> Self {
        let n = matrix.n();
        Self {
            n,
            rows: (0..n)
                .flat_map(|first| (0..n).map(move |second| matrix.gain(first, second)))
                .collect(),
        }
    }

    pub fn row(&self, item: Item) -> &[i64] {
        &self.rows[usize::from(item) * self.n..][..self.n]
    }

    /// The best move of the item at `from` to another place, even if it loses. Of equal ones it is
    /// the farthest forward. An item that is alone stays.
    pub fn best(&self, order: &[Item], from: usize) -> Insertion {
        let row = self.row(order[from]);
        let mut best =
            Insertion { from, to: from, gain: if order.len() > 1 { i64::MIN } else { 0 } };
        let mut gain = 0;
        for (to, &passed) in order.iter().enumerate().skip(from + 1) {
            gain -= row[usize::from(passed)];
            if gain > best.gain {
                best = Insertion { from, to, gain };
            }
        }
        gain = 0;
        for (to, &passed) in order[..from].iter().enumerate().rev() {
            gain += row[usize::from(passed)];
            if gain >= best.gain {
                best = Insertion { from, to, gain };
            }
        }
        best
    }

    pub fn priced(&self, order: &[Item], from: usize, to: usize) -> Insertion {
        let row = self.row(order[from]);
        let over = |passed: &[Item]| passed.iter().map(|&item| row[usize::from(item)]).sum::<i64>();
        Insertion {
            from,
            to,
            gain: if from < to { -over(&order[from + 1..=to]) } else { over(&order[to..from]) },
        }
    }
}
