//! Splits text into cells. Unlike a strict CSV reader it takes spaces around quotes, runs of spaces
//! as a delimiter, R's `\"`, and a stray quote in a title.

use super::Table;
use crate::cell::is_value;
use crate::error::{Fault, Place};
use crate::flags::Delimiter;
use std::collections::BTreeSet;

/// The lines from which the delimiter is told.
const SAMPLED_LINES: usize = 200;
/// The bytes of each of those.
const SAMPLED_BYTES: usize = 2000;
/// The most lines that one quoted cell spans.
const CELL_LINES: usize = 20;

/// What a line such as `#red blue 3` is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Hash {
    Comment,
    Label,
}

impl Delimiter {
    /// Where several fit a file equally well, the first wins.
    const ALL: [Self; 5] = [Self::Tab, Self::Semicolon, Self::Comma, Self::Bar, Self::Space];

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
        &[b's', b'e', b'p', b'=', sign] => Delimiter::ALL.into_iter().find(|d| d.matches(sign)),
        _ => None,
    };
    let delimiter = given.or(declared).unwrap_or_else(|| detect(text));
    let (body, line) = if declared.is_some() { (after, 2) } else { (text, 1) };
    let table = split_rows(body, line, delimiter, Hash::Comment)?;
    if let Some(aligned) = table.is_spaced().then(|| aligned(body, line, &table)).flatten() {
        return Ok(aligned);
    }
    // A word such as `#red` that also stands inside a row is a label, and then so are its like.
    let is_label = |cell: &str| cell.len() > 1 && cell.starts_with('#') && !is_value(cell);
    let hashed = delimiter == Delimiter::Space
        && table.rows().any(|row| row.comment)
        && table.data(0..table.len()).any(|row| is_label(row.cell(1)));
    if hashed { split_rows(body, line, delimiter, Hash::Label) } else { Ok(table) }
}

/// The text split at runs of spaces, as a frame is printed whose names hold single ones, if that
/// evens out the rows of the `spaced` table.
fn aligned(text: &str, line: usize, spaced: &Table) -> Option<Table> {
    let widths = |table: &Table| {
        BTreeSet::from_iter(
            table
                .data(0..table.len())
                .take(SAMPLED_LINES)
                .map(|row| row.len())
                .filter(|&width| width > 1),
        )
    };
    let has_long_name = spaced.data(0..spaced.len()).take(SAMPLED_LINES).any(|row| {
        row.len() > 3
            && row.cells().take(2).any(|cell| !is_value(cell))
            && row.cells().rev().take(2).all(is_value)
    });
    (has_long_name && widths(spaced).len() > 1 && text.contains("  ")).then_some(())?;
    let tabbed = |line: &str| {
        let cells =
            line.split("  ").enumerate().filter(|(at, cell)| *at == 0 || !cell.trim().is_empty());
        Vec::from_iter(cells.map(|(_, cell)| cell)).join("\t") + "\n"
    };
    let mut table = split_rows(
        &text.lines().map(tabbed).collect::<String>(),
        line,
        Delimiter::Tab,
        Hash::Comment,
    )
    .ok()?;
    table.delimiter = spaced.delimiter;
    let widths = widths(&table);
    let is_headed =
        table.filled().next().is_some_and(|row| row.len() > 2 && !row.cell(0).is_empty());
    (widths.len() == 1 && is_headed).then_some(table)
}

/// Whether a cell is part of the rule under the header of a Markdown table.
pub fn is_rule(cell: &str) -> bool {
    cell.contains("--") && cell.bytes().all(|byte| b"-: ".contains(&byte))
}

fn is_rule_line(line: &str) -> bool {
    line.contains('|')
        && line.contains("---")
        && line
            .split('|')
            .all(|cell| cell.trim().is_empty() || is_rule(cell) || cell.trim() == ":-:")
}

/// What a cell of a Markdown table shows: the text of a link, and bold text or code without its signs.
fn shown(mut cell: &str) -> &str {
    loop {
        cell = cell.trim();
        let linked = || {
            let (text, address) = cell.strip_prefix('[')?.strip_suffix(')')?.split_once("](")?;
            (!address.contains("](")).then_some(text)
        };
        let within = |sign: &str| {
            cell.strip_prefix(sign)?.strip_suffix(sign).filter(|text| !text.contains(sign))
        };
        match linked().or_else(|| within("**")).or_else(|| within("`")) {
            Some(text) => cell = text,
            None => return cell,
        }
    }
}

