//! Permutations of the items.

use super::graph::Vertex;
use super::limits::MAX_VERTICES;

/// An item of a matrix, counted from 0. Narrow, so that orderings are compared and searched in few vectors.
pub type Item = u16;

/// The items of an instance, each once, first to last.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ordering(Vec<Vertex>);

impl Ordering {
    /// Whether the first item of each pair precedes the second.
    #[doc(hidden)]
    pub fn keeps(&self, pairs: &[[usize; 2]]) -> bool {
        let places =
            if pairs.is_empty() { Vec::new() } else { super::graph::places(self.as_slice()) };
        pairs.iter().all(|&[first, second]| places.get(first) < places.get(second))
    }

    /// The ordering that lists `items`, counted from 0, or `None` if they are no permutation.
    pub fn new(items: &[usize]) -> Option<Self> {
        let mut seen = vec![false; items.len()];
        let fresh = |&item: &usize| seen.get_mut(item).is_some_and(|s| !std::mem::replace(s, true));
        (items.len() <= MAX_VERTICES && items.iter().all(fresh))
            .then(|| Self(items.iter().map(|&item| item as Vertex).collect()))
    }

    /// The ordering of `n` items that opens with `items`, and has the others in their own order.
    pub fn opening_with(items: &[usize], n: usize) -> Option<Self> {
        let mut is_listed = vec![false; n];
        items.iter().try_for_each(|&item| is_listed.get_mut(item).map(|listed| *listed = true))?;
        Self::new(&Vec::from_iter(
            items.iter().copied().chain((0..n).filter(|&item| !is_listed[item])),
        ))
    }

    /// The items, counted from 0, first to last.
    pub fn items(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.0.iter().map(|&item| item as usize)
    }

    /// Reads a permutation of `n` items that counts from 0 or from 1.
    #[doc(hidden)]
    pub fn from_either_base(numbers: &[usize], n: usize) -> Option<Self> {
        let base = usize::from(!numbers.contains(&0));
        let items: Vec<usize> = numbers.iter().map(|number| number - base).collect();
        Self::new(&items).filter(|_| items.len() == n)
    }

    /// Checks what a solver returned.
    #[doc(hidden)]
    pub fn checked(order: &[Vertex], n: usize) -> Option<Self> {
        let items: Vec<usize> = order.iter().map(|&item| item as usize).collect();
        Self::new(&items).filter(|_| items.len() == n)
    }

    #[doc(hidden)]
    pub fn identity(n: usize) -> Self {
        Self((0..n as Vertex).collect())
    }

    /// The items may be moved, but each must stay.
    pub(crate) fn items_mut(&mut self) -> &mut Vec<Vertex> {
        &mut self.0
    }

    #[doc(hidden)]
    pub fn as_slice(&self) -> &[Vertex] {
        &self.0
    }
}

/// An ordering of a matrix's items, as one of any instance.
pub fn widen(order: &[Item]) -> Vec<Vertex> {
    order.iter().map(|&item| item.into()).collect()
}

/// An ordering of an instance, as one of a matrix. It must have no more items than a matrix can.
pub fn narrow(order: &[Vertex]) -> Vec<Item> {
    order.iter().map(|&item| item as Item).collect()
}

/// The order 0..n.
pub fn identity(n: usize) -> Vec<Item> {
    (0..n as Item).collect()
}

/// The inverse permutation: where each item stands.
pub fn positions(order: &[Item]) -> Vec<Item> {
    let mut positions = vec![0; order.len()];
    for (place, &item) in order.iter().enumerate() {
        positions[usize::from(item)] = place as Item;
    }
    positions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn either_base_is_read_and_nothing_else() {
        let expected = Ordering::new(&[2, 0, 1]);
        assert!(expected.is_some());
        assert_eq!(Ordering::from_either_base(&[2, 0, 1], 3), expected);
        assert_eq!(Ordering::from_either_base(&[3, 1, 2], 3), expected);
        for wrong in [&[0, 1, 3][..], &[1, 1, 2], &[1, 2], &[2, 3, 4], &[]] {
            assert_eq!(Ordering::from_either_base(wrong, 3), None);
        }
    }
}
