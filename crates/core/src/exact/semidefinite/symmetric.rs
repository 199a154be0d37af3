//! A symmetric matrix that stores each entry once.

use std::ops::{Index, IndexMut, Range};

/// The entries on and above the diagonal, by rows. A triangular factor is stored the same way.
#[derive(Clone)]
pub struct Symmetric<T> {
    pub n: usize,
    pub entries: Vec<T>,
}

impl<T> Symmetric<T> {
    /// The matrix that has `entry(row, column)` for each `row ≤ column`.
    pub fn from_fn(n: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(n * (n + 1) / 2);
        (0..n).for_each(|row| entries.extend((row..n).map(|column| entry(row, column))));
        Self { n, entries }
    }

    /// Where a row stands among the entries, from its diagonal on.
    #[inline(always)]
    pub fn span(&self, row: usize) -> Range<usize> {
        let start = row * (2 * self.n - row + 1) / 2;
        start..start + self.n - row
    }

    /// A row from its diagonal on.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        &self.entries[self.span(row)]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        let span = self.span(row);
        &mut self.entries[span]
    }

    #[inline(always)]
    fn place(&self, [a, b]: [usize; 2]) -> usize {
        self.span(a.min(b)).start + a.abs_diff(b)
    }
}

impl<T> Index<[usize; 2]> for Symmetric<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: [usize; 2]) -> &T {
        &self.entries[self.place(at)]
    }
}

impl<T> IndexMut<[usize; 2]> for Symmetric<T> {
    #[inline(always)]
    fn index_mut(&mut self, at: [usize; 2]) -> &mut T {
        let place = self.place(at);
        &mut self.entries[place]
    }
}
