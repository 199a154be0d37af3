//! What a user can say about a file, where its content does not tell.

use clap::{Args, ValueEnum};
use serde::{Deserialize, Serialize};

/// What a file holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    /// The size n, then n×n numbers, after an optional title
    Lolib,
    /// A table of weights, as text or in a spreadsheet
    #[value(aliases = ["csv", "tsv", "text", "xlsx", "xls", "ods"])]
    Matrix,
    /// Rows of from, to and an optional weight
    #[value(aliases = ["arc-list", "edges"])]
    Arcs,
    /// Ballots in a PrefLib file
    #[value(aliases = ["soc", "soi", "toc", "toi"])]
    Preflib,
}

/// Where a table has its labels.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Labels {
    /// Nowhere; an arc list has no header
    None,
    /// In the first column
    Rows,
    /// In the first row; an arc list has a header
    Columns,
    /// In both, matched by name
    Both,
    /// In both, under different names: the columns come in the order of the rows
    Positional,
}

/// The sign before the decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// What separates the cells of a table. Where several fit a file equally well, the first wins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Delimiter {
    Tab,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = ",")]
    Comma,
    #[value(alias = "|")]
    Bar,
    Space,
}

/// How a ballot counts the alternatives that it leaves out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Unranked {
    /// It says nothing about them
    #[default]
    Ignore,
    /// They tie below all that it ranks
    Last,
}

/// Overrides of what the readers detect.
#[derive(Debug, Clone, Default, Args, Serialize, Deserialize)]
#[command(next_help_heading = "Input (detected unless given)")]
#[group(id = "input")]
pub struct Options {
    /// What the file holds
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub input_format: Option<Format>,
    /// The sheet of a workbook, by name or number [default: the first with a table]
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// Where a table has its labels
    #[arg(long, value_name = "WHERE")]
    pub labels: Option<Labels>,
    /// What separates cells
    #[arg(long, value_name = "SIGN")]
    pub delimiter: Option<Delimiter>,
    /// The sign before the decimals
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Option<Mark>,
    /// The text encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = known_encoding)]
    pub encoding: Option<String>,
    /// How a PrefLib ballot counts the alternatives that it leaves out
    #[arg(long, value_name = "RULE", value_enum, default_value_t)]
    pub unranked: Unranked,
}

fn known_encoding(name: &str) -> Result<String, &'static str> {
    let encoding = encoding_rs::Encoding::for_label(name.as_bytes());
    encoding
        .map(|encoding| encoding.name().into())
        .ok_or("try utf-8, utf-16le, windows-1250 or shift_jis")
}
