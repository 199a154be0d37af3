//! The one model of a report that the terminal, markdown and LaTeX renderers share. All text in it
//! is plain: each renderer escapes it.

use lop_core::{Decimal, Instance};
use std::collections::HashSet;

pub enum Block {
    Title(String),
    Heading(String),
    Paragraph(String),
    /// The legend of the table before it, for a medium that has no captions.
    Legend(String),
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
    /// What it shows, in sentences. It completes the caption in LaTeX.
    pub legend: String,
    /// A line break in a heading is a good place to wrap it.
    pub columns: Vec<(String, Align)>,
    pub rows: Vec<Vec<String>>,
    /// The cells that are set in bold, by their row and column.
    bold: HashSet<(usize, usize)>,
    /// The columns that belong to the one before them. A table that is too wide is not split there.
    pub attached: Vec<usize>,
    /// It grows wider than a terminal sooner than it wraps a name.
    pub holds_names: bool,
}

/// Who a report is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    /// It gets the study's tables, the summary and the finding.
    Terminal,
    /// It gets everything.
    Markdown,
    /// It gets what a paper prints, and nothing that holds a path.
    Latex,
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
            legend: String::new(),
            bold: HashSet::new(),
            attached: Vec::new(),
            holds_names: false,
        }
    }

    /// The same for a table of items, whose names are [`unbroken`].
    pub fn of_names(title: impl Into<String>, headings: &[&str]) -> Self {
        Self { holds_names: true, ..Self::new(title, headings) }
    }

    pub fn with_legend(self, legend: impl Into<String>) -> Self {
        Self { legend: legend.into(), ..self }
    }

    /// Sets in bold the `cells` whose figure is the best, unless all are equal. Each cell is its
    /// row, its column and its figure, and one without a figure is worse than any with one.
    pub fn mark_best<F: PartialOrd>(
        &mut self,
        cells: &[(usize, usize, Option<F>)],
        better: Better,
    ) {
        let figures = cells.iter().filter_map(|cell| cell.2.as_ref());
        let best = figures.reduce(|a, b| if (b > a) == (better == Better::Higher) { b } else { a });
        if cells.iter().any(|cell| cell.2.as_ref() != best) {
            let marked = cells.iter().filter(|cell| cell.2.as_ref() == best);
            self.bold.extend(marked.map(|&(row, column, _)| (row, column)));
        }
    }

    pub fn is_bold(&self, row: usize, column: usize) -> bool {
        self.bold.contains(&(row, column))
    }

    fn remove(&mut self, column: usize) {
        self.columns.remove(column);
        self.rows.iter_mut().for_each(|row| _ = row.remove(column));
        let moved = |own: usize| own - usize::from(own > column);
        let bold = self.bold.iter().filter(|cell| cell.1 != column);
        self.bold = bold.map(|&(row, own)| (row, moved(own))).collect();
        // The next column of a group takes the place of its first.
        let gone = column + usize::from(!self.attached.contains(&column));
        self.attached =
            self.attached.iter().filter(|&&own| own != gone).map(|&own| moved(own)).collect();
    }

    /// Drops the columns in which no row has anything.
    pub fn into_block(mut self) -> Block {
        for column in (0..self.columns.len()).rev() {
            if !self.rows.is_empty() && self.rows.iter().all(|row| row[column] == NOTHING) {
                self.remove(column);
            }
        }
        Block::Table(self)
    }

    /// Drops the columns that are the same in every row, which a sentence then gives once.
    pub fn concise(mut self) -> Vec<Block> {
        let mut constants = Vec::new();
        for column in (1..self.columns.len()).rev() {
            let first = self.rows.first().map_or(NOTHING, |row| &row[column]);
            if self.rows.iter().all(|row| row[column] == first)
                && (self.rows.len() > 1 || first == NOTHING)
            {
                let heading = self.columns[column].0.replace('\n', " ");
                constants.splice(..0, (first != NOTHING).then(|| format!("{heading} {first}")));
                self.remove(column);
            }
        }
        let constants =
            (!constants.is_empty()).then(|| format!("In every row: {}.", constants.join("; ")));
        self.legend.extend(constants.iter().map(|sentence| format!(" {sentence}")));
        [Block::Table(self)].into_iter().chain(constants.map(Block::Legend)).collect()
    }
}

/// A cell without a figure.
pub const NOTHING: &str = "-";

/// Text without the control characters that would break a line or drive a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// A name that stays on one line. Its spaces become a control character, which prints as a space.
pub fn unbroken(name: &str) -> String {
    printable(name).replace(char::is_whitespace, "\u{1f}")
}

pub fn item_name(instance: &Instance, item: usize) -> String {
    unbroken(&instance.item_name(item))
}

/// A count with its thousands set off.
pub fn grouped(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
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

/// A difference to so many decimals, or to its first digit if those would make it look like none.
pub fn visible(difference: f64, decimals: usize) -> String {
    const MOST_DECIMALS: usize = 6;
    let mut texts = (decimals..=MOST_DECIMALS).map(|decimals| fixed(difference, decimals));
    let shown = texts.find(|text| difference == 0.0 || text.parse() != Ok(0.0));
    shown.unwrap_or_else(|| format!("{difference:.0e}"))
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
        .map_or_else(|| format!("{} abs.", base - value), |percent| visible(percent, 2))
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
    }

    #[test]
    fn a_miss_never_prints_as_a_hit() {
        let shown = |base: i64, value: i64| deviation(base.into(), value.into());
        assert_eq!(shown(716_994, 716_992), "0.0003");
        assert_eq!(shown(1_000_000, 1_000_001), "-0.0001");
        assert_eq!(shown(1 << 59, (1 << 59) - 1), "2e-16");
    }
}
