//! The columns of a list with two sides, as the options name them.

use crate::arcs::Source;
use crate::error::Fault;
use crate::list::List;
use crate::options::Options;
use crate::source::table::Table;
use crate::words::{self, ENDS, Relation};

/// What says which side of a row comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Decider {
    /// The order of the two: the row is an arc.
    Direction,
    Scores([usize; 2]),
    /// Both scores, as `2-1`, or the first side's 1, ½ or 0.
    ScoreCell(usize),
    Winner(usize),
    /// How often each side won.
    WinCounts([usize; 2]),
}

impl Decider {
    pub fn columns(self) -> Vec<usize> {
        match self {
            Self::Direction => Vec::new(),
            Self::Scores(columns) | Self::WinCounts(columns) => columns.into(),
            Self::ScoreCell(column) | Self::Winner(column) => vec![column],
        }
    }

    /// The one that `--scores`, `--winner` or `--wins` gives.
    pub fn told(list: &List, options: &Options) -> Result<Option<Self>, Fault> {
        Ok(Some(match (&options.scores, &options.winner, &options.wins) {
            (Some(scores), ..) => match list.find_all(scores)?[..] {
                [both] => Self::ScoreCell(both),
                [first, second] => Self::Scores([first, second]),
                _ => {
                    return Err(Fault::new(
                        "--scores names one column or two, such as FT or FTHG,FTAG",
                    ));
                }
            },
            (_, Some(winner), _) => Self::Winner(list.find_all(winner)?[0]),
            (.., Some(wins)) => Self::WinCounts(
                list.find_all(wins)?
                    .try_into()
                    .map_err(|_| Fault::new("--wins names two columns"))?,
            ),
            _ => return Ok(None),
        }))
    }

    /// `options` with the flag that gives it.
    pub fn written(self, list: &List, options: Options) -> Options {
        let columns = Some(list.name(&self.columns()));
        match self {
            _ if options.names_result() => options,
            Self::Direction => options,
            Self::Scores(_) | Self::ScoreCell(_) => Options { scores: columns, ..options },
            Self::Winner(_) => Options { winner: columns, ..options },
            Self::WinCounts(_) => Options { wins: columns, ..options },
        }
    }
}

pub struct Pairs<'a> {
    pub list: List<'a>,
    /// The columns that name each side.
    pub sides: [Vec<usize>; 2],
    pub decider: Decider,
    /// The columns that each say who won a game, if any do.
    pub winners: Vec<usize>,
    pub weight: Option<usize>,
    /// A column that marks a row as a draw.
    pub drawn: Option<usize>,
}

impl<'a> Pairs<'a> {
    pub fn of(table: &'a Table, options: &Options) -> Result<Self, Fault> {
        let mut list = List::locate(table, options)?;
        let (from, to) = options
            .from
            .as_ref()
            .zip(options.to.as_ref())
            .ok_or_else(|| Fault::new("expected --from and --to"))?;
        let sides = [list.find_all(from)?, list.find_all(to)?];
        if sides[0] == sides[1] {
            return Err(Fault::new("--from and --to name the same column"));
        }
        let weight = list.find_optional(&options.weight)?;
        list.trim(&sides.concat(), weight);
        list.select(options, &sides.concat())?;
        let decider = Decider::told(&list, options)?.unwrap_or(Decider::Direction);
        let winners =
            options.winner.as_ref().map_or(Ok(Vec::new()), |winner| list.find_all(winner))?;
        Ok(Self {
            sides,
            decider,
            winners,
            weight,
            drawn: list.find_optional(&options.drawn)?,
            list,
        })
    }

    pub fn columns(&self) -> Vec<usize> {
        self.sides
            .concat()
            .into_iter()
            .chain(self.decider.columns())
            .chain(self.winners.clone())
            .chain(self.weight)
            .chain(self.drawn)
            .collect()
    }

    /// The same in a few words.
    pub fn description(&self) -> String {
        let [first, second] = self.sides.each_ref().map(|side| self.list.shown_all(side));
        let result = self.list.shown_all(&self.decider.columns());
        let sides = match self.decider {
            Decider::Direction => format!("from {first} to {second}"),
            Decider::Scores(_) => format!("{first} against {second} with the scores {result}"),
            Decider::ScoreCell(_) => format!("{first} against {second} with the score {result}"),
            Decider::Winner(_) => format!(
                "{first} against {second} with the winner in {}",
                self.list.shown_all(&self.winners)
            ),
            Decider::WinCounts(_) => format!("{first} against {second} with the wins {result}"),
        };
        sides
            + &self.weight.map_or(String::new(), |column| {
                format!(", weighted by {}", self.list.shown(column))
            })
    }
}

impl Pairs<'_> {
    /// Whether its rows are results, which a bootstrap may draw, or mere arcs.
    pub fn source(&self) -> Source {
        let is_headed = |side: usize, name: &str| {
            self.sides[side]
                .iter()
                .any(|&column| words::mentions(self.list.heading(column), &[name]))
        };
        let mut contests = ENDS.iter().filter(|ends| ends.relation == Relation::Contest);
        match self.decider {
            Decider::Direction
                if !contests.any(|ends| is_headed(0, ends.first) && is_headed(1, ends.second)) =>
            {
                Source::Graph
            }
            Decider::WinCounts(_) => Source::CountedResults,
            _ => Source::Results,
        }
    }
}
