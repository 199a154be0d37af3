//! Carries out a reading of rows with two sides.

use super::outcome::{self, Outcome, WinnerColumn};
use super::pairs::{Decider, Pairs};
use super::sectors::Sectors;
use crate::arcs::Arcs;
use crate::error::{Fault, listed, quoted};
use crate::list::Skipped;
use crate::names::Names;
use crate::number::{self, Number};
use crate::options::{Draws, Filter, Format, Mark, Options, Sides};
use crate::reading::Reading;
use crate::source::table::{Row, Table};
use crate::{label, words};
use lop_core::internal::DecimalInternals;

struct Reader<'a, 'p> {
    pairs: &'p Pairs<'a>,
    draws: Draws,
    winners: Vec<WinnerColumn>,
    sectors: Option<Sectors<'a>>,
    mark: Mark,
    names: Names<'a>,
    arcs: Arcs,
    unplayed: Skipped,
    outside: Skipped,
    /// Each `--keep` with its column.
    keep: Vec<(&'p Filter, usize)>,
    /// The columns that annotate an arc.
    others: Vec<usize>,
}

impl<'a> Reader<'a, '_> {
    /// The `fault` of a cell that holds no data, with the flag that leaves such rows out.
    fn gap(&self, row: Row, column: usize, fault: Fault) -> Fault {
        fault.proposing([Options::filtering(
            self.pairs.list.name(&[column]),
            row.cell(column),
            false,
        )])
    }

    #[inline]
    fn number(&self, row: Row, column: usize) -> Result<Number, Fault> {
        let cell = row.cell(column);
        let place = self.pairs.list.table.place(row, column);
        match number::parse(cell, self.mark) {
            Some(number) => Ok(number),
            None if cell.is_empty() && self.sectors.is_some() => Ok(Number::ZERO),
            None if cell.is_empty() => Err(self.gap(
                row,
                column,
                place.fault("expected a weight, as in the other rows, found nothing"),
            )),
            None if number::is_placeholder(cell) => {
                Err(self.gap(row, column, number::not_a_number(cell, place)))
            }
            None => Err(number::not_a_number(cell, place)),
        }
    }

    /// The outcome of a row, or of one `game` if it holds several.
    fn outcome(&self, row: Row, game: usize) -> Result<Outcome, Fault> {
        let list = &self.pairs.list;
        if self.pairs.drawn.is_some_and(|column| words::lists(words::YES, row.cell(column))) {
            return Ok(Outcome::Draw);
        }
        match (self.pairs.decider, self.winners.get(game)) {
            (Decider::Scores(columns), _) => outcome::of_scores(
                columns.map(|at| row.cell(at)),
                columns.map(|at| list.table.place(row, at)),
                self.mark,
            ),
            (Decider::ScoreCell(column), _) => {
                let cell = row.cell(column);
                outcome::of_score_cell(cell).or_else(|| outcome::of_share(cell)).ok_or_else(|| {
                    let fault = list
                        .table
                        .place(row, column)
                        .fault(format!("expected a score such as 2-1, found {}", quoted(cell)));
                    self.gap(row, column, fault)
                })
            }
            (_, Some(winner)) => winner
                .outcome(row)
                .ok_or_else(|| self.gap(row, self.pairs.winners[game], winner.fault(list, row))),
            _ => Ok(Outcome::First),
        }
    }

