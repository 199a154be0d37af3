//! The one model of a report that the terminal, markdown and LaTeX renderers share. All text in it
//! is plain: each renderer escapes it.

use lop_core::Decimal;
use lop_core::internal::DecimalInternals;

pub enum Block {
    Title(String),
    Heading(String),
    Paragraph(String),
    List(Vec<String>),
    /// Terms, each with its text.
    Facts(Vec<(&'static str, String)>),
    /// Shown as it is, for copying.
    Verbatim(String),
    Table(Table),
    /// A chart's file and what it shows.
    Image(String, String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
}

pub struct Table {
    pub title: String,
    /// A line break in a heading is a good place to wrap it.
    pub columns: Vec<(String, Align)>,
    pub rows: Vec<Vec<String>>,
    /// The cells that a paper would set in bold, by their row and their column's heading.
    best: Vec<(usize, &'static str)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Better {
    Higher,
    Lower,
}

impl Table {
    /// A heading that starts with `<` is that of a column of text. Numbers are aligned right.
    pub fn new(title: impl Into<String>, headings: &[&str]) -> Self {
        let column = |heading: &&str| match heading.strip_prefix('<') {
            Some(text) => (text.into(), Align::Left),
            None => ((*heading).into(), Align::Right),
        };
        Self {
            title: title.into(),
            columns: headings.iter().map(column).collect(),
            rows: Vec::new(),
            best: Vec::new(),
        }
    }

    /// Marks the best figure, as printed, that these `rows` have under `heading`, unless all are equal.
    pub fn mark_best(&mut self, rows: &[usize], heading: &'static str, better: Better) {
        let Some(column) = self.columns.iter().position(|(own, _)| own == heading) else { return };
        let figure = |row: usize| self.rows[row][column].parse::<f64>().ok();
        let best = rows.iter().filter_map(|&row| figure(row)).reduce(if better == Better::Higher {
            f64::max
        } else {
            f64::min
        });
        if rows.iter().filter_map(|&row| figure(row)).any(|other| Some(other) != best) {
            let marked: Vec<_> = rows
                .iter()
                .filter(|&&row| figure(row) == best)
                .map(|&row| (row, heading))
                .collect();
            self.best.extend(marked);
        }
    }

    pub fn is_best(&self, row: usize, column: usize) -> bool {
        self.best.iter().any(|&(own, heading)| own == row && heading == self.columns[column].0)
    }

    /// Drops the columns in which no row has anything.
    pub fn into_block(mut self) -> Block {
        for column in (0..self.columns.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| row[column] == NOTHING) {
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.remove(column));
            }
        }
        Block::Table(self)
    }
}

/// A cell without a figure.
pub const NOTHING: &str = "-";

/// Text without the control characters that would break a line or drive a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

pub fn or_nothing(figure: Option<impl ToString>) -> String {
    figure.map_or_else(|| NOTHING.into(), |figure| figure.to_string())
}

/// A number to so many decimals, and never minus zero.
pub fn fixed(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    if text.bytes().any(|digit| matches!(digit, b'1'..=b'9')) {
        text
    } else {
        text.replace('-', "")
    }
}

/// Seconds, to about three digits.
pub fn seconds(seconds: f64) -> String {
    fixed(
        seconds,
        if seconds < 1.0 {
            3
        } else if seconds < 100.0 {
            2
        } else {
            0
        },
    )
}

/// The study's `100·(base − value)/|base|`. From a base of zero it is the plain difference.
pub fn deviation(base: Decimal, value: Decimal) -> String {
    base.percent_above(value, base)
        .map_or_else(|| format!("{} abs.", base - value), |percent| fixed(percent, 2))
}

/// `count` and `noun`, with an s unless it is 1.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deviations_keep_their_sign_whatever_the_base() {
        let shown = |base: i64, value: i64| deviation(base.into(), value.into());
        assert_eq!((shown(43711, 43634), shown(32438, 43634)), ("0.18".into(), "-34.52".into()));
        assert_eq!((shown(-100, -110), shown(-100, -90)), ("10.00".into(), "-10.00".into()));
        assert_eq!(
            (shown(0, 0), shown(0, -5), shown(0, 5)),
            ("0.00".into(), "5 abs.".into(), "-5 abs.".into())
        );
        assert_eq!(shown(1_000_000, 1_000_001), "0.00");
    }
}
