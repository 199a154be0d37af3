//! Reads the rows of a list into arcs.

use super::layout::{Layout, Verdict};
use super::long::{self, Sectors};
use super::outcome::{self, Judge, Outcome};
use super::weight;
use crate::input::arcs::Arcs;
use crate::input::error::{Fault, listed, quoted};
use crate::input::graph::undirected;
use crate::input::list::{List, SEARCHED_ROWS};
use crate::input::names::Names;
use crate::input::number::{self, Number, is_placeholder};
use crate::input::options::{Format, Mark, Options};
use crate::input::reading::{Reading, share_of_weight};
use crate::input::source::table::Row;
use crate::input::words::{self, Relation};
use std::collections::BTreeSet;

/// Rows that are left out for one reason.
#[derive(Default)]
struct Skipped {
    rows: usize,
    weight: f64,
}

impl Skipped {
    fn add(&mut self, weight: f64) {
        self.rows += 1;
        self.weight += weight.abs();
    }
}

struct Reader<'a, 'l> {
    layout: &'l Layout<'a>,
    options: &'l Options,
    weight: Option<usize>,
    /// A column that marks a row as a draw.
    draw: Option<usize>,
    judge: Option<Judge>,
    sectors: Option<Sectors<'a>>,
    mark: Mark,
    names: Names<'a>,
    arcs: Arcs,
    unplayed: Skipped,
    outside: Skipped,
    outsiders: BTreeSet<&'a str>,
}

/// Refuses a list whose comments, or whose `Type` column as Gephi writes it, call it undirected.
fn check_directed(list: &List, sides: [usize; 2]) -> Result<(), Fault> {
    let comments = list.table.filled().take(SEARCHED_ROWS).take_while(|row| row.comment);
    let says = |row: &Row| {
        words::lists(words::UNDIRECTED, row.cell(0).split(' ').next().unwrap_or_default())
    };
    let typed = |row: &Row| {
        list.header.is_some()
            && list.columns().any(|column| {
                !sides.contains(&column) && words::lists(&words::UNDIRECTED[..1], row.cell(column))
            })
    };
    match comments.filter(says).chain(list.rows().take(1).filter(typed)).next() {
        Some(row) => Err(undirected(list.table.place(row, 0))
            .advising("--input-format arcs reads each row as an arc all the same")),
        None => Ok(()),
    }
}

/// A column such as `Draw` that holds yes or no.
fn draw_column(list: &List, verdict: Verdict) -> Option<usize> {
    let flags = |column: usize| {
        list.sample(column).all(|cell| {
            words::lists(words::YES, cell) || words::lists(words::NO, cell) || is_placeholder(cell)
        })
    };
    let headed =
        |&column: &usize| words::mentions(list.heading(column), words::DRAWS) && flags(column);
    list.columns().find(headed).filter(|_| matches!(verdict, Verdict::Arc | Verdict::WinCounts(_)))
}

impl<'a> Reader<'a, '_> {
    fn number(&self, row: Row, column: usize) -> Result<Number, Fault> {
        let place = self.layout.list.table.place(row, column);
        match row.cell(column) {
            "" if self.sectors.is_some() => Ok(Number::ZERO),
            "" => Err(place.fault("expected a weight, as in the other rows, found nothing")),
            cell => number::parse(cell, self.mark).ok_or_else(|| number::not_a_number(cell, place)),
        }
    }

    fn outcome(&self, row: Row) -> Result<Outcome, Fault> {
        let list = &self.layout.list;
        if self.draw.is_some_and(|column| words::lists(words::YES, row.cell(column))) {
            return Ok(Outcome::Draw);
        }
        match (self.layout.verdict, &self.judge) {
            (Verdict::Scores(columns), _) => outcome::of_scores(
                columns.map(|at| row.cell(at)),
                columns.map(|at| list.table.place(row, at)),
                self.mark,
            ),
            (Verdict::ScoreCell(column), _) => {
                outcome::of_score_cell(row.cell(column)).ok_or_else(|| {
                    list.table.place(row, column).fault(format!(
                        "expected a score such as 2-1, found {}",
                        quoted(row.cell(column))
                    ))
                })
            }
            (_, Some(judge)) => judge.outcome(row).ok_or_else(|| judge.fault(list, row)),
            _ => Ok(Outcome::First),
        }
    }

    fn read(&mut self, row: Row<'a>) -> Result<(), Fault> {
        let Layout { list, sides, verdict, .. } = self.layout;
        let table = list.table;
        if row.width() > list.width {
            return Err(table.ragged(row, list.width));
        }
        let mut names = sides.map(|side| table.shown(row, side));
        if list.header.is_some() && names == sides.map(|side| list.heading(side)) {
            return Ok(());
        }
        if let Some(sectors) = &self.sectors {
            let known = [0, 1].map(|side| sectors.by_side[side].get(names[side]));
            let [Some(from), Some(to)] = known else {
                self.outsiders
                    .extend((0..2).filter(|&side| known[side].is_none()).map(|side| names[side]));
                self.outside.add(
                    self.weight.map_or(1.0, |column| number::rough(row.cell(column), self.mark)),
                );
                return Ok(());
            };
            names = [from, to];
        }
        let first = self.names.number(names[0], table.place(row, sides[0]))?;
        let second = self.names.number(names[1], table.place(row, sides[1]))?;
        let weight = self.weight.map_or(Ok(Number::ONE), |column| self.number(row, column))?;
        let place = table.place(row, self.weight.unwrap_or(sides[0]));
        match (self.outcome(row)?, verdict) {
            (Outcome::Draw, _) => {
                self.arcs.draw([first, second], weight, self.options.draws, place)
            }
            (Outcome::Unplayed, _) => self.unplayed.add(weight.value.rough()),
            (_, &Verdict::WinCounts([own, other])) => {
                self.arcs.push(first, second, self.number(row, own)?, table.place(row, own));
                self.arcs.push(second, first, self.number(row, other)?, table.place(row, other));
            }
            (Outcome::First, _) => self.arcs.push(first, second, weight, place),
            (Outcome::Second, _) => self.arcs.push(second, first, weight, place),
        }
        Ok(())
    }

    /// Lines on the rows that gave no arc.
    fn left_out(&self) -> Vec<String> {
        let (list, mut deselected) = (&self.layout.list, Skipped::default());
        list.deselected().for_each(|row| {
            deselected
                .add(self.weight.map_or(1.0, |column| number::rough(row.cell(column), self.mark)))
        });
        let whole =
            self.arcs.magnitude() + self.unplayed.weight + self.outside.weight + deselected.weight;
        let outsiders = format!(
            "of {}, which are no sectors on both sides",
            listed(&Vec::from_iter(&self.outsiders))
        );
        let commented = list
            .table
            .rows()
            .filter(|row| {
                row.comment && row.width() == list.width && list.span.contains(&row.index)
            })
            .count();
        let reasons = [
            (&deselected, "that --where does not select"),
            (&self.unplayed, "without a result"),
            (&self.outside, &outsiders),
        ];
        let line = |(skipped, why): (&Skipped, &str)| {
            (skipped.rows > 0).then(|| {
                format!(
                    "left out {} row(s) {why} ({})",
                    skipped.rows,
                    share_of_weight(skipped.weight, whole)
                )
            })
        };
        let comments = (commented > 0).then(|| {
            format!("left out {commented} line(s) among the rows that start as comments do")
        });
        reasons.into_iter().filter_map(line).chain(comments).collect()
    }
}

