//! Finds the block whose labels occur both in a header and in a column. Titles, notes, second
//! headers and extra rows and columns need no rule of their own: they match nothing.

use super::frame::{Frame, HEADER_ROWS, Level, SEARCHED_COLUMNS, rows_under};
use super::{codes, coverage, crosstable, scores, totals};
use crate::cell::{Pair, is_number, is_value, label, words};
use crate::decode::{Row, Table, mode};
use crate::error::{Fault, quoted};
use crate::flags::{Delimiter, Labels, Options};
use crate::plan::{Block, Evidence, Extra};
use foldhash::HashSet;

/// The rows from a table's top that may be its header.
const SEARCHED_ROWS: usize = 50;

/// The most tables that are looked for, one under the other.
const STACKED: usize = 40;

/// The frame that pairs most labels among the rows from index `top` on.
fn search<'a>(table: &'a Table, top: usize, promised: bool) -> Result<Option<Frame<'a>>, Fault> {
    let rows = || table.filled_in(top..table.len());
    let wide = || rows().filter(|row| row.len() > 1).take(4 * SEARCHED_ROWS);
    let left = wide().map(|row| row.indent()).min().unwrap_or(0);
    let usual = mode(wide().map(|row| row.width()));
    let numbers = |row: &Row| row.cells().filter(|cell| is_number(cell)).count();
    let is_numeric =
        |row: &Row| !row.comment && 2 * numbers(row) >= usual.saturating_sub(left + 1).max(3);
    let first_numeric = wide().find(is_numeric).map_or(usize::MAX, |row| row.line);
    let first_number = wide().find(|row| !row.comment && numbers(row) > 0).map(|row| row.line);
    let (mut best, mut doubt): (Option<Frame>, _) = (None, None);
    for header in rows()
        .take(if table.has_fixed_header() { usize::from(top == 0) } else { SEARCHED_ROWS })
        .filter(|row| row.len() > 1 || usual <= 2)
    {
        // Below the first row of numbers, only a row of words can be the header.
        let past_best = best
            .as_ref()
            .and_then(|best| best.pairing.pairs.last().map(|pair| best.below[pair.row].line));
        if (header.line > first_numeric && !header.is_worded())
            || past_best.is_some_and(|line| header.line > line)
        {
            continue;
        }
        // A row with a number, under many others like it, is data.
        let holds_number = |row: &Row| !row.comment && numbers(row) > 0;
        if holds_number(&header)
            && table
                .filled_in(top..header.index)
                .filter(|row| row.len() == header.len() && holds_number(row))
                .nth(HEADER_ROWS)
                .is_some()
        {
            continue;
        }
        let below = rows_under(table, header);
        let labelled = |&side: &usize| {
            side < left + 3 || below.iter().take(SEARCHED_ROWS).any(|row| !is_value(row.cell(side)))
        };
        for side in
            (left..usual.min(left + SEARCHED_COLUMNS)).chain(usual.checked_sub(1)).filter(labelled)
        {
            let frame = Frame::new(table, Level { header, side }, &below);
            // The end of a list can look like a table of one item, so that must be all there is.
            let whole = frame.count() == 1
                && frame.columns.len() == 1
                && below.len() == 1
                && wide().all(|row| row.comment || row.line >= header.line);
            let better = best.as_ref().is_none_or(|best| frame.merit() > best.merit());
            let mut coded = || {
                let first = first_number.is_some_and(|line| line >= header.line)
                    || header.line == first_numeric;
                first
                    && (side == left || !is_value(header.cell(left)))
                    && (promised
                        || codes::are_labels(&frame, table).map_err(|fault| doubt = Some(fault))
                            == Ok(true))
            };
            if (frame.count() > 1 || whole)
                && better
                && frame.holds_numbers()
                && !frame.is_headed_by_data()
                && (2 * frame.named() > frame.count() || coded())
            {
                best = Some(frame);
            }
        }
    }
    let Some(mut frame) = best else { return doubt.map_or(Ok(None), Err) };
    let first = frame.below[frame.pairing.pairs[0].row];
    let headers: Vec<Row> = table.filled_in(top..first.index).rev().take(HEADER_ROWS).collect();
    while 3 * frame.count() <= 2 * frame.below.len()
        && let Some(deeper) =
            frame.deepened(table, &headers, left..usual.min(left + SEARCHED_COLUMNS))
    {
        frame = deeper;
    }
    frame.pairing.mend(&frame.row_labels, &frame.column_labels);
    Ok(Some(frame))
}

