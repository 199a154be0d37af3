//! What the columns of a list mean.

use super::{Decider, List, Pairs};
use crate::cell::{Number, is_placeholder, label, number, words};
use crate::decode::Row;
use crate::error::Fault;
use crate::flags::{Axis, Best, Mark, Options};
use crate::message::Message;

/// A ballot to a row, with a column for each place, or with all places in one cell.
pub struct Places {
    pub columns: Vec<usize>,
    /// What separates the places in one cell.
    pub separator: Option<char>,
}

pub fn is_no_vote(cell: &str) -> bool {
    (is_placeholder(cell) && !cell.eq_ignore_ascii_case("x"))
        || words::NO_VOTES.contains(&label::loose_key(cell).as_str())
}

/// The places in a cell, which may be printed as a program's list: `['a', 'b']`.
pub fn listed_places(cell: &str, separator: char) -> impl Iterator<Item = &str> {
    let bracketed = cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let quotes: &[char] = if bracketed.is_some() { &['\'', '"'] } else { &[] };
    bracketed.unwrap_or(cell).split(separator).map(move |place| place.trim().trim_matches(quotes))
}

/// What a heading `Choice_ID:contest:place:Number of Winners N:name:party` says.
pub struct Oval<'a> {
    pub column: usize,
    pub id: &'a str,
    pub contest: &'a str,
    pub place: usize,
    pub name: &'a str,
}

impl<'a> Oval<'a> {
    pub fn of(heading: &'a str, column: usize) -> Option<Self> {
        let (id, rest) = heading.strip_prefix("Choice_")?.split_once(':')?;
        let (race, rest) = rest.split_once(":Number of Winners")?;
        let (contest, place) = race.rsplit_once(':')?;
        let (_winners, candidate) = rest.split_once(':')?;
        let name = candidate.rsplit_once(':').map_or(candidate, |(name, _party)| name);
        Some(Self { column, id, contest, place: place.parse().ok()?, name })
    }
}

/// Scores or ranks, with the items in the columns or in the rows.
pub struct Scores {
    pub items: Axis,
    pub best: Best,
    pub columns: Vec<usize>,
    /// The columns that name a row, if the rows are the items.
    pub naming: Vec<usize>,
}

/// A row holds a contest, an item and its score. The rows of one contest are a ballot.
pub struct Contests {
    pub grouping: Vec<usize>,
    pub naming: Vec<usize>,
    pub scoring: usize,
    pub best: Best,
}

pub enum Layout<'a> {
    Pairs(Pairs),
    Places(Places),
    /// Cast vote records with a column for each oval of the paper, as Clear Ballot's scanners write them.
    Ovals(Vec<Oval<'a>>),
    Scores(Scores),
    Contests(Contests),
}

impl Layout<'_> {
    /// The columns that it uses.
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::Pairs(Pairs { sides, decider, drawn, .. }) => {
                [&sides.concat(), &decider.columns(), drawn.as_slice()].concat()
            }
            Self::Places(places) => places.columns.clone(),
            Self::Ovals(ovals) => ovals.iter().map(|oval| oval.column).collect(),
            Self::Scores(Scores { columns, naming, .. }) => [&columns[..], naming].concat(),
            Self::Contests(Contests { grouping, naming, scoring, .. }) => {
                [&grouping[..], naming, &[*scoring]].concat()
            }
        }
    }

    /// Those of them that hold numbers with a decimal mark.
    fn numbers(&self) -> &[usize] {
        match self {
            Self::Pairs(pairs) => match &pairs.decider {
                Decider::Scores(columns) | Decider::WinCounts(columns) => columns,
                Decider::Share { column, .. } => std::slice::from_ref(column),
                _ => &[],
            },
            Self::Places(_) | Self::Ovals(_) => &[],
            Self::Scores(scores) => &scores.columns,
            Self::Contests(contests) => std::slice::from_ref(&contests.scoring),
        }
    }
}

pub struct ListPlan<'a> {
    pub list: List<'a>,
    pub layout: Layout<'a>,
    /// The column that weighs a row, or counts its voters.
    pub weight: Option<usize>,
    pub mark: Mark,
    pub notes: Vec<Message>,
}

impl<'a> ListPlan<'a> {
    /// The whole list fixes the decimal mark, whichever of its rows the flags select.
    pub fn new(list: List<'a>, layout: Layout<'a>, options: &Options) -> Result<Self, Fault> {
        let weight = list.find_optional(&options.weight)?;
        let numbers = [layout.numbers(), weight.as_slice()].concat();
        let mut notes = Vec::new();
        let mark = list.table.mark(list.all_rows(), &numbers, options, &mut notes)?;
        Ok(Self { list, layout, weight, mark, notes })
    }

    /// What a row weighs.
    #[inline]
    pub fn weight_of(&self, row: Row) -> Result<Number, Fault> {
        self.weight.map_or(Ok(Number::ONE), |column| self.number(row, column))
    }

    #[inline]
    pub fn number(&self, row: Row, column: usize) -> Result<Number, Fault> {
        number::parse(row.cell(column), self.mark).ok_or_else(|| {
            let place = self.list.table.place(row, column);
            match row.cell(column) {
                "" => place.fault("expected a weight, as in the other rows, found nothing"),
                cell => number::not_a_number(cell, place),
            }
        })
    }
}