/// Which columns were used, in a few words.
fn columns_used(layout: &Layout, weight: Option<usize>) -> String {
    let shown = |column: usize| layout.list.shown(column);
    let [first, second] = layout.sides.map(shown);
    let sides = match layout.verdict {
        Verdict::Arc => format!("from {first} to {second}"),
        Verdict::Scores([own, other]) => {
            format!("{first} against {second} with the scores {} and {}", shown(own), shown(other))
        }
        Verdict::ScoreCell(column) => {
            format!("{first} against {second} with the score {}", shown(column))
        }
        Verdict::Winner(column) => {
            format!("{first} against {second} with the winner in {}", shown(column))
        }
        Verdict::WinCounts([own, other]) => {
            format!("{first} against {second} with the wins {} and {}", shown(own), shown(other))
        }
    };
    sides + &weight.map_or(String::new(), |column| format!(", weighted by {}", shown(column)))
}

pub fn read(mut layout: Layout, options: &Options) -> Result<Reading, Fault> {
    layout.list.select(&options.filters)?;
    let Layout { list, sides, verdict, relation } = &layout;
    let count = list.rows().count();
    if count == 0 {
        return Err(Fault::new("expected arcs, found none"));
    }
    if options.input_format.is_none() && options.from.is_none() {
        check_directed(list, *sides)?;
    }
    let (mut notes, mut left_out, draw) = (Vec::new(), Vec::new(), draw_column(list, *verdict));
    let mut used: Vec<usize> = sides.iter().copied().chain(verdict.columns()).chain(draw).collect();
    let weight = weight::find(&layout, &used, options, &mut left_out)?;
    used.extend(weight);
    let flows = weight.is_some() && *relation != Relation::Contest;
    if flows {
        long::check_one_table(&layout, &used)?;
    }
    let numeric = if let Verdict::Scores(columns) | Verdict::WinCounts(columns) = verdict {
        &columns[..]
    } else {
        &[]
    };
    let mark = list.table.mark(
        list.rows(),
        &[weight.as_slice(), numeric].concat(),
        options,
        &mut notes,
    )?;
    let mut reader = Reader {
        layout: &layout,
        options,
        weight,
        draw,
        judge: if let Verdict::Winner(column) = verdict {
            Some(Judge::new(list, *sides, *column))
        } else {
            None
        },
        sectors: flows.then(|| long::sectors(&layout)).flatten(),
        mark,
        names: Names::default(),
        arcs: Arcs::default(),
        unplayed: Skipped::default(),
        outside: Skipped::default(),
        outsiders: BTreeSet::new(),
    };
    list.rows().try_for_each(|row| reader.read(row))?;
    left_out.extend(list.unused(&used).into_iter().chain(reader.left_out()));
    let (kind, unit) =
        if *verdict == Verdict::Arc { ("an arc list", "arcs") } else { ("a list", "results") };
    let (count, style) = (count - reader.outside.rows, list.table.style(mark));
    let summary = |n: usize| format!("{kind} of {count} {unit} on {n} items{style}");
    let reading =
        reader.arcs.among(reader.names, |name| list.table.label(name), Format::Arcs, summary)?;
    Ok(Reading { used: Some(columns_used(&layout, weight)), ..reading }
        .with_notes(notes)
        .leaving_out(left_out))
}
