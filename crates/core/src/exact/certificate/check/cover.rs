//! Follows the tree of one part. At every line, each of its orderings lies in an open node or in a
//! region that was set aside. The largest bound among all of those is therefore a bound on the part.

use std::collections::HashMap;

/// Why a step proves nothing.
pub type Flaw = &'static str;

pub const MALFORMED: Flaw = "the line is malformed";

/// Turns numbers from 1 to `count` into indices.
pub fn items(numbers: &[u64], count: usize) -> Result<Vec<usize>, Flaw> {
    let index = |&number: &u64| (1..=count as u64).contains(&number).then(|| number as usize - 1);
    numbers.iter().map(index).collect::<Option<_>>().ok_or("an item is out of range")
}

/// The mathematics of one kind of part. A score is an ordering's worth on the part's own scale.
pub trait Algebra {
    /// The orderings that keep some pairs.
    type Region: Clone + Default;
    /// The objective plus a weighted sum of slacks.
    type Lagrangian;

    fn size(&self) -> usize;
    fn objective(&self) -> Self::Lagrangian;
    /// Adds the multiplier that a line gives.
    fn add(
        &self,
        lagrangian: &mut Self::Lagrangian,
        keyword: &str,
        numbers: &[u64],
    ) -> Result<(), Flaw>;
    /// No slack is negative at an ordering, so this bounds the region's scores.
    fn maximum(&self, lagrangian: &Self::Lagrangian, region: &Self::Region) -> i128;
    /// What the maximum loses when `b` must come before `a`.
    fn loss(
        &self,
        lagrangian: &Self::Lagrangian,
        region: &Self::Region,
        pair: [usize; 2],
    ) -> Result<i128, Flaw>;
    /// Keeps only the orderings that follow `pairs`. False if it is clear that none is left.
    fn narrow(&self, region: &mut Self::Region, pairs: &[[usize; 2]]) -> Result<bool, Flaw>;
    /// The pairs that put `item` first, if every item sends as much as it receives.
    fn opening(&self, item: usize) -> Option<Vec<[usize; 2]>>;
    /// The least that an ordering of at most this score is worth less than if every pair had its
    /// better direction.
    fn shortfall(&self, score: i128) -> i128;
}

#[derive(Clone)]
struct Node<Region> {
    region: Region,
    /// `None` if it holds no ordering.
    bound: Option<i128>,
}

pub struct Cover<A: Algebra> {
    algebra: A,
    open: HashMap<u64, Node<A::Region>>,
    aside: Option<i128>,
    /// Whether the root still holds every ordering.
    whole: bool,
    /// The multipliers since the last `node` line.
    lagrangian: Option<A::Lagrangian>,
}

/// A cover of either kind.
pub trait PartProof {
    fn size(&self) -> usize;
    fn forget_multipliers(&mut self);
    fn step(&mut self, node: u64, keyword: &str, numbers: &[u64]) -> Result<(), Flaw>;
    fn shortfall(&self) -> Result<i128, Flaw>;
}

impl<A: Algebra> Cover<A> {
    /// Node 0 holds the orderings that follow `given`, as some optimum does.
    pub fn new(algebra: A, given: &[[usize; 2]]) -> Result<Self, Flaw> {
        let mut region = A::Region::default();
        let bound = Some(algebra.maximum(&algebra.objective(), &region));
        if !given.is_empty() {
            algebra.narrow(&mut region, given)?;
        }
        Ok(Self {
            algebra,
            open: HashMap::from([(0, Node { region, bound })]),
            aside: None,
            whole: given.is_empty(),
            lagrangian: None,
        })
    }
}

impl<A: Algebra> PartProof for Cover<A> {
    fn size(&self) -> usize {
        self.algebra.size()
    }
    fn forget_multipliers(&mut self) {
        self.lagrangian = None;
    }

    fn step(&mut self, id: u64, keyword: &str, numbers: &[u64]) -> Result<(), Flaw> {
        let Self { algebra, open, aside, whole, lagrangian } = self;
        let untouched = std::mem::take(whole);
        let node = open.get_mut(&id).ok_or("the node is not open")?;
        let size = algebra.size();
        let narrow = |node: &mut Node<A::Region>, pairs: &[[usize; 2]]| {
            algebra
                .narrow(&mut node.region, pairs)
                .map(|left| node.bound = node.bound.filter(|_| left))
        };
        match (keyword, numbers) {
            // Moving the first item to the end then changes no score, so some optimum opens with any item.
            ("first", [_]) if untouched => {
                let opening = algebra.opening(items(numbers, size)?[0]);
                narrow(node, &opening.ok_or("the part is not balanced")?)?;
            }
            ("bound", []) => {
                let maximum = algebra
                    .maximum(lagrangian.get_or_insert_with(|| algebra.objective()), &node.region);
                node.bound = node.bound.min(Some(maximum));
            }
            ("fix", listed) if listed.len() % 2 == 0 => {
                let listed = items(listed, size)?;
                let lagrangian = lagrangian.get_or_insert_with(|| algebra.objective());
                let pairs = listed.as_chunks().0;
                let maximum = algebra.maximum(lagrangian, &node.region);
                for &pair in pairs {
                    *aside =
                        (*aside)
                            .max(node.bound.min(Some(
                                maximum - algebra.loss(lagrangian, &node.region, pair)?,
                            )));
                }
                narrow(node, pairs)?;
            }
            ("branch", &[a, b, keeps, reverses]) if a != b => {
                let ends = items(&[a, b], size)?;
                let parent = node.clone();
                open.remove(&id);
                for (id, pair) in [(keeps, [ends[0], ends[1]]), (reverses, [ends[1], ends[0]])] {
                    let mut child = parent.clone();
                    narrow(&mut child, &[pair])?;
                    if open.insert(id, child).is_some() {
                        return Err("two open nodes have one number");
                    }
                }
            }
            ("close", []) => {
                *aside = (*aside).max(node.bound);
                open.remove(&id);
            }
            _ => algebra.add(
                lagrangian.get_or_insert_with(|| algebra.objective()),
                keyword,
                numbers,
            )?,
        }
        Ok(())
    }

    fn shortfall(&self) -> Result<i128, Flaw> {
        let score = self.open.values().map(|node| node.bound).fold(self.aside, Ord::max);
        Ok(self.algebra.shortfall(score.ok_or("a part has no ordering")?))
    }
}

/// With each sum held under 2^96, no sum over all pairs or arcs can overflow.
pub fn held(sum: i128) -> Result<i128, Flaw> {
    (sum.unsigned_abs() >> 96 == 0).then_some(sum).ok_or("the multipliers are too large")
}
