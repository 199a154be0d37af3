//! Reads a table of scores or ranks, with the items in its columns or its rows.

use super::{Accounts, Scales, Scorer, Skipped};
use crate::build::{Items, Reading, Scored, Tally, check_name};
use crate::cell::{Number, is_value, label, words};
use crate::decode::Row;
use crate::error::{Fault, quoted};
use crate::flags::{Axis, Format, Unranked};
use crate::plan::{List, Scores};
use foldhash::HashMap;

/// What a survey's export puts between a question and its item.
const AFTER_QUESTION: [&str; 4] = [" - ", " [", ": ", "-"];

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

fn row_labels<'a>(list: &List<'a>, rows: &[Row<'a>], naming: &[usize]) -> Result<Items<'a>, Fault> {
    if naming.is_empty() {
        return Ok(Items::Numbered(rows.len()));
    }
    let mut labels = Vec::new();
    let mut seen = HashMap::default();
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

pub fn read(list: &List, layout: &Scores, accounts: &Accounts) -> Result<Reading, Fault> {
    let Accounts { plan, options, .. } = *accounts;
    let (table, Scores { columns, naming, .. }) = (list.table, layout);
    let is_summary = |row: &Row| {
        let name = row.cell(naming.first().copied().unwrap_or(0));
        !is_value(name) && words::is_summary(name)
    };
    let (summaries, rows): (Vec<Row>, Vec<Row>) = list.rows().partition(is_summary);
    let mut scorer = Scorer::new(plan.mark);
    let mut scales = Scales::new(layout.best, options);
    let mut tally = Tally::leaving(Unranked::Ignore);
    let mut scores = Vec::new();
    let mut enter = |scores: &mut Vec<Scored>, item: usize, row, column: usize| {
        let score = scorer.score(Row::cell(&row, column), table.place(row, column))?;
        scores.extend(score.map(|score| Scored { item, score }));
        Ok::<_, Fault>(())
    };
    let (items, used) = if layout.items == Axis::Rows {
        for &column in columns {
            for (item, &row) in rows.iter().enumerate() {
                enter(&mut scores, item, row, column)?;
            }
            let number = (column + 1).to_string();
            let judge = [list.heading(column), &number].into_iter();
            tally.rank(&mut scores, scales.of(judge.clone()));
            tally.cast_weighted(
                Number::ONE,
                scales.times(judge),
                table.place(table.row(0), column),
            )?;
        }
        (row_labels(list, &rows, naming)?, "an item to a row, judged by")
    } else {
        let others = Vec::from_iter(list.all_columns().filter(|column| !columns.contains(column)));
        for &row in &rows {
            for (item, &column) in columns.iter().enumerate() {
                enter(&mut scores, item, row, column)?;
            }
            let judge = others.iter().map(|&column| row.cell(column));
            tally.rank(&mut scores, scales.of(judge.clone()));
            tally.cast_weighted(plan.weight_of(row)?, scales.times(judge), table.place(row, 0))?;
        }
        let labels = list.header.map(|_| Items::Named(item_labels(list, columns)));
        (labels.unwrap_or(Items::Numbered(columns.len())), "a judge to a row, with the items in")
    };
    let reading = tally
        .into_reading(items, Format::Ballots, &scales.finish("scores")?, options)?
        .using(format!("{used} {}", list.shown_all(columns)));
    let summaries = Skipped { rows: summaries.len(), ..Skipped::because("of totals or means") };
    Ok(accounts.enter(reading.leaving_out(scorer.left_out()), list, &[summaries], None))
}