fn split_rows(
    mut rest: &str,
    mut line: usize,
    delimiter: Delimiter,
    hash: Hash,
) -> Result<Table, Fault> {
    let is_markdown =
        delimiter == Delimiter::Bar && rest.lines().take(SAMPLED_LINES).any(is_rule_line);
    let mut table = Table::new(Some(delimiter));
    while !rest.is_empty() {
        // The rule of a Markdown table and the prose around it are no rows.
        let is_ruled = is_markdown
            && rest.lines().next().is_some_and(|line| is_rule_line(line) || !line.contains('|'));
        rest = next_row(rest, &mut line, &mut table, delimiter, hash, is_markdown)?;
        if is_ruled || table.last_row().is_some_and(|row| row.len() <= 1 && row.is_blank()) {
            table.drop_last_row();
        }
    }
    Ok(table)
}

/// The cells of one line, as a table of at most one row.
pub fn split_line(line: &str, delimiter: Delimiter) -> Table {
    split_rows(line, 1, delimiter, Hash::Comment).unwrap_or_default()
}

fn is_percent_comment(text: &str) -> bool {
    text.strip_prefix('%').is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '%', '\n']))
}

/// The text after the sign of a comment, if `text` opens with one. `#1,0,5` is a row with a label,
/// but `# note` and `#note` are comments.
fn remark(text: &str, delimiter: Delimiter, hash: Hash) -> Option<&str> {
    if is_percent_comment(text) {
        return Some(text.trim_start_matches('%'));
    }
    let remark = text.strip_prefix('#')?;
    let is_cell =
        remark.bytes().take_while(|&byte| byte != b'\n').any(|byte| delimiter.matches(byte));
    let spaced = delimiter == Delimiter::Space && hash == Hash::Comment;
    (remark.starts_with([' ', '#']) || !is_cell || spaced).then(|| remark.trim_start_matches('#'))
}

/// Adds the first row of `text` to `table`, moves `line` on, and returns the text after the row.
fn next_row<'a>(
    mut text: &'a str,
    line: &mut usize,
    table: &mut Table,
    delimiter: Delimiter,
    hash: Hash,
    is_markdown: bool,
) -> Result<&'a str, Fault> {
    let padding = |c: char| c == ' ' || (c == '\t' && delimiter != Delimiter::Tab);
    let comment = remark(text.trim_start_matches(padding), delimiter, hash);
    text = comment.unwrap_or(text);
    table.begin_row(*line, comment.is_some());
    let first_line = *line;
    *line += 1;
    for column in 1.. {
        text = text.trim_start_matches(padding);
        match text.strip_prefix('"').and_then(|inside| unquote(inside, delimiter)) {
            Some((cell, after)) => {
                table.push(&cell);
                *line += text[..text.len() - after.len()].matches('\n').count();
                text = after;
            }
            None if text.starts_with('"')
                && column > 1
                && comment.is_none()
                && delimiter != Delimiter::Space
                && text[1..].matches(['"', '\n']).next() != Some("\"") =>
            {
                return Err(
                    Place::Text(first_line, column).fault("expected a closing quote for this cell")
                );
            }
            None => {
                let ends = |byte: u8| byte == b'\n' || delimiter.matches(byte);
                let length = text.bytes().position(ends).unwrap_or(text.len());
                if length > 0 || delimiter != Delimiter::Space {
                    table.push(if is_markdown { shown(&text[..length]) } else { &text[..length] });
                }
                text = &text[length..];
            }
        }
        match text.bytes().next() {
            None => break,
            Some(b'\n') => return Ok(&text[1..]),
            Some(_) => text = &text[1..],
        }
    }
    Ok(text)
}

