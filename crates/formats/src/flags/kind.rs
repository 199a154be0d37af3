//! What the flags say that a table holds, and whether they go together.

use super::{Columns, Draws, Format, Optional, Options};

/// The kinds of table. Each has its guesser and its reader.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Matrix,
    /// Rows with two sides: arcs, flows or matches.
    Pairs,
    /// A ballot to a row.
    Places,
    /// Scores or ranks, with the items in the columns or in the rows.
    Scores,
    /// A row for each item in each contest.
    Contests,
}

impl Options {
    /// The kind of table that they speak of, if any, or else why they cannot hold together.
    pub fn kind(&self) -> Result<Option<Kind>, &'static str> {
        let results = [&self.scores, &self.winner, &self.wins, &self.share].into_iter().flatten();
        let has_sides = self.from.is_some() || self.sides.is_some() || results.clone().count() > 0;
        let is_long = self.contest.is_some()
            || self.score.is_some()
            || (self.item.is_some() && self.items.is_none());
        let has_scores = self.best.is_some() || self.items.is_some();
        if self.from.is_some() != self.to.is_some() {
            return Err("--from and --to go together: give both");
        }
        if results.count() > 1 {
            return Err("only one of --scores, --winner, --wins and --share can say who won");
        }
        if has_sides && (is_long || has_scores || self.columns.is_some()) {
            return Err("a row has two sides (--from, --to, --scores, --winner), or it holds \
                scores or a ballot (--best, --contest, --columns), but not both");
        }
        if is_long && (self.items.is_some() || self.columns.is_some()) {
            return Err("a long table (--contest, --score) takes neither --items nor --columns");
        }
        let named = match self.columns {
            _ if has_sides => Some(Kind::Pairs),
            _ if is_long => Some(Kind::Contests),
            _ if has_scores => Some(Kind::Scores),
            Some(_) => Some(Kind::Places),
            None => None,
        };
        match (self.input_format, named) {
            (None, _) => Ok(named),
            (Some(Format::Matrix), None) => Ok(Some(Kind::Matrix)),
            (Some(Format::Arcs), None | Some(Kind::Pairs)) => Ok(Some(Kind::Pairs)),
            (Some(Format::Ballots), _) if !has_sides => Ok(named.or(Some(Kind::Places))),
            // In a graph, `--columns` names the fields that list the successors.
            (Some(_), None) | (Some(Format::JsonGraph), Some(Kind::Places)) => Ok(None),
            _ => Err("the flags that name columns do not go with this --input-format"),
        }
    }

    /// Whether they say what the source means, so that a doubt about it is only a warning.
    pub fn says_meaning(&self) -> bool {
        self.input_format.is_some() || self.kind() != Ok(None)
    }

    /// Whether a flag is given that only a table has a use for.
    pub fn needs_table(&self) -> bool {
        let of_columns = Self { input_format: None, ..self.clone() };
        of_columns.says_meaning() || self.range.is_some() || self.header.is_some()
    }

    /// All the columns that they name.
    pub fn named_columns(&self) -> impl Iterator<Item = &Columns> + Clone {
        let of_pairs = [&self.from, &self.to, &self.scores, &self.winner, &self.wins, &self.share];
        let of_ballots = [&self.contest, &self.item, &self.score, &self.columns];
        let optional =
            [&self.weight, &self.drawn].into_iter().flatten().filter_map(Optional::columns);
        let plain = of_pairs.into_iter().chain(of_ballots).flatten();
        plain.chain(optional).chain(self.selecting_columns())
    }

    /// The columns that select, group or mark rows, and so are neither items nor weights.
    pub fn selecting_columns(&self) -> impl Iterator<Item = &Columns> + Clone {
        let filtered = self.filters.iter().chain(&self.keep).map(|filter| &filter.column);
        filtered.chain(&self.sum).chain(&self.by)
    }

    /// A flag that is given, although the reader of `format` has no use for it.
    pub fn idle_flag(&self, format: Format) -> Option<&'static str> {
        use Format::*;
        let unweighable =
            matches!(format, Lolib | Matrix | Pgn | Preflib | Rankings | Cvotes | Blt);
        let flags = [
            ("--missing", !self.missing.is_empty() && !matches!(format, Matrix | Arcs | Ballots)),
            ("--judge-weights", !self.judge_weights.is_empty() && self.best.is_none()),
            ("--sum", !self.sum.is_empty() && !matches!(format, Arcs | Ballots | Pajek)),
            ("--weight", self.weight.is_some() && unweighable),
            ("--draws", self.draws == Some(Draws::Half) && !matches!(format, Arcs | Pgn)),
            ("--reverse", !self.reverse.is_empty() && self.best.is_none()),
        ];
        flags.into_iter().find_map(|(flag, idle)| idle.then_some(flag))
    }
}
