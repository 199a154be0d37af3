//! A plan says, in rows and columns, how a source is read. The guessers make one of the flags and
//! the source, and a reader carries it out without a guess of its own.

mod block;
mod layout;
mod list;
mod pairs;
mod sectors;
mod winner;

pub use block::{Block, Extra};
pub use layout::{Contests, Layout, ListPlan, Oval, Places, Scores, is_no_vote, listed_places};
pub use list::{List, SAMPLE, SEARCHED_ROWS, headers};
pub use pairs::{Decider, Pairs};
pub use sectors::Sectors;
pub use winner::WinnerColumn;

use crate::build::{Graph, Reading};
use crate::decode::Table;
use crate::error::Fault;
use crate::flags::Options;

/// The reader of a format with a grammar of its own.
#[derive(Clone, Copy)]
pub enum Read {
    /// It emits arcs with attributes, among which the flags then select.
    Graph(for<'a> fn(&'a str, &Options) -> Result<Graph<'a>, Fault>),
    Whole(fn(&str, &Options) -> Result<Reading, Fault>),
}

pub enum Plan<'a> {
    Syntax(Read, &'a str),
    Matrix(&'a Table, Block<'a>),
    /// Pairs, ballots, scores or contests, with a record to each row.
    List(ListPlan<'a>),
}

/// Why a source is taken for one kind, weakest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// There are numbers, which may form a square.
    Square,
    /// The source may be of the kind, which is not enough to read it.
    Pattern,
    /// The rows have the right shape.
    Shape,
    /// The headings say what the columns hold.
    Header,
    /// The labels of the rows are those of the columns.
    Labels,
    /// The file opens with a size, and what follows fits it.
    Size,
    /// The file states several counts, and they hold.
    Counts,
    /// The file has the format's own syntax.
    Syntax,
    /// A flag says so.
    Told,
}