/// The cell that a quote has opened, and the text from the delimiter after it. `None` unless the
/// quote closes just before a delimiter or the end of a line.
fn unquote(inside: &str, delimiter: Delimiter) -> Option<(String, &str)> {
    let mut cell = String::new();
    let mut rest = inside;
    let mut lines = 0;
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

/// The delimiter that explains the whole `sample`, if only one does: it ends each quoted cell, and
/// gives all lines the width of a header of words.
fn clear_winner(sample: &[&str]) -> Option<Delimiter> {
    let text = sample.join("\n");
    let explains = |&delimiter: &Delimiter| {
        let Ok(table) = split_rows(&text, 1, delimiter, Hash::Comment) else { return false };
        let header = table
            .filled()
            .next()
            .filter(|row| row.len() > 1 && table.len() > 2 && !row.cells().skip(1).any(is_value));
        header.is_some_and(|header| {
            table.filled().all(|row| {
                row.len() == header.len()
                    && row.cells().all(|cell| cell.matches('"').count() % 2 == 0)
            })
        })
    };
    match Vec::from_iter(Delimiter::ALL.into_iter().filter(explains))[..] {
        [only] if only != Delimiter::Space => Some(only),
        _ => sample.iter().any(|line| is_rule_line(line)).then_some(Delimiter::Bar),
    }
}

/// The delimiter of the first line that has this `heading` as a cell beside others.
pub fn around(text: &str, heading: &str) -> Option<Delimiter> {
    text.lines().take(SAMPLED_LINES).filter(|line| line.contains(heading)).find_map(|line| {
        let heads = |&delimiter: &Delimiter| {
            delimiter != Delimiter::Space
                && split_line(line, delimiter)
                    .last_row()
                    .is_some_and(|row| row.len() > 1 && row.cells().any(|cell| cell == heading))
        };
        Delimiter::ALL.into_iter().find(heads)
    })
}

/// The clear winner, or else the delimiter under which most lines look like rows of a matrix, or like arcs.
fn detect(text: &str) -> Delimiter {
    let lines = text.lines().filter(|line| {
        !line.trim().is_empty() && !line.starts_with("# ") && !is_percent_comment(line)
    });
    let sample: Vec<&str> = lines.take(SAMPLED_LINES).collect();
    if let Some(winner) = sample
        .iter()
        .all(|line| line.len() <= SAMPLED_BYTES)
        .then(|| clear_winner(&sample))
        .flatten()
    {
        return winner;
    }
    let score = |delimiter: Delimiter| -> usize {
        let fit = |line: &&str| {
            let end = (0..=line.len().min(SAMPLED_BYTES))
                .rfind(|&end| line.is_char_boundary(end))
                .unwrap_or(0);
            let alone = split_line(&line[..end], delimiter);
            let Some(row) = alone.last_row() else { return 0 };
            let cells: Vec<&str> =
                row.cells().take(row.len().saturating_sub(usize::from(end < line.len()))).collect();
            let values_from = |start: usize| cells.iter().skip(start).all(|cell| is_value(cell));
            let hides_cells = |signs: &[char]| {
                let is_whole =
                    is_value(cells[0]) || line.starts_with('"') || cells[0].ends_with(']');
                cells[0].contains(signs) && !is_whole
            };
            match (cells.len(), delimiter) {
                (0 | 1, _) => 0,
                // It cuts through R's row label `[1,]`.
                (2, Delimiter::Comma) if cells[0].starts_with('[') && cells[1].starts_with(']') => {
                    0
                }
                // It cuts through a quoted cell.
                (_, Delimiter::Bar | Delimiter::Semicolon)
                    if end == line.len()
                        && cells
                            .iter()
                            .any(|cell| cell.matches('"').count() == 1 && cell.contains(",\"")) =>
                {
                    0
                }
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
    let scores = Delimiter::ALL.into_iter().rev().map(|delimiter| (score(delimiter), delimiter));
    // A comma in a title must not outvote lines that have none.
    let best = scores.max_by_key(|&(score, _)| score).filter(|&(score, _)| score >= sample.len());
    best.map_or_else(|| fallback(&sample), |(_, delimiter)| delimiter)
}

/// Where many lines are notes or single names: a delimiter that splits some two lines into values,
/// or one that splits most lines at all, or spaces.
fn fallback(sample: &[&str]) -> Delimiter {
    let lines_split = |delimiter: Delimiter, fits: fn(&str) -> bool| {
        let splits = |line: &&&str| {
            let alone = split_line(line, delimiter);
            alone.last_row().is_some_and(|row| row.len() > 1 && row.cells().skip(1).all(fits))
        };
        sample.iter().filter(splits).count()
    };
    let all = || Delimiter::ALL.into_iter();
    (all().find(|&delimiter| lines_split(delimiter, is_value) >= 2))
        .or_else(|| {
            all().find(|&delimiter| lines_split(delimiter, |_| true) > (sample.len() / 2).max(1))
        })
        .unwrap_or(Delimiter::Space)
}
