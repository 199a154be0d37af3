//! What detection has found out about a list with two sides.

use crate::list::List;
use crate::options::Options;
use crate::results::Decider;
use crate::words::Relation;

pub struct Layout<'a> {
    pub list: List<'a>,
    /// The columns that name each side.
    pub sides: [Vec<usize>; 2],
    pub relation: Relation,
    pub decider: Decider,
}

impl<'a> Layout<'a> {
    /// A layout with one column for each side.
    pub fn new(list: List<'a>, sides: [usize; 2], relation: Relation, decider: Decider) -> Self {
        Self { list, sides: sides.map(|side| vec![side]), relation, decider }
    }

    /// The first column of each side.
    pub fn ends(&self) -> [usize; 2] {
        [self.sides[0][0], self.sides[1][0]]
    }

    /// `options` with the sides and the result, as far as they lack them.
    pub fn written(&self, options: &Options) -> Options {
        let mut options = options.clone();
        options.from.get_or_insert_with(|| self.list.name(&self.sides[0]));
        options.to.get_or_insert_with(|| self.list.name(&self.sides[1]));
        self.decider.written(&self.list, options)
    }
}
