//! The flags of every command that reads.

use crate::input::Options;
use crate::input::options::{
    self, Best, CellRange, Column, Delimiter, Draws, Filter, Format, Labels, Mark, Scores,
    Unranked, Weight,
};

#[derive(clap::Args)]
#[command(next_help_heading = "Input (detected unless given)")]
#[group(id = "input")]
pub struct InputFlags {
    /// What the file holds
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    input_format: Option<Format>,
    /// The sheet of a workbook, by name or number
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The cells that hold the weights, such as C6:DC110; labels are found beside them
    #[arg(long, value_name = "CELLS")]
    range: Option<CellRange>,
    /// Where a table has its labels
    #[arg(long, value_name = "WHERE")]
    labels: Option<Labels>,
    /// What separates cells
    #[arg(long, value_name = "SIGN")]
    delimiter: Option<Delimiter>,
    /// The sign before the decimals
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<Mark>,
    /// The text encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = options::known_encoding)]
    encoding: Option<String>,
    /// The first side of a row: a header's name, or a number from 1
    #[arg(long, value_name = "COL", requires = "to")]
    from: Option<Column>,
    /// The second side of a row
    #[arg(long, value_name = "COL", requires = "from")]
    to: Option<Column>,
    /// The weight of a row or an arc, or none for 1
    #[arg(long, value_name = "COL")]
    weight: Option<Weight>,
    /// The two sides' scores, in two cells or in one such as 2-1
    #[arg(long, value_name = "COL[,COL]", conflicts_with = "winner")]
    scores: Option<Scores>,
    /// Which side won: its name, its column's name, or left and right
    #[arg(long, value_name = "COL")]
    winner: Option<Column>,
    /// What a draw counts
    #[arg(long, value_name = "RULE", default_value = "ignore")]
    draws: Draws,
    /// Only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COL=VALUE")]
    filters: Vec<Filter>,
    /// The rows are judges, and the cells their scores or ranks of the items
    #[arg(long, value_name = "END", conflicts_with_all = ["from", "scores", "winner"])]
    best: Option<Best>,
    /// How a ballot counts the alternatives that it leaves out
    #[arg(long, value_name = "RULE", default_value = "ignore")]
    unranked: Unranked,
}

impl InputFlags {
    pub fn options(&self) -> Options {
        Options {
            input_format: self.input_format,
            sheet: self.sheet.clone(),
            range: self.range.clone(),
            labels: self.labels,
            delimiter: self.delimiter,
            decimal_mark: self.decimal_mark,
            encoding: self.encoding.clone(),
            from: self.from.clone(),
            to: self.to.clone(),
            weight: self.weight.clone(),
            scores: self.scores.clone(),
            winner: self.winner.clone(),
            draws: self.draws,
            filters: self.filters.clone(),
            best: self.best,
            unranked: self.unranked,
        }
    }
}

/// The options that these flags give, or why they give none.
pub fn parse(flags: impl Iterator<Item = String>) -> Result<Options, String> {
    use clap::{Args, FromArgMatches};
    let command = clap::Command::new("read").no_binary_name(true).disable_help_flag(true);
    let matches = InputFlags::augment_args(command).try_get_matches_from(flags);
    matches
        .and_then(|matches| InputFlags::from_arg_matches(&matches))
        .map(|flags| flags.options())
        .map_err(|error| {
            let text = error.to_string();
            let cause =
                text.split("Usage:").next().unwrap_or_default().trim_start_matches("error:");
            cause.split_whitespace().collect::<Vec<_>>().join(" ")
        })
}

/// The same from one line, for the readers' tests.
#[cfg(test)]
pub fn parsed(flags: &str) -> Options {
    parse(shell_words::split(flags).unwrap().into_iter()).unwrap()
}
