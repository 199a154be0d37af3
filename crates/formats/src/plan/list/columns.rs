//! From a flag's words to the columns of a list, and back.

use super::List;
use crate::cell::label;
use crate::error::{Fault, listed, quoted};
use crate::flags::{Columns, Optional, Options};
use foldhash::HashSet;

/// From so many neighbouring columns on, a flag names them as `A..B`.
const RUN: usize = 4;

impl List<'_> {
    /// In a file a number is a position. Records always have names, so there a heading comes first.
    fn column(&self, name: &str) -> Option<usize> {
        let name = name.trim();
        let exact = || self.all_columns().find(|&at| !name.is_empty() && self.heading(at) == name);
        let alike = || {
            let key = label::key(name);
            self.all_columns().find(|&at| !key.is_empty() && label::key(self.heading(at)) == key)
        };
        let numbered =
            || name.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < self.width);
        match self.table.has_fixed_header() {
            true => exact().or_else(alike).or_else(numbered),
            false => numbered().or_else(exact).or_else(alike),
        }
    }

    /// One column, or a run `A..B`.
    fn run(&self, name: &str) -> Option<Vec<usize>> {
        let between = |(at, _): (usize, &str)| {
            let first = self.column(&name[..at])?;
            let last = self.column(&name[at + 2..])?;
            Some(if first <= last {
                (first..=last).collect()
            } else {
                (last..=first).rev().collect()
            })
        };
        self.column(name)
            .map(|column| vec![column])
            .or_else(|| name.match_indices("..").find_map(between))
    }

    /// The columns that a flag names. Of the ways to split it at commas, the longest heading wins.
    pub fn find_all(&self, columns: &Columns) -> Result<Vec<usize>, Fault> {
        let parts: Vec<&str> = columns.0.split(',').collect();
        let most_commas =
            self.all_columns().map(|at| self.heading(at).matches(',').count()).max().unwrap_or(0);
        let mut found = Vec::new();
        let mut start = 0;
        while start < parts.len() {
            let mut ends = (start + 1..=parts.len().min(start + 1 + 2 * most_commas)).rev();
            let longest = ends.find_map(|end| Some((end, self.run(&parts[start..end].join(","))?)));
            let (end, run) = longest.ok_or_else(|| self.no_column(parts[start]))?;
            found.extend(run);
            start = end;
        }
        self.check_distinct(&found).map(|()| found)
    }

    pub fn check_distinct(&self, columns: &[usize]) -> Result<(), Fault> {
        let mut seen = HashSet::default();
        match columns.iter().find(|&&column| !seen.insert(column)) {
            Some(&twice) => Err(Fault::new(format!("{} is named twice", self.shown(twice)))),
            None => Ok(()),
        }
    }

    fn no_column(&self, name: &str) -> Fault {
        let known = match self.header {
            Some(header) => {
                format!("the header has {}", listed(&header.cells().collect::<Vec<_>>()))
            }
            None => format!("the rows have {} columns and no header", self.width),
        };
        self.table.fault(format!("there is no column {}: {known}", quoted(name)))
    }

    /// The one column that a flag names.
    pub fn find(&self, column: &Columns) -> Result<usize, Fault> {
        match self.find_all(column)?[..] {
            [one] => Ok(one),
            _ => Err(Fault::new(format!("expected one column, found {}", quoted(&column.0)))),
        }
    }

    pub fn find_optional(&self, column: &Option<Optional>) -> Result<Option<usize>, Fault> {
        column.as_ref().and_then(Optional::columns).map(|column| self.find(column)).transpose()
    }

    /// How a flag would name `columns`: by their headings if that finds them, and else by number.
    pub fn name(&self, columns: &[usize]) -> Columns {
        let spelt = |word: &dyn Fn(usize) -> String| {
            let runs = columns.chunk_by(|a, b| a + 1 == *b).map(|run| match run.len() < RUN {
                true => run.iter().map(|&column| word(column)).collect::<Vec<_>>().join(","),
                false => format!("{}..{}", word(run[0]), word(run[run.len() - 1])),
            });
            Columns(runs.collect::<Vec<_>>().join(","))
        };
        let headed = spelt(&|column| self.heading(column).into());
        let usable = !headed.0.contains('=')
            && headed.0 != "none"
            && self.find_all(&headed).is_ok_and(|found| found == columns);
        if usable { headed } else { spelt(&|column| (column + 1).to_string()) }
    }

    pub fn name_optional(&self, column: Option<usize>) -> Optional {
        column.map_or(Optional::None, |column| Optional::In(self.name(&[column])))
    }

    /// `flags` with each of the first `columns` as the weight, and with none.
    pub fn weighings(&self, columns: &[usize], flags: &Options) -> Vec<Options> {
        const OFFERED: usize = 3;
        let weights = columns.iter().take(OFFERED).map(|&column| Some(column)).chain([None]);
        weights
            .map(|at| Options { weight: Some(self.name_optional(at)), ..flags.clone() })
            .collect()
    }

    /// The columns that are neither `taken` nor select rows.
    pub fn free_columns(&self, taken: &[usize]) -> impl Iterator<Item = usize> + Clone {
        self.columns().filter(|column| !taken.contains(column) && !self.settled.contains(column))
    }

    /// How a message names a column.
    pub fn shown(&self, column: usize) -> String {
        match self.heading(column) {
            "" => format!("column {}", column + 1),
            heading => quoted(heading),
        }
    }

    /// The same for several.
    pub fn shown_all(&self, columns: &[usize]) -> String {
        match columns {
            &[first, .., last] if columns.len() >= RUN => {
                let [first, last] = [first, last].map(|column| self.shown(column));
                format!("{} columns from {first} to {last}", columns.len())
            }
            _ => columns.iter().map(|&column| self.shown(column)).collect::<Vec<_>>().join(" and "),
        }
    }
}
