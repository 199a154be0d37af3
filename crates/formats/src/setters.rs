//! A method of [`Reader`] for each flag that says how a file is read.

use crate::flags::{
    Axis, Best, Columns, Delimiter, Draws, Filter, Format, JudgeWeight, JudgeWeights, Labels, Mark,
    Optional, Sides, Unranked, Value,
};
use crate::message::RequestError;
use crate::reader::Reader;
use lop_core::Decimal;

/// Methods that set one option to their argument.
macro_rules! setters {
    ($($(#[$doc:meta])* $method:ident: $kind:ty,)*) => {$(
        $(#[$doc])*
        pub fn $method(mut self, $method: $kind) -> Self {
            self.0.$method = Some($method);
            self
        }
    )*};
}

/// Methods that name the columns of one option.
macro_rules! column_setters {
    ($($(#[$doc:meta])* $method:ident,)*) => {$(
        $(#[$doc])*
        pub fn $method(mut self, columns: &str) -> Self {
            self.0.$method = Some(Columns(columns.into()));
            self
        }
    )*};
}

fn optional(column: Option<&str>) -> Optional {
    column.map_or(Optional::None, |column| Optional::In(Columns(column.into())))
}

/// What is not said is detected. Columns go by their headings or by numbers from 1, with commas
/// between several and `..` for a run.
///
/// ```
/// use lop_formats::{Reader, choices::Draws};
///
/// let games = b"home,away,h,a\nOwls,Bats,2,2\nBats,Owls,1,0\n";
/// let reader = Reader::default().between("home", "away").scores("h,a").draws(Draws::Half);
/// assert_eq!(reader.parse("games", games)?.instance.total_weight().to_string(), "2");
/// # Ok::<(), lop_formats::ReadError>(())
/// ```
impl Reader {
    setters! {
        /// What the file holds.
        input_format: Format,
        /// Where a table has its labels.
        labels: Labels,
        /// The line of the header, from 1.
        header: usize,
        /// What separates the cells.
        delimiter: Delimiter,
        /// The sign before the decimals.
        decimal_mark: Mark,
        /// What a drawn match counts.
        draws: Draws,
        /// Which names of a list of flows are items.
        sides: Sides,
        /// Where the items of a table of scores stand.
        items: Axis,
        /// Which end of the scale is the good one.
        best: Best,
        /// How a ballot counts the alternatives that it leaves out.
        unranked: Unranked,
        /// Gives each pair so many more games, shared as the ratings predict.
        prior: Decimal,
    }

    column_setters! {
        /// The two scores of a match, or one column that holds both.
        scores,
        /// The column that says who won, or several, of which each is a game.
        winner,
        /// The two columns that count each side's wins.
        wins,
        /// The share of their games that the first side won, from 0 to 1 or in percent.
        share,
        /// In a long table, the columns that tell contests apart.
        contest,
        /// The column that names the item.
        item,
        /// In a long table, the item's score or place.
        score,
        /// The columns that hold scores or ranks.
        columns,
    }

    /// The columns of a row's two sides.
    pub fn between(mut self, from: &str, to: &str) -> Self {
        self.0.from = Some(Columns(from.into()));
        self.0.to = Some(Columns(to.into()));
        self
    }

    /// The column or attribute that weighs a row. With `None`, each counts once.
    pub fn weight(mut self, column: Option<&str>) -> Self {
        self.0.weight = Some(optional(column));
        self
    }

    /// The column that marks or counts draws, or that there is none.
    pub fn drawn(mut self, column: Option<&str>) -> Self {
        self.0.drawn = Some(optional(column));
        self
    }

    /// The sheet of a workbook.
    pub fn sheet(mut self, sheet: &str) -> Self {
        self.0.sheet = Some(sheet.into());
        self
    }

    /// The cells to read, such as `B2:K11`.
    pub fn range(mut self, cells: &str) -> Result<Self, RequestError> {
        self.0.range = Some(Value::parse(cells).map_err(RequestError::new)?);
        Ok(self)
    }

    /// The encoding of the text, such as `windows-1250`.
    pub fn encoding(mut self, name: &str) -> Result<Self, RequestError> {
        self.0.encoding = Some(Value::parse(name).map_err(RequestError::new)?);
        Ok(self)
    }

    fn filter(mut self, column: &str, value: &str, keeps: bool) -> Self {
        self.0.filters.push(Filter::new(column, value, keeps));
        self
    }

    /// Keeps only the rows that have `value` in `column`.
    pub fn keeping(self, column: &str, value: &str) -> Self {
        self.filter(column, value, true)
    }

    /// Leaves out the rows that have `value` in `column`.
    pub fn dropping(self, column: &str, value: &str) -> Self {
        self.filter(column, value, false)
    }

    /// Marks the arcs that have `value` in `column` as ones that cannot be cut. See [`Input::kept`](crate::Input::kept).
    pub fn keep(mut self, column: &str, value: &str) -> Self {
        self.0.keep.push(Filter::new(column, value, true));
        self
    }

    /// Adds up the rows that differ in `column`.
    pub fn sum(mut self, column: &str) -> Self {
        self.0.sum.push(Columns(column.into()));
        self
    }

    /// A judge whose scale runs the other way.
    pub fn reverse(mut self, judge: &str) -> Self {
        self.0.reverse.push(judge.into());
        self
    }

    /// A judge who counts so many times.
    pub fn judge_weight(mut self, judge: &str, times: Decimal) -> Self {
        self.0.judge_weights.push(JudgeWeights(vec![JudgeWeight { judge: judge.into(), times }]));
        self
    }

    /// A value that marks a cell as empty.
    pub fn missing(mut self, value: &str) -> Self {
        self.0.missing.push(value.into());
        self
    }

    /// Leaves an item out.
    pub fn without(mut self, item: &str) -> Self {
        self.0.without.push(item.into());
        self
    }
}
