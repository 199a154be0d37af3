//! Splits text into cells. Unlike a strict CSV reader it takes spaces around quotes, runs of spaces
//! as a delimiter, R's `\"`, and a stray quote in a title.

use super::error::{Fault, Place};
use super::options::Delimiter;
use super::table::{Row, Table, is_value};
use clap::ValueEnum;

/// The lines from which the delimiter is told, and the bytes of each.
const SAMPLE: (usize, usize) = (200, 2000);
/// The most lines that one quoted cell spans.
const CELL_LINES: usize = 20;

impl Delimiter {
    #[inline]
    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Tab => byte == b'\t',
            Self::Semicolon => byte == b';',
            Self::Comma => byte == b',',
            Self::Bar => byte == b'|',
            Self::Space => byte == b' ' || byte == b'\t',
        }
    }
}

/// Splits `text` at the `given` delimiter, the one that Excel's `sep=` line names, or the one that
/// fits best.
pub fn split(text: &str, given: Option<Delimiter>) -> Result<Table, Fault> {
    let (first, after) = text.split_once('\n').unwrap_or((text, ""));
    let declared = match first.trim_matches('"').as_bytes() {
        &[b's', b'e', b'p', b'=', sign] => {
            Delimiter::value_variants().iter().copied().find(|d| d.matches(sign))
        }
        _ => None,
    };
    let delimiter = given.or(declared).unwrap_or_else(|| detect(text));
    let (mut rest, mut line) = if declared.is_some() { (after, 2) } else { (text, 1) };
    let mut rows = Vec::new();
    while !rest.is_empty() {
        let (row, after) = next_row(rest, line, delimiter)?;
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
        if row.len() > 1 || !row.is_blank() {
            rows.push(row);
        }
    }
    Ok(Table { rows, delimiter: Some(delimiter) })
}

/// The first row of `text`, and the text after it.
fn next_row(mut text: &str, line: usize, delimiter: Delimiter) -> Result<(Row, &str), Fault> {
    let padding = |c: char| c == ' ' || (c == '\t' && delimiter != Delimiter::Tab);
    let mut row = Row::new(line);
    // `#1,0,5` is a row with a label, but `# note` and `#note` are comments.
    if let Some(remark) = text.trim_start_matches(padding).strip_prefix('#') {
        let is_cell =
            remark.bytes().take_while(|&byte| byte != b'\n').any(|byte| delimiter.matches(byte));
        if remark.starts_with([' ', '#']) || !is_cell || delimiter == Delimiter::Space {
            (row.comment, text) = (true, remark.trim_start_matches('#'));
        }
    }
    loop {
        text = text.trim_start_matches(padding);
        let ends = |byte: u8| byte == b'\n' || delimiter.matches(byte);
        let length = text.bytes().position(ends).unwrap_or(text.len());
        match text.strip_prefix('"').and_then(|inside| unquote(inside, delimiter)) {
            Some((cell, after)) => {
                row.push(&cell);
                text = after;
            }
            None if text.starts_with('"')
                && row.len() > 0
                && !row.comment
                && delimiter != Delimiter::Space
                && !text[1..].lines().take(1).any(|rest| rest.contains('"')) =>
            {
                return Err(Place::Text(line, row.len() + 1)
                    .fault("expected a closing quote for this cell"));
            }
            None => {
                if length > 0 || delimiter != Delimiter::Space {
                    row.push(&text[..length]);
                }
                text = &text[length..];
            }
        }
        match text.bytes().next() {
            None => return Ok((row, text)),
            Some(b'\n') => return Ok((row, &text[1..])),
            Some(_) => text = &text[1..],
        }
    }
}

/// The cell that a quote has opened, and the text from the delimiter after it. `None` unless the
/// quote closes just before a delimiter or the end of a line.
fn unquote(inside: &str, delimiter: Delimiter) -> Option<(String, &str)> {
    let (mut cell, mut rest, mut lines) = (String::new(), inside, 0);
    while lines < CELL_LINES {
        let at = rest.find(['"', '\n'])?;
        cell.push_str(&rest[..at]);
        let after = &rest[at + 1..];
        let next =
            if delimiter == Delimiter::Space { after } else { after.trim_start_matches(' ') };
        let closes =
            next.bytes().next().is_none_or(|byte| byte == b'\n' || delimiter.matches(byte));
        rest = if rest[at..].starts_with('\n') {
            lines += 1;
            cell.push(' ');
            after
        } else if cell.ends_with('\\')
            && (!closes
                || (delimiter == Delimiter::Space && after.starts_with(' ') && cell.contains('"')))
        {
            cell.pop();
            cell.push('"');
            after
        } else if closes {
            return Some((cell, next));
        } else {
            cell.push('"');
            after.strip_prefix('"')?
        };
    }
    None
}

/// The delimiter under which most lines look like rows of a matrix, or failing that like arcs.
fn detect(text: &str) -> Delimiter {
    let lines = text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("# "));
    let sample: Vec<&str> = lines.take(SAMPLE.0).collect();
    let score = |delimiter: Delimiter| -> usize {
        let fit = |line: &&str| {
            let end = (0..=line.len().min(SAMPLE.1))
                .rfind(|&end| line.is_char_boundary(end))
                .unwrap_or(0);
            let Ok((row, _)) = next_row(&line[..end], 0, delimiter) else { return 0 };
            let cells: Vec<&str> =
                row.cells().take(row.len().saturating_sub(usize::from(end < line.len()))).collect();
            let values_from = |start: usize| cells.iter().skip(start).all(|cell| is_value(cell));
            let hides_cells = |signs: &[char]| {
                cells[0].contains(signs) && !is_value(cells[0]) && !line.starts_with('"')
            };
            match (cells.len(), delimiter) {
                (0 | 1, _) => 0,
                (_, Delimiter::Space) => {
                    4 * usize::from(values_from(1) && !hides_cells(&[',', ';', '|']))
                }
                (count, _) if values_from(1) && (count > 2 || !hides_cells(&['\t', ';'])) => 4,
                _ if values_from(2)
                    || 2 * cells.iter().filter(|cell| is_value(cell)).count() > cells.len() =>
                {
                    2
                }
                _ => 1,
            }
        };
        sample.iter().map(fit).sum()
    };
    let scores =
        Delimiter::value_variants().iter().rev().map(|&delimiter| (score(delimiter), delimiter));
    // A comma in a title must not outvote lines that have none.
    let best = scores.max_by_key(|&(score, _)| score).filter(|&(score, _)| score >= sample.len());
    best.map_or_else(|| fallback(&sample), |(_, delimiter)| delimiter)
}

/// Where most lines are notes: a delimiter that splits some two lines into values, or spaces.
fn fallback(sample: &[&str]) -> Delimiter {
    let splits = |delimiter: &Delimiter| {
        let rows = sample.iter().filter_map(|line| next_row(line, 0, *delimiter).ok());
        rows.filter(|(row, _)| row.len() > 1 && row.cells().skip(1).all(is_value)).count() >= 2
    };
    Delimiter::value_variants().iter().copied().find(splits).unwrap_or(Delimiter::Space)
}
