//! What is known so far about a list with two sides.

use crate::build::Source;
use crate::cell::words;
use crate::cell::words::Relation;
use crate::flags::Options;
use crate::plan::{Decider, List};

pub struct Draft<'a> {
    pub list: List<'a>,
    /// The columns that name each side.
    pub sides: [Vec<usize>; 2],
    pub relation: Relation,
    pub decider: Decider,
}

impl<'a> Draft<'a> {
    /// A draft with one column for each side.
    pub fn new(list: List<'a>, sides: [usize; 2], relation: Relation, decider: Decider) -> Self {
        Self { list, sides: sides.map(|side| vec![side]), relation, decider }
    }

    /// The first column of each side.
    pub fn ends(&self) -> [usize; 2] {
        [self.sides[0][0], self.sides[1][0]]
    }

    /// `options` with the sides and the result, as far as they lack them.
    pub fn written(&self, options: &Options) -> Options {
        let mut flags = options.clone();
        flags.from.get_or_insert_with(|| self.list.name(&self.sides[0]));
        flags.to.get_or_insert_with(|| self.list.name(&self.sides[1]));
        self.decider.write(&self.list, &mut flags);
        self.list.placed(flags)
    }

    /// Whether its rows are results, which a bootstrap may draw, or mere arcs.
    pub fn source(&self, is_weighted: bool) -> Source {
        let is_headed = |side: usize, name: &str| {
            self.sides[side]
                .iter()
                .any(|&column| words::mentions(self.list.heading(column), &[name]))
        };
        let mut contests = words::ENDS.iter().filter(|ends| ends.relation == Relation::Contest);
        let are_results = self.relation == Relation::Contest
            || contests.any(|ends| is_headed(0, ends.first) && is_headed(1, ends.second));
        match self.decider {
            Decider::WinCounts(_) => Source::CountedResults,
            Decider::Share { .. } if is_weighted => Source::CountedResults,
            Decider::Share { .. } => Source::Shares,
            _ if are_results => Source::Results,
            _ => Source::Graph,
        }
    }
}
