//! How large an instance may be.

/// The most items of a matrix.
pub const MAX_ITEMS: usize = 10_000;
/// The most items of a list of arcs.
pub const MAX_VERTICES: usize = 10_000_000;
pub const MAX_ARCS: usize = 200_000_000;

/// The largest sum of absolute weights. It leaves three spare bits in an `i64`, so that sums and
/// differences of a few objective values never overflow.
pub const MAX_TOTAL: i64 = 1 << 60;

/// Why weights are no instance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// There is not one label for each item.
    #[error("expected {expected} labels, found {found}")]
    LabelCount {
        /// The number of items.
        expected: usize,
        /// The number of labels.
        found: usize,
    },
    /// No item has a label. The text names the nearest one.
    #[error("{0}")]
    NoSuchLabel(String),
    /// The number of items is zero or past the limit.
    #[error("a matrix has 1 to {MAX_ITEMS} items, not {0}")]
    Size(usize),
    /// The number of weights is not the square of the number of items.
    #[error("expected {expected} weights, found {found}")]
    Shape {
        /// The square of the number of items.
        expected: usize,
        /// The number of weights given.
        found: usize,
    },
    /// A list of arcs has no item, or is past a limit.
    #[error(
        "a graph has 1 to {MAX_VERTICES} items and at most {MAX_ARCS} arcs, not {items} and {arcs}"
    )]
    GraphSize {
        /// The number of items.
        items: usize,
        /// The number of arcs.
        arcs: usize,
    },
    /// An end of an arc or a constraint is not among the items.
    #[error("there is no item {item}: the {n} items count from 0")]
    NoSuchItem {
        /// The end.
        item: usize,
        /// The number of items.
        n: usize,
    },
    /// The absolute weights sum to more than 2⁶⁰.
    #[error("the weights would overflow: their absolute values sum to more than 2^60 (1.15e18)")]
    Overflow,
    /// A weight is no number, or has too many digits.
    #[error("expected a finite number of at most 18 digits, found {0}")]
    Number(String),
    /// A prior does not suit the data, for this reason.
    #[error("there can be no prior: {0}")]
    Prior(&'static str),
    /// An ordering is for another number of items.
    #[error("expected an ordering of {expected} items, found {found}")]
    OrderingSize {
        /// The number of items.
        expected: usize,
        /// The length of the ordering.
        found: usize,
    },
}
