//! Which columns of a list hold the two sides, and what says who won.

use crate::input::error::Fault;
use crate::input::list::List;
use crate::input::options::{Options, Scores};
use crate::input::words::Relation;

/// How a row tells its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The first side comes before the second.
    Arc,
    Scores([usize; 2]),
    /// Both scores, as `2-1`.
    ScoreCell(usize),
    Winner(usize),
    /// How often each side won.
    WinCounts([usize; 2]),
}

impl Verdict {
    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Arc => Vec::new(),
            Self::Scores(columns) | Self::WinCounts(columns) => columns.into(),
            Self::ScoreCell(column) | Self::Winner(column) => vec![column],
        }
    }

    /// The one that `--scores` or `--winner` gives.
    pub fn told(list: &List, options: &Options) -> Result<Option<Self>, Fault> {
        Ok(match (&options.scores, &options.winner) {
            (Some(Scores::Together(column)), _) => Some(Self::ScoreCell(list.find(column)?)),
            (Some(Scores::Apart([first, second])), _) => {
                Some(Self::Scores([list.find(first)?, list.find(second)?]))
            }
            (None, Some(column)) => Some(Self::Winner(list.find(column)?)),
            (None, None) => None,
        })
    }
}

pub struct Layout<'a> {
    pub list: List<'a>,
    pub sides: [usize; 2],
    pub relation: Relation,
    pub verdict: Verdict,
}
