//! What only `lop-formats` and `lop-compare` need. It promises nothing, and changes in any release.

pub use crate::answer::{
    ActiveSearch, Answer, Certification, DEFAULT_SEED, Moment, Monitor, Run, Status, Verification,
    Watch, broken_constraints, components, groups_warning, verify as verify_file,
};
pub use crate::exact::{branch_cut, certificate};
pub use crate::heuristic::{Individual, baselines, insertion, memetic, plus, swap};
pub use crate::label::{Finder, natural_key, width};
pub use crate::problem::{
    Budget, Ending, Graph, Groups, Item, Layers, MAX_ARCS, MAX_ITEMS, MAX_TOTAL, MAX_VERTICES,
    Matrix, Observer, Outcome, Placing, Prior, Random, Silent, Task, UnitKind, Units, Vertex,
    WeightedArc, Weights, Work, from_one, gcd, generate, groups, hex, identity, narrow, oracle,
    places, root_of, widen,
};
pub use crate::system::{Draft, available_memory, facts, simd, total_memory};

/// The rules by which labels are shown and matched.
pub mod label {
    pub use crate::label::{Index, clean, exact_key, key, quoted};
}

use crate::{Decimal, Instance, InstanceError, Message, Ordering, Progress, RequestError, Search};
use std::borrow::Cow;

pub const NO_PROGRESS: Progress = Progress::AT_START;

pub fn request_error(why: impl Into<Message>) -> RequestError {
    RequestError::new(why)
}

/// A message from a `template` with flags, in which each `{}` stands for one of the `arguments`.
pub fn flagged(template: &'static str, arguments: &[&dyn std::fmt::Display]) -> Message {
    Message::filled(template, arguments)
}

/// Opens private methods of a public type to the crates that import the trait. Users of the type
/// do not see them. Each method is described where it is defined.
macro_rules! open_methods {
    ($opened:ident for $kind:ident {
        $(fn $name:ident $(<$life:lifetime>)? ($($parameters:tt)*) -> $result:ty = ($($argument:ident),*);)*
    }) => {
        pub trait $opened: Sized {
            $(fn $name $(<$life>)? ($($parameters)*) -> $result;)*
        }

        impl $opened for $kind {$(
            #[inline]
            fn $name $(<$life>)? ($($parameters)*) -> $result {
                $kind::$name($($argument),*)
            }
        )*}
    };
}

open_methods!(InstanceInternals for Instance {
    fn with_arcs(n: usize, arcs: Vec<WeightedArc>) -> Result<Self, InstanceError> = (n, arcs);
    fn backward_arcs<'a>(&'a self, order: &'a [Vertex]) -> Box<dyn Iterator<Item = WeightedArc> + 'a> = (self, order);
    fn backward_pairs<'a>(&'a self, order: &'a [Vertex]) -> impl Iterator<Item = WeightedArc> + 'a = (self, order);
    fn with_decimals(self, decimals: u32) -> Self = (self, decimals);
    fn restricted(&self, kept: &[bool]) -> Result<Self, InstanceError> = (self, kept);
    fn is_drawing(&self) -> bool = (self);
    fn with_labels(self, labels: Option<Vec<String>>) -> Self = (self, labels);
    fn with_units(self, units: Option<Units>) -> Self = (self, units);
    fn units(&self) -> Option<&Units> = (self);
    fn prior(&self) -> Option<&Prior> = (self);
    fn is_ranking(&self) -> bool = (self);
    fn plain(&self) -> &Self = (self);
    fn decimals(&self) -> u32 = (self);
    fn weights(&self) -> &Weights = (self);
    fn in_user_units(&self, units: i64) -> Decimal = (self, units);
    fn item_name(&self, item: usize) -> String = (self, item);
    fn weight(&self, from: usize, to: usize) -> i64 = (self, from, to);
    fn arcs(&self) -> Box<dyn Iterator<Item = WeightedArc> + '_> = (self);
    fn matrix(&self) -> Result<Cow<'_, Matrix>, InstanceError> = (self);
    fn listed(&self) -> Option<usize> = (self);
    fn bytes(&self) -> usize = (self);
    fn evaluate(&self, order: &[Vertex]) -> i64 = (self, order);
    fn initial(&self) -> i64 = (self);
    fn total(&self) -> i64 = (self);
    fn has_negative_weight(&self) -> bool = (self);
    fn digest(&self) -> String = (self);
});

open_methods!(OrderingInternals for Ordering {
    fn keeps(&self, pairs: &[[usize; 2]]) -> bool = (self, pairs);
    fn from_either_base(numbers: &[usize], n: usize) -> Option<Self> = (numbers, n);
    fn checked(order: &[Vertex], n: usize) -> Option<Self> = (order, n);
    fn identity(n: usize) -> Self = (n);
    fn as_slice(&self) -> &[Vertex] = (self);
});

open_methods!(DecimalInternals for Decimal {
    fn new(mantissa: i64, exponent: i32) -> Self = (mantissa, exponent);
    fn rough(self) -> f64 = (self);
    fn percent_above(self, other: Self, base: Self) -> Option<f64> = (self, other, base);
    fn parts(self) -> (i64, i32) = (self);
    fn parse_rounded(text: &str) -> Option<(Self, bool)> = (text);
    fn parse(text: &str) -> Option<Self> = (text);
});

open_methods!(SearchInternals for Search {
    fn with_simd(self, simd: simd::Simd) -> Self = (self, simd);
});
