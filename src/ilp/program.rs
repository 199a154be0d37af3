//! The study's integer program: a binary `x_ij` for each ordered pair, `x_ij + x_ji = 1` for each
//! pair, and `x_ij + x_jk + x_ki ≤ 2` for each triple in both orientations.

use lop_core::internal::{Item, identity};

/// The variables, in the order of their columns.
pub fn arcs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (0..n).filter(move |&j| j != i).map(move |j| (i, j)))
}

/// The column of `x_ij`.
#[cfg(any(test, feature = "highs"))]
pub fn column(n: usize, i: usize, j: usize) -> usize {
    i * (n - 1) + j - usize::from(j > i)
}

/// The ordering rows.
pub fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    arcs(n).filter(|(i, j)| i < j)
}

/// The 3-cycle rows, each starting at its lowest item.
pub fn cycles(n: usize) -> impl Iterator<Item = [usize; 3]> {
    pairs(n).flat_map(move |(i, j)| (j + 1..n).flat_map(move |k| [[i, j, k], [i, k, j]]))
}

/// The number of rows of both kinds.
pub fn row_count(n: usize) -> u64 {
    let pairs = (n * (n - 1) / 2) as u64;
    pairs + 2 * pairs * n.saturating_sub(2) as u64 / 3
}

/// The ordering that a solution describes, if it is integral.
pub fn order_of(n: usize, columns: &[f64]) -> Option<Vec<Item>> {
    if columns.len() != n * (n - 1) || columns.iter().any(|x| (x - x.round()).abs() > 1e-4) {
        return None;
    }
    let mut order = identity(n);
    let followers =
        |item: usize| columns[item * (n - 1)..][..n - 1].iter().filter(|&&x| x > 0.5).count();
    order.sort_by_cached_key(|&item| std::cmp::Reverse(followers(item.into())));
    Some(order)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_model_has_both_orientations_of_each_triple() {
        assert_eq!(cycles(3).collect::<Vec<_>>(), [[0, 1, 2], [0, 2, 1]]);
        for n in 1..9 {
            assert_eq!((pairs(n).count() + cycles(n).count()) as u64, row_count(n));
            assert!(arcs(n).map(|(i, j)| column(n, i, j)).eq(0..n * (n - 1)));
        }
        assert_eq!(row_count(500), 41_541_750);
    }
}