    fn read(&mut self, row: Row<'a>) -> Result<(), Fault> {
        let Pairs { list, sides, decider, weight: weight_column, .. } = self.pairs;
        let table = list.table;
        list.check_width(row)?;
        let mut names = [list.joined(row, &sides[0]), list.joined(row, &sides[1])];
        if let Some(sectors) = &self.sectors {
            let [Some(from), Some(to)] = [0, 1].map(|side| sectors.by_side[side].get(&names[side]))
            else {
                self.outside.add(
                    weight_column.map_or(1.0, |column| number::rough(row.cell(column), self.mark)),
                );
                return Ok(());
            };
            names = [from.clone(), to.clone()];
        }
        let [first, second] = names;
        let mut item = |name, column| {
            self.names.number(name, table.place(row, column)).map_err(|fault| (column, fault))
        };
        let items =
            item(first, sides[0][0]).and_then(|first| Ok([first, item(second, sides[1][0])?]));
        let [first, second] = items.map_err(|(column, fault)| self.gap(row, column, fault))?;
        let weight = match *weight_column {
            // A loop never counts, so it needs no weight.
            Some(column) if first == second && number::is_placeholder(row.cell(column)) => {
                Number::ZERO
            }
            Some(column) => self.number(row, column)?,
            None => Number::ONE,
        };
        let place = table.place(row, weight_column.unwrap_or(sides[0][0]));
        let stored = self.arcs.stored();
        for game in 0..self.winners.len().max(1) {
            match (self.outcome(row, game)?, decider) {
                (Outcome::Draw, _) => self.arcs.draw([first, second], weight, self.draws, place),
                (Outcome::Unplayed, _) => self.unplayed.add(weight.value.rough()),
                (_, &Decider::WinCounts([own, other])) => {
                    self.arcs.push(first, second, self.number(row, own)?, table.place(row, own));
                    self.arcs.push(
                        second,
                        first,
                        self.number(row, other)?,
                        table.place(row, other),
                    );
                }
                (Outcome::First, _) => self.arcs.push(first, second, weight, place),
                (Outcome::Second, _) => self.arcs.push(second, first, weight, place),
            }
        }
        let marks = |&(filter, column): &(&Filter, usize)| {
            label::is_same(&filter.value, table.shown(row, column)) == filter.keeps
        };
        let cells = self.others.iter().map(|&column| table.shown(row, column));
        self.arcs.annotate(stored, self.keep.iter().any(marks), cells);
        Ok(())
    }
}

/// Reads the columns that `options` name. Without `--weight` a row weighs 1.
pub fn read(table: &Table, options: &Options) -> Result<Reading, Fault> {
    let pairs = Pairs::of(table, options)?;
    let Pairs { list, sides, decider, weight, .. } = &pairs;
    let mut notes = Vec::new();
    let numeric = match decider {
        Decider::Scores(columns) | Decider::WinCounts(columns) => &columns[..],
        _ => &[],
    };
    let mark =
        table.mark(list.rows(), &[weight.as_slice(), numeric].concat(), options, &mut notes)?;
    let sectors = (options.sides == Some(Sides::Both)).then(|| Sectors::of(list, sides));
    let outsiders = sectors.as_ref().map_or(String::new(), |sectors| listed(&sectors.outsiders));
    let keep = options.keep.iter().map(|filter| Ok((filter, list.find(&filter.column)?)));
    let own = [&sides.concat()[..], weight.as_slice()].concat();
    let is_other = |column: &usize| options.annotates && !own.contains(column);
    let mut reader = Reader {
        keep: keep.collect::<Result<_, Fault>>()?,
        others: list.all_columns().filter(is_other).collect(),
        pairs: &pairs,
        draws: options.draws.unwrap_or(Draws::Ignore),
        winners: pairs
            .winners
            .iter()
            .map(|&column| WinnerColumn::new(list, [sides[0][0], sides[1][0]], column))
            .collect(),
        sectors,
        mark,
        names: Names::default(),
        arcs: Arcs::of(pairs.source()),
        unplayed: Skipped::because("without a result"),
        outside: Skipped::because(format!("of {outsiders}, which are no sectors on both sides")),
    };
    let heading = |&column: &usize| match list.heading(column) {
        "" => list.shown(column),
        heading => heading.into(),
    };
    reader.arcs.annotations.headings = reader.others.iter().map(heading).collect();
    let count = list.rows().try_fold(0, |count, row| reader.read(row).map(|()| count + 1))?
        - reader.outside.rows;
    if count == 0 {
        return Err(Fault::new("expected arcs, found none"));
    }
    let (kind, unit) = if *decider == Decider::Direction {
        ("an arc list", "arcs")
    } else {
        ("a list", "results")
    };
    let summary = |n: usize| format!("{kind} of {count} {unit} on {n} items{}", table.style(mark));
    let magnitude = reader.arcs.magnitude();
    let mut reading =
        reader.arcs.among(reader.names, |name| table.label(name), Format::Arcs, summary)?;
    if *decider != Decider::Direction {
        reading.ledger.doubts.clear();
    }
    let skipped = vec![list.deselected(*weight, mark), reader.unplayed, reader.outside];
    Ok(list.account(
        reading.using(pairs.description()).with_notes(notes),
        &pairs.columns(),
        skipped,
        Some(magnitude),
    ))
}
