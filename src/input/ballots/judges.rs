//! Judges' scores or ranks: a judge to a row, and an item to a column. `--best` says which end is good.

use super::rows::count_column;
use super::tally::Tally;
use crate::input::arcs::Items;
use crate::input::error::Fault;
use crate::input::list::List;
use crate::input::number::{self, Number, is_number, is_placeholder, is_value};
use crate::input::options::{Best, Format, Labels, Options};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::table::{Row, Table};
use crate::input::{label, words};

pub fn claim<'a>(table: &'a Table, options: &'a Options) -> Option<Claim<'a>> {
    options.best.map(|best| Claim::new(Evidence::Told, move || read(table, best, options)))
}

fn is_summary(label: &str) -> bool {
    words::is_one_of(label, words::TOTALS) || words::is_one_of(label, words::AVERAGES)
}

/// The rows of scores, under the row of words above the first of them.
fn scores<'a>(table: &'a Table, options: &Options) -> Result<List<'a>, Fault> {
    let has_scores =
        |row: &Row| !row.comment && row.cells().filter(|cell| is_number(cell)).count() > 1;
    let (Some(first), Some(last)) = (
        table.filled().find(has_scores),
        table.filled().rfind(|row| row.cells().skip(1).any(is_number)),
    ) else {
        return Err(table.fault("expected a row of scores for each judge, found no row of numbers"));
    };
    let corner = first.cell(0);
    let numbered_items = corner.is_empty()
        || words::mentions(corner, words::JUDGES) && !corner.contains(char::is_numeric)
        || words::is_stamp(corner) && !corner.contains(char::is_numeric);
    let above = table
        .filled_in(0..first.index)
        .rfind(|row| row.is_worded() && row.width() + 1 >= first.width());
    let header = match options.labels {
        Some(Labels::None | Labels::Rows) => None,
        Some(_) => above.or(Some(first)),
        None => above
            .or((numbered_items && table.filled().any(|row| !row.cell(0).is_empty()))
                .then_some(first)),
    };
    let mut list = List::under(table, header);
    list.span = header.map_or(first.index, |header| header.index + 1)..last.index + 1;
    list.width = list.width.max(first.width());
    list.select(&options.filters).map(|()| list)
}

fn read(table: &Table, best: Best, options: &Options) -> Result<Reading, Fault> {
    let list = scores(table, options)?;
    let (count, mut notes) = (count_column(&list, options)?, Vec::new());
    let counts_up = |column: usize| {
        list.sample(column).zip(list.sample(column).skip(1)).all(|(cell, next)| {
            number::code(cell).is_some_and(|code| number::code(next) == Some(code + 1))
        })
    };
    let is_item = |&column: &usize| {
        let heading = list.heading(column);
        let about_judge = words::mentions(heading, words::JUDGES)
            || words::is_stamp(heading)
            || (list.header.is_some() && heading.is_empty());
        let told_labels =
            column == 0 && matches!(options.labels, Some(Labels::Rows | Labels::Both));
        let row_numbers = column == 0
            && options.labels.is_none()
            && list.rows().nth(list.width).is_some()
            && counts_up(0);
        let scored = list.is_numeric(column)
            || (list.header.is_some() && list.sample(column).all(is_placeholder));
        scored
            && !about_judge
            && !told_labels
            && !row_numbers
            && !is_summary(heading)
            && count != Some(column)
            && !list.is_selected_by(column)
    };
    let columns: Vec<usize> = (list.columns().start..list.width).filter(is_item).collect();
    if columns.len() < 2 {
        return Err(table.fault("expected a column of scores for each item, found fewer than two"));
    }
    let mark = table.mark(list.rows(), &columns, options, &mut notes)?;
    let (mut tally, mut summaries) = (Tally::default(), 0);
    for row in list.rows() {
        if row.width() > list.width {
            return Err(table.ragged(row, list.width));
        }
        if !is_value(row.cell(0)) && is_summary(row.cell(0)) {
            summaries += 1;
            continue;
        }
        let number = |column: usize| {
            number::parse(row.cell(column), mark)
                .ok_or_else(|| number::not_a_number(row.cell(column), table.place(row, column)))
        };
        let given =
            columns.iter().enumerate().filter(|(_, column)| !is_placeholder(row.cell(**column)));
        let mut scores = given
            .map(|(item, &column)| Ok((number(column)?.value, item)))
            .collect::<Result<Vec<_>, Fault>>()?;
        scores.sort_unstable();
        if best == Best::High {
            scores.reverse();
        }
        for (rank, tied) in scores.chunk_by(|a, b| a.0 == b.0).enumerate() {
            tied.iter().for_each(|&(_, item)| tally.vote(item, rank));
        }
        tally.cast(count.map_or(Ok(Number::ONE), number)?, table.place(row, 0))?;
    }
    let headings: Vec<String> =
        columns.iter().map(|&column| table.label(list.heading(column))).collect();
    let items = match list.header {
        Some(_) => {
            Items::Named(label::told_apart(&headings, columns.iter().map(|column| column + 1)))
        }
        None => Items::Numbered(columns.len()),
    };
    let left_out = [
        list.unused(&[&columns, count.as_slice()].concat()),
        (summaries > 0).then(|| format!("left out {summaries} row(s) of totals or means")),
        list.deselection(),
    ];
    let kind =
        if best == Best::High { "scores, the highest best," } else { "scores, the lowest best," };
    let used =
        format!("from {} to {}", list.shown(columns[0]), list.shown(columns[columns.len() - 1]));
    let reading = tally.into_reading(items, Format::Ballots, kind, options)?;
    Ok(Reading { used: Some(used), ..reading }
        .with_notes(notes)
        .leaving_out(left_out.into_iter().flatten()))
}
