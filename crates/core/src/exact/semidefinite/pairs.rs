//! The pairs `y_ij` of the present point.

use super::parameters::{MOST_ROUNDS, ROUNDS_PER_HELPER};
use super::products::LANES;
use crate::system::ThreadPool;

#[derive(Clone)]
pub struct Pairs {
    pub n: usize,
    /// How far a multiplier moves a pair, where it moves a product by 1.
    pub softness: f32,
    /// `y_ij` for `i < j`, in rows of `n + LANES`.
    entries: Vec<f32>,
}

/// The rounds of a pass over the rows.
pub fn rounds(pool: &ThreadPool) -> usize {
    (ROUNDS_PER_HELPER * (pool.size() - 1)).clamp(1, MOST_ROUNDS)
}

impl Pairs {
    pub fn new(n: usize, softness: f32) -> Self {
        Self { n, softness, entries: vec![0.0; n * (n + LANES)] }
    }

    /// Where the pair of `a` and `b` is stored, and the sign that makes it `y_ab`.
    #[inline(always)]
    fn place(&self, a: usize, b: usize) -> (usize, f32) {
        (a.min(b) * (self.n + LANES) + a.max(b), if a < b { 1.0 } else { -1.0 })
    }

    #[inline(always)]
    pub fn get(&self, a: usize, b: usize) -> f32 {
        let (place, sign) = self.place(a, b);
        sign * self.entries[place]
    }

    #[inline(always)]
    pub fn shift(&mut self, a: usize, b: usize, by: f32) {
        let (place, sign) = self.place(a, b);
        self.entries[place] += sign * by;
    }

    /// The whole rows of `i < j`.
    #[inline(always)]
    pub fn rows(&mut self, i: usize, j: usize) -> [&mut [f32]; 2] {
        let width = self.n + LANES;
        let (above, below) = self.entries.split_at_mut(j * width);
        [&mut above[i * width..][..width], &mut below[..width]]
    }

    /// Shares the `work` on some `parts` of the rows among the threads. All rows move the same few pairs, so each thread
    /// moves a copy of its own, and the moves are added up after each round.
    pub fn share<P: Send>(
        &mut self,
        pool: &ThreadPool,
        parts: impl Iterator<Item = P>,
        work: impl Fn(&mut Self, P) + Sync,
    ) {
        let mut parts = Vec::from_iter(parts).into_iter();
        let in_round = parts.len().div_ceil(rounds(pool));
        while parts.len() > 0 {
            let before = self.clone();
            for copy in pool.share(parts.by_ref().take(in_round), || before.clone(), &work) {
                let moves = copy.entries.iter().zip(&before.entries).map(|(now, then)| now - then);
                self.entries.iter_mut().zip(moves).for_each(|(pair, by)| *pair += by);
            }
        }
    }
}