/// The frame's pairs as a block, with the other rows and columns of numbers as its extras.
fn block_of<'a>(frame: &Frame<'a>, table: &Table) -> Block<'a> {
    let pairs = &frame.pairing.pairs;
    let rows: Vec<Row> = pairs.iter().map(|pair| frame.below[pair.row]).collect();
    let columns: Vec<usize> = pairs.iter().map(|pair| frame.columns.start + pair.column).collect();
    let labels = pairs.iter().map(|pair| frame.row_labels[pair.row].clone()).collect();
    let (paired_rows, paired_columns): (HashSet<usize>, HashSet<usize>) =
        pairs.iter().map(|pair| (pair.row, pair.column)).unzip();
    let side = frame.inner().side;
    let holds_numbers = |row: &Row| {
        !row.comment
            && columns.iter().any(|&column| is_number(row.cell(column)))
            && (row.len() >= frame.columns.end
                || table.delimiter.is_none()
                || columns.iter().all(|&column| is_number(row.cell(column)))
                || row.cells().skip(side + 1).all(is_value) && row.len() > 2)
    };
    // A row or column without the items' kind of label may have another beside or above it.
    let shown = |own: &str, other: Option<&str>| match (own, other) {
        ("", Some(other)) => table.label(other),
        ("", None) => "(no label)".into(),
        _ => own.to_owned(),
    };
    let is_word = |cell: &&str| !is_value(cell);
    let heads: Vec<Row> = table.filled_in(0..rows[0].index).rev().take(HEADER_ROWS).collect();
    let extra_rows = (frame.below.iter().enumerate())
        .filter(|(at, row)| !paired_rows.contains(at) && holds_numbers(row))
        .map(|(at, &row)| {
            Extra::single(row, shown(&frame.row_labels[at], row.cells().find(is_word)))
        });
    let end = if frame.columns.start > side {
        rows.iter().map(Row::width).max().unwrap_or(0)
    } else {
        frame.columns.end
    };
    let extra_columns = (frame.columns.start..end)
        .filter(|at| {
            !paired_columns.contains(&(at - frame.columns.start))
                && rows.iter().any(|row| is_number(row.cell(*at)))
        })
        .map(|at| {
            let own = frame.column_labels.get(at - frame.columns.start).map_or("", String::as_str);
            Extra::single(at, shown(own, heads.iter().map(|row| row.cell(at)).find(is_word)))
        });
    let extra_rows = extra_rows.collect();
    let extra_columns = extra_columns.collect();
    let example = |pair: &Pair| {
        format!(
            "row {} is taken as column {}",
            quoted(&frame.row_labels[pair.row]),
            quoted(&frame.column_labels[pair.column])
        )
    };
    let mended = &frame.pairing.by_place;
    let notes = [
        frame.pairing.by_stem.as_ref().map(|pair| format!("{}, and so on", example(pair))),
        mended.first().map(|pair| {
            format!(
                "{} label(s) differ between the two sides and are paired by their place: {}",
                mended.len(),
                example(pair)
            )
        }),
    ];
    Block {
        extra_rows,
        extra_columns,
        labels_differ: frame.pairing.labels_differ(),
        notes: notes.into_iter().flatten().map(Into::into).collect(),
        ..Block::new(rows, columns, Some(labels), Labels::Both)
    }
}

/// Refuses an item's label that stands twice on one side, and a row of another length.
fn check_form(frame: &Frame, block: &Block, table: &Table) -> Result<(), Fault> {
    let Level { header, side } = frame.inner();
    let labels = block.labels.as_deref().unwrap_or_default();
    let folded: HashSet<String> = labels.iter().map(|name| label::key(name)).collect();
    // Items that differ only in case on both sides show that case matters.
    let key = if folded.len() < labels.len() { label::exact_key } else { label::key };
    let paired: HashSet<String> = frame
        .pairing
        .pairs
        .iter()
        .map(|pair| label::key(&frame.column_labels[pair.column]))
        .collect();
    let is_item = |name: &str| {
        !words::mentions(name, words::TOTALS)
            && (folded.contains(&label::key(name)) || paired.contains(&label::key(name)))
    };
    let over = frame.columns.clone().map(|column| table.place(header, column - frame.shift));
    label::check_distinct(
        frame.column_labels.iter().map(String::as_str).zip(over).filter(|(name, _)| is_item(name)),
        key,
    )?;
    let lines: HashSet<usize> = block
        .rows
        .iter()
        .chain(block.extra_rows.iter().map(|extra| &extra.at))
        .map(|row| row.line)
        .collect();
    let beside = frame
        .below
        .iter()
        .zip(&frame.row_labels)
        .filter(|(row, name)| lines.contains(&row.line) && is_item(name));
    label::check_distinct(beside.map(|(&row, name)| (name.as_str(), table.place(row, side))), key)?;
    if table.delimiter.is_none() {
        return Ok(());
    }
    // A column without a heading counts if every row has it and the header leaves room for it.
    let shortest = block.rows.iter().map(Row::width).min().unwrap_or(0);
    let width = frame.columns.end.max(side + 1).max(shortest.min(header.len() + frame.shift));
    for (&row, &own) in block.rows.iter().zip(&block.columns) {
        let only_diagonal =
            row.len() == own && own + 1 == width && table.delimiter == Some(Delimiter::Tab);
        if row.width() > width || (row.len() < width && !only_diagonal) {
            return Err(table.ragged(row, width));
        }
    }
    Ok(())
}

