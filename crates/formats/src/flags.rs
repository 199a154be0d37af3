//! The options as flags. One table serves the command line, the library and the printed reading.

use super::choice::{Spelling, Value};
use super::options::Options;
use lop_core::{Message, Part};

/// A field of [`Options`].
trait Field {
    const REPEATS: bool;
    const SPELLINGS: &'static [Spelling];

    fn set(&mut self, text: &str) -> Result<(), String>;

    fn texts(&self) -> Vec<String>;
}

impl<T: Value> Field for Option<T> {
    const REPEATS: bool = false;
    const SPELLINGS: &'static [Spelling] = T::SPELLINGS;

    fn set(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| *self = Some(value))
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }
}

impl<T: Value> Field for Vec<T> {
    const REPEATS: bool = true;
    const SPELLINGS: &'static [Spelling] = T::SPELLINGS;

    fn set(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| self.push(value))
    }

    fn texts(&self) -> Vec<String> {
        self.iter().map(T::text).collect()
    }
}

pub struct Flag {
    pub name: &'static str,
    pub value_name: &'static str,
    pub help: &'static str,
    pub repeats: bool,
    pub spellings: &'static [Spelling],
    pub set: fn(&mut Options, &str) -> Result<(), String>,
    get: fn(&Options) -> Vec<String>,
}

const fn repeats<F: Field>(_: fn(&Options) -> &F) -> bool {
    F::REPEATS
}

const fn spellings<F: Field>(_: fn(&Options) -> &F) -> &'static [Spelling] {
    F::SPELLINGS
}

macro_rules! flags {
    ($($field:ident = $name:literal $value_name:literal: $help:literal,)*) => {
        &[$(Flag {
            name: $name,
            value_name: $value_name,
            help: $help,
            repeats: repeats(|options| &options.$field),
            spellings: spellings(|options| &options.$field),
            set: |options, text| options.$field.set(text),
            get: |options| options.$field.texts(),
        },)*]
    };
}

/// All flags, in the order in which a reading prints them.
pub const FLAGS: &[Flag] = flags! {
    input_format = "input-format" "FORMAT": "What the file holds",
    sheet = "sheet" "NAME": "The sheet of a workbook, by name or number, or the list of records in JSON",
    range = "range" "CELLS": "The cells that hold the weights, such as C6:DC110; labels are found beside them",
    labels = "labels" "WHERE": "Where a table has its labels",
    header = "header" "LINE": "The line that holds a list's header",
    delimiter = "delimiter" "SIGN": "What separates cells",
    decimal_mark = "decimal-mark" "MARK": "The sign before the decimals",
    encoding = "encoding" "NAME": "The text encoding, such as windows-1251 or shift_jis",
    from = "from" "COL[,COL]": "The first side of a row: a header's name, or a number from 1",
    to = "to" "COL[,COL]": "The second side of a row",
    scores = "scores" "COL[,COL]": "The two sides' scores, in two cells or in one such as 2-1",
    winner = "winner" "COL[,COL]": "Which side won: its name, its column's name, left and right, or true for the first; each column is a game",
    wins = "wins" "COL,COL": "How often each side won",
    drawn = "drawn" "COL": "The column that is true for a draw, or none",
    draws = "draws" "RULE": "What a draw counts [default: ignore]",
    sides = "sides" "WHICH": "Which names of a list of flows are items",
    contest = "contest" "COL[,COL]": "In a long table, the rows that agree in these columns are one ballot",
    item = "item" "COL[,COL]": "The name of a row's item",
    score = "score" "COL": "In a long table, the item's score or place",
    items = "items" "WHERE": "Where the items of a table of scores stand [default: columns]",
    columns = "columns" "A,B|A..B": "Only these columns hold the scores, the places or the ballot",
    best = "best" "END": "The cells are scores or ranks, and this end is the good one",
    reverse = "reverse" "A,B": "These judges count the other way",
    judge_weights = "judge-weights" "A=4,B=2": "These judges count so many times",
    missing = "missing" "VALUE": "A cell with this value is empty; may be repeated",
    unranked = "unranked" "RULE": "How a ballot counts the alternatives that it leaves out [default: ignore]",
    weight = "weight" "COL": "The weight of a row or an arc, or none for 1",
    filters = "where" "COL=VALUE": "Only the rows or arcs with this value, or with != all others; may be repeated",
    sum = "sum" "COL": "Rows that differ in this column add up; may be repeated",
    without = "without" "ITEM": "Leave this item out, where * stands for any text; may be repeated",
    prior = "prior" "K": "Give each pair K more games, shared as the ratings predict; values are then of these weights",
};

impl Options {
    /// Reads words such as `--from home --to=away`.
    pub fn from_flags(words: impl IntoIterator<Item = String>) -> Result<Self, Message> {
        let mut options = Self::default();
        let mut words = words.into_iter();
        while let Some(word) = words.next() {
            let (name, attached) =
                word.split_once('=').map_or((&*word, None), |(name, text)| (name, Some(text)));
            let flag = FLAGS.iter().find(|flag| name.strip_prefix("--") == Some(flag.name));
            let named = || match name.strip_prefix("--") {
                Some(name) => Message::from(Part::Flag { name: name.into(), value: None }),
                None => name.to_owned().into(),
            };
            let flag =
                flag.ok_or_else(|| Message::from("unexpected argument '") + named() + "'")?;
            let text = attached.map(String::from).or_else(|| words.next());
            let text = text.ok_or_else(|| named() + " needs a value")?;
            (flag.set)(&mut options, &text).map_err(|why| {
                Message::from(format!("invalid value '{text}' for ")) + named() + format!(": {why}")
            })?;
        }
        options.conflict().map_or(Ok(options), |why| Err(why.into()))
    }

    /// The words that give them back.
    pub fn flags(&self) -> Vec<String> {
        let mut words = Vec::new();
        for flag in FLAGS {
            for text in (flag.get)(self) {
                match text.starts_with('-') {
                    true => words.push(format!("--{}={text}", flag.name)),
                    false => words.extend([format!("--{}", flag.name), text]),
                }
            }
        }
        words
    }

    /// These options with the further fields of a `proposal`, unless it contradicts them.
    pub fn with(&self, proposal: &Self) -> Option<Self> {
        let mut joined = self.clone();
        for flag in FLAGS {
            let own = (flag.get)(self);
            for text in (flag.get)(proposal).iter().filter(|text| !own.contains(text)) {
                (flag.repeats || own.is_empty()).then(|| (flag.set)(&mut joined, text).ok())??;
            }
        }
        joined.conflict().is_none().then_some(joined)
    }
}

/// `words` as they can be pasted into a shell.
pub fn command_line(words: &[String]) -> String {
    let pasteable = |word: &String| match word
        .bytes()
        .all(|byte| byte.is_ascii_alphanumeric() || b"=_-.,:".contains(&byte))
        && !word.is_empty()
    {
        true => word.clone(),
        false => format!("'{}'", word.replace('\'', "'\\''")),
    };
    words.iter().map(pasteable).collect::<Vec<_>>().join(" ")
}
