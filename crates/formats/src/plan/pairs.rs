//! The columns of a list whose rows have two sides.

use super::{List, WinnerColumn};
use crate::build::Source;
use crate::cell::number;
use crate::error::Fault;
use crate::flags::{Mark, Options};

/// What says which side of a row comes first.
pub enum Decider {
    /// The order of the two: the row is an arc.
    Direction,
    Scores([usize; 2]),
    /// Both scores, as `2-1`, or the first side's 1, ½ or 0.
    ScoreCell(usize),
    /// Each is a game of its own.
    Winners(Vec<WinnerColumn>),
    /// How often each side won.
    WinCounts([usize; 2]),
    /// The share of their games that the first side won.
    Share {
        column: usize,
        is_in_percent: bool,
    },
}

impl Decider {
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Direction => Vec::new(),
            Self::Scores(columns) | Self::WinCounts(columns) => columns.into(),
            Self::ScoreCell(column) | Self::Share { column, .. } => vec![*column],
            Self::Winners(winners) => winners.iter().map(|winner| winner.column).collect(),
        }
    }

    /// The one that the flags give between the two `sides`.
    pub fn told(list: &List, sides: [usize; 2], options: &Options) -> Result<Option<Self>, Fault> {
        let decider = if let Some(scores) = &options.scores {
            match list.find_all(scores)?[..] {
                [both] => Self::ScoreCell(both),
                [first, second] => Self::Scores([first, second]),
                _ => return Err(Fault::new("--scores names one column or two, such as FTHG,FTAG")),
            }
        } else if let Some(winners) = &options.winner {
            let columns = list.find_all(winners)?.into_iter();
            Self::Winners(columns.map(|column| WinnerColumn::new(list, sides, column)).collect())
        } else if let Some(wins) = &options.wins {
            let columns = list.find_all(wins)?.try_into();
            Self::WinCounts(columns.map_err(|_| Fault::new("--wins names two columns"))?)
        } else if let Some(share) = &options.share {
            let column = list.find(share)?;
            // Most shares tell the scale, so that one slip among fractions is an error.
            let rough =
                |cell| number::rough(cell, Mark::Point).max(number::rough(cell, Mark::Comma));
            let is_fraction = |cell: &&str| cell.starts_with("0.") || cell.starts_with("0,");
            let large = list.sample(column).filter(|cell| !is_fraction(cell) && rough(cell) > 1.0);
            let is_in_percent = large.count() > list.sample(column).filter(is_fraction).count();
            Self::Share { column, is_in_percent }
        } else {
            return Ok(None);
        };
        Ok(Some(decider))
    }

    /// Gives `options` its flag, unless they have it.
    pub fn write(&self, list: &List, options: &mut Options) {
        let flag = match self {
            Self::Direction => return,
            Self::Scores(_) | Self::ScoreCell(_) => &mut options.scores,
            Self::Winners(_) => &mut options.winner,
            Self::WinCounts(_) => &mut options.wins,
            Self::Share { .. } => &mut options.share,
        };
        flag.get_or_insert_with(|| list.name(&self.columns()));
    }
}

pub struct Pairs {
    /// The columns that name each side.
    pub sides: [Vec<usize>; 2],
    pub decider: Decider,
    /// A column that marks a row as a draw.
    pub drawn: Option<usize>,
    /// Only the names that stand on both sides are items.
    pub are_sectors: bool,
    pub source: Source,
}

impl Pairs {
    /// The columns in a few words.
    pub fn description(&self, list: &List) -> String {
        let [first, second] = self.sides.each_ref().map(|side| list.shown_all(side));
        let what = match self.decider {
            Decider::Direction => return format!("from {first} to {second}"),
            Decider::Scores(_) => "the scores",
            Decider::ScoreCell(_) => "the score",
            Decider::Winners(_) => "the winner in",
            Decider::WinCounts(_) => "the wins",
            Decider::Share { is_in_percent: true, .. } => "the first's percentage in",
            Decider::Share { .. } => "the first's share in",
        };
        format!("{first} against {second} with {what} {}", list.shown_all(&self.decider.columns()))
    }
}