/// The tables under the first one: under the same header, as imports stand under domestic flows,
/// or under a header of their own.
fn further<'a>(first: &Frame<'a>, table: &'a Table, promised: bool) -> Vec<Frame<'a>> {
    let mut frames = vec![first.clone()];
    while let Some(last) = frames.last().filter(|_| frames.len() < STACKED) {
        let end = last.pairing.pairs.last().map_or(0, |pair| pair.row) + 1;
        let rest = last.below[end..].to_vec();
        let same_header =
            Frame::of(table, last.levels.clone(), rest, last.shift, last.columns.clone());
        let next = match same_header.count() > (first.count() / 2).max(1) {
            true => Some(same_header),
            false => {
                search(table, last.below.last().map_or(table.len(), |row| row.index + 1), promised)
                    .ok()
                    .flatten()
            }
        };
        let Some(next) = next else { break };
        frames.push(next);
    }
    frames.split_off(1)
}

fn stacked(frames: &[Frame], table: &Table, options: &Options) -> Fault {
    let mut ranges = Vec::new();
    let mut shown = Vec::new();
    for frame in frames {
        let mut block = block_of(frame, table);
        let heads = table.filled_in(0..block.rows[0].index).rev().take(HEADER_ROWS / 2);
        let titles = heads.map(|row| row.cell(row.indent().min(frame.inner().side)));
        let title = titles.filter(|cell| !is_value(cell)).max_by_key(|cell| cell.len());
        totals::leave_out(&mut block, table, options);
        let title = title.map_or(String::new(), |title| format!(" for {}", quoted(title)));
        shown.push(format!("{}{title}", block.range()));
        ranges.push(Options::ranging(block.range()));
    }
    let (count, shown) = (frames.len(), shown.join(", "));
    let cause = format!(
        "ambiguous: there are {count} tables, stacked one under the other, in the cells {shown}"
    );
    table.place(frames[1].below[frames[1].pairing.pairs[0].row], 0).fault(cause).proposing(ranges)
}

/// Whether the labels pair only by their numbers, and the same series goes on along one side alone, as
/// with 30 numbered users who rate 6 numbered films.
fn is_corner_of_series(frame: &Frame, block: &Block) -> bool {
    let series = |label: &str| {
        label
            .strip_suffix(|c: char| c.is_ascii_digit())
            .map(|rest| rest.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned())
    };
    let Pair { row, column } = frame.pairing.pairs[0];
    let count = |labels: &[String], first: usize| {
        labels
            .iter()
            .filter(|label| series(label).is_some() && series(label) == series(&labels[first]))
            .count()
    };
    let n = frame.count();
    let enough = if frame.pairing.by_stem.is_some() {
        n + 1
    } else if frame.named() == 0 {
        2 * n
    } else {
        usize::MAX
    };
    (count(&frame.row_labels, row) >= enough && block.extra_columns.is_empty())
        || (count(&frame.column_labels, column) >= enough && block.extra_rows.is_empty())
}

pub fn find<'a>(
    table: &'a Table,
    options: &Options,
) -> Option<(Evidence, Result<Block<'a>, Fault>)> {
    // No stack of squares has so many more rows than columns.
    let widest = table.filled().take(SEARCHED_ROWS).map(|row| row.len()).max()?;
    if table.filled().nth(STACKED * (widest + 2 * HEADER_ROWS)).is_some() {
        return None;
    }
    let promised = options.labels.is_some();
    let frame = match search(table, 0, promised) {
        Ok(frame) => frame?,
        Err(doubt) => return Some((Evidence::Square, Err(doubt))),
    };
    let mut block = block_of(&frame, table);
    let solid = 4 * block.rows.len() >= block.rows.len() + block.extra_rows.len();
    let evidence = if solid { Evidence::Labels } else { Evidence::Square };
    let others = further(&frame, table, promised);
    // Squares that cover scraps of the table have paired by chance.
    let covered = frame.count() + others.iter().map(Frame::count).sum::<usize>();
    let numeric_rows = table.filled().filter(|row| row.cells().any(is_number)).count();
    let are_scraps = !others.is_empty()
        && 2 * covered < numeric_rows
        && (frame.named() == 0 || frame.pairing.by_stem.is_some() || frame.count() < 3);
    if !promised && (are_scraps || (others.is_empty() && is_corner_of_series(&frame, &block))) {
        return None;
    }
    let checked = || {
        if !others.is_empty() {
            return Err(stacked(&[&[frame.clone()][..], &others].concat(), table, options));
        }
        check_form(&frame, &block, table)?;
        totals::leave_out(&mut block, table, options);
        if frame.named() == 0 {
            crosstable::name_players(&mut block, table);
        }
        let Level { header, side } = frame.inner();
        if frame.pairing.by_stem.is_some() {
            scores::refuse(&block, header.cell(side), table, options)?;
        }
        coverage::check(&block, table)?;
        Ok(block)
    };
    let block = checked();
    // Numbers in a list can pair with a row by chance, and then do not form a sound block.
    let is_chance = block.is_err()
        && others.is_empty()
        && (frame.named() == 0 || frame.pairing.by_stem.is_some());
    Some((if is_chance { evidence.min(Evidence::Pattern) } else { evidence }, block))
}
