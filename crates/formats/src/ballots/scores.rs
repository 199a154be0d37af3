//! Carries out a reading of a table of scores or ranks, with the items in its columns or its rows.

use super::places::voters;
use super::score::{Scales, Scorer};
use super::tally::{Scored, Tally};
use crate::arcs::Items;
use crate::error::{Fault, quoted};
use crate::list::{List, Skipped};
use crate::names::check_name;
use crate::number::{self, Number, is_value};
use crate::options::{Axis, Format, Options};
use crate::reading::Reading;
use crate::source::table::{Row, Table};
use crate::{label, words};

/// What a survey's export puts between a question and its item.
const AFTER_QUESTION: [&str; 4] = [" - ", " [", ": ", "-"];

/// Narrows `list` to the rows from the first with a score to the last. The others are titles and notes.
pub fn trim(list: &mut List, columns: &[usize]) {
    let scored = |row: &Row| {
        columns.iter().any(|&column| row.cell(column).contains(char::is_numeric))
            && (row.width() > 1 || is_value(row.cell(0)))
    };
    let first = list.rows().find(|row| {
        list.header.is_some() || columns.iter().any(|&column| number::is_number(row.cell(column)))
    });
    let last = list
        .rows()
        .rev()
        .find(|row| scored(row) || row.len() >= list.width.max(2) && row.width() > 1);
    list.span = first.zip(last).map_or(0..0, |(first, last)| first.index..last.index + 1);
}

/// The headings of the items' columns, without a question that all of them repeat.
fn item_labels(list: &List, columns: &[usize]) -> Vec<String> {
    let worded = list.further_headers.first().filter(|row| {
        columns
            .iter()
            .all(|&column| !row.cell(column).is_empty() && !row.cell(column).starts_with('{'))
    });
    let heading = |&column: &usize| worded.map_or(list.heading(column), |row| row.cell(column));
    let headings: Vec<&str> = columns.iter().map(heading).collect();
    let question = |sign: &&str| {
        let end = headings[0].rmatch_indices(sign).map(|(at, _)| at + sign.len()).find(|&end| {
            headings
                .iter()
                .all(|heading| heading.len() > end && heading.starts_with(&headings[0][..end]))
        })?;
        headings[0][..end]
            .trim_end()
            .contains(' ')
            .then_some((end, if *sign == " [" { "]" } else { "" }))
    };
    let (start, close) = AFTER_QUESTION.iter().find_map(question).unwrap_or((0, ""));
    let names: Vec<String> = headings
        .iter()
        .map(|heading| {
            list.table.label(heading[start..].strip_suffix(close).unwrap_or(&heading[start..]))
        })
        .collect();
    label::told_apart(&names, columns.iter().map(|column| column + 1))
}

fn row_labels<'a>(list: &List<'a>, rows: &[Row<'a>], naming: &[usize]) -> Result<Items, Fault> {
    if naming.is_empty() {
        return Ok(Items::Numbered(rows.len()));
    }
    let mut labels = Vec::new();
    let mut seen = foldhash::HashMap::default();
    for &row in rows {
        let name = list.table.label(&list.joined(row, naming));
        let place = list.table.place(row, naming[0]);
        check_name(&name, place)?;
        if let Some(first) = seen.insert(label::exact_key(&name), place) {
            return Err(place.fault(format!(
                "the item {} has a second row: its first is at {first}",
                quoted(&name)
            )));
        }
        labels.push(name);
    }
    Ok(Items::Named(labels))
}

pub fn read(table: &Table, options: &Options) -> Result<Reading, Fault> {
    let mut list = List::locate(table, options)?;
    let columns =
        list.find_all(options.columns.as_ref().ok_or_else(|| Fault::new("expected --columns"))?)?;
    let naming = options.item.as_ref().map_or(Ok(Vec::new()), |item| list.find_all(item))?;
    let count = list.find_optional(&options.weight)?;
    trim(&mut list, &columns);
    list.select(options, &[])?;
    let mut notes = Vec::new();
    let mark = table.mark(list.rows(), &columns, options, &mut notes)?;
    let mut scorer = Scorer::new(mark);
    let mut scales = Scales::new(options)?;
    let mut rows = Vec::new();
    let mut summaries = Skipped::because("of totals or means");
    for row in list.rows() {
        list.check_width(row)?;
        let name = row.cell(naming.first().copied().unwrap_or(0));
        if !is_value(name) && words::is_summary(name) {
            summaries.rows += 1
        } else {
            rows.push(row)
        }
    }
    let mut tally = Tally::default();
    let mut scores = Vec::new();
    let mut enter = |scores: &mut Vec<Scored>, item: usize, row, column: usize| {
        let score = scorer.score(Row::cell(&row, column), table.place(row, column))?;
        scores.extend(score.map(|score| Scored { item, score }));
        Ok::<_, Fault>(())
    };
    let (items, used) = if options.items == Some(Axis::Rows) {
        if count.is_some() {
            return Err(Fault::new(
                "--weight counts the voters of a row, but with --items=rows the judges are columns",
            ));
        }
        for &column in &columns {
            rows.iter()
                .enumerate()
                .try_for_each(|(item, &row)| enter(&mut scores, item, row, column))?;
            let number = (column + 1).to_string();
            let judge = [list.heading(column), &number].into_iter();
            tally.rank(&mut scores, scales.of(judge.clone()));
            tally.cast_weighted(
                Number::ONE,
                scales.times(judge),
                table.place(table.row(0), column),
            )?;
        }
        (
            row_labels(&list, &rows, &naming)?,
            format!("an item to a row, judged by {}", list.shown_all(&columns)),
        )
    } else {
        if columns.len() < 2 {
            return Err(
                table.fault("expected a column of scores for each item, found fewer than two")
            );
        }
        let is_counted = |row: &Row| {
            row.cell(columns[0]).split_once(':').is_some_and(|(count, rank)| {
                [count, rank]
                    .into_iter()
                    .chain(columns[1..].iter().map(|&column| row.cell(column)))
                    .all(|cell| number::code(cell).is_some() || cell.is_empty())
            })
        };
        if let Some(&row) = rows.first().filter(|_| rows.iter().all(is_counted)) {
            return Err(table.place(row, columns[0]).fault("among plain ranks this is no time, and the number before the colon may count the ballots: give it a column of its own, headed count"));
        }
        let others: Vec<usize> =
            list.all_columns().filter(|column| !columns.contains(column)).collect();
        for &row in &rows {
            columns
                .iter()
                .enumerate()
                .try_for_each(|(item, &column)| enter(&mut scores, item, row, column))?;
            let judge = others.iter().map(|&column| row.cell(column));
            tally.rank(&mut scores, scales.of(judge.clone()));
            let voters = voters(table, row, count, mark)?;
            tally.cast_weighted(voters, scales.times(judge), table.place(row, 0))?;
        }
        let items = if list.header.is_some() {
            Items::Named(item_labels(&list, &columns))
        } else {
            Items::Numbered(columns.len())
        };
        (items, format!("a judge to a row, with the items in {}", list.shown_all(&columns)))
    };
    let reading = tally.into_reading(items, Format::Ballots, &scales.finish("scores")?, options)?;
    let reading = reading.using(used).with_notes(notes).leaving_out(scorer.left_out());
    Ok(list.account(
        reading,
        &[&columns, &naming, count.as_slice()].concat(),
        vec![list.deselected(count, mark), summaries],
        None,
    ))
}
