//! The LOLIB layout: an optional title, the size n, then n×n numbers wrapped at any width.

use crate::build::{Reading, Weights, check_matrix_size};
use crate::cell::{Number, is_number, number};
use crate::error::{Fault, Place, quoted};
use crate::flags::{Format, Mark, Options};
use crate::plan::Evidence;
use lop_core::internal::{MAX_ITEMS, Matrix};
use std::io::{self, Write};

/// The most lines of title and comments that are searched for the size.
const TITLE_LINES: usize = 100;

/// The words of `text` from byte `start`, with their offsets, less comments.
fn words(text: &str, mut start: usize) -> impl Iterator<Item = (usize, &str)> {
    let bytes = text.as_bytes();
    std::iter::from_fn(move || {
        loop {
            while *bytes.get(start)? <= b' ' {
                start += 1;
            }
            let begin = start;
            let comment = bytes[start] == b'#';
            while bytes.get(start).is_some_and(|&byte| byte > b' ' || (comment && byte != b'\n')) {
                start += 1;
            }
            if !comment {
                return Some((begin, &text[begin..start]));
            }
        }
    })
}

/// The lines that hold words, with their offsets.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let all = text.split_inclusive('\n').scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.len(), line))
    });
    all.filter(|(_, line)| words(line, 0).next().is_some())
}

fn is_numeric(line: &str) -> bool {
    words(line, 0)
        .all(|(_, word)| number::parse(word, Mark::Point).is_some() && !word.contains(','))
}

/// Whether the numbers from `start` are a size and just as many weights as it asks for.
fn adds_up(text: &str, start: usize) -> bool {
    let mut numbers = words(text, start).take_while(|(_, word)| is_number(word));
    let size = numbers.next().and_then(|(_, word)| word.parse::<usize>().ok());
    size.is_some_and(|n| (1..=MAX_ITEMS).contains(&n) && numbers.take(n * n + 1).count() == n * n)
}

/// A line after its offset in the text.
type Line<'a> = (usize, &'a str);

/// The first line of numbers and the line after it.
fn opening(text: &str) -> Option<(Line<'_>, Option<Line<'_>>)> {
    let mut rest = lines(text).take(TITLE_LINES).skip_while(|(_, line)| !is_numeric(line));
    Some((rest.next()?, rest.next()))
}

/// The number of lines after the one at `start`, if all have two words or all have three, as arcs do.
fn arcs_after(text: &str, start: usize) -> Option<usize> {
    let mut widths = lines(&text[start..]).skip(1).map(|(_, line)| words(line, 0).take(4).count());
    let first = widths.next().filter(|width| (2..=3).contains(width))?;
    widths.try_fold(1, |count, width| (width == first).then_some(count + 1))
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let ((start, first), next) = opening(text)?;
    let alone = words(first, 0).count() == 1;
    // A size over a delimited table is that table's title, and a number under a table is a note.
    let heads_numbers = match next {
        Some((_, line)) if line.contains([',', ';', '|']) => false,
        Some((_, line)) => {
            is_numeric(line) || !lines(&text[..start]).any(|(_, line)| line.contains('\t'))
        }
        None => lines(&text[..start]).count() <= 1,
    };
    let after_title =
        || next.is_some_and(|(at, line)| words(line, 0).count() == 1 && adds_up(text, at));
    let one_line = lines(text).nth(1).is_none() && words(first, 0).count() > 3;
    let may_be = one_line || (alone && heads_numbers) || adds_up(text, start) || after_title();
    // A lone number may also count the arcs below it.
    let counts_arcs =
        || arcs_after(text, start).is_some_and(|arcs| arcs > 3 && first.trim().parse() == Ok(arcs));
    let is_table = || next.is_some_and(|(_, line)| is_table_row(line)) || counts_arcs();
    (may_be && !(is_table() && parse(text, start).is_err())).then_some(Evidence::Size)
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let missing = || Place::Text(1, 1).fault("expected the size n, found no line of numbers");
    let ((start, first), next) = opening(text).ok_or_else(missing)?;
    let is_pair =
        |(_, line): (usize, &str)| words(line, 0).count() == 2 && !line.contains(['-', '.']);
    let are_pairs = is_pair((start, first)) && lines(&text[start..]).all(is_pair);
    if options.input_format.is_none() && are_pairs && lines(&text[start..]).nth(2).is_some() {
        let cause = "ambiguous: this may be a size and a wrapped matrix, or a list of arcs";
        let choices = [Format::Lolib, Format::Arcs].map(Options::of);
        return Err(Place::at(text, start).fault(cause).proposing(choices));
    }
    parse(text, start).or_else(|fault| match next {
        // The title may itself be a number.
        Some((second, _)) if adds_up(text, second) && !is_damaged(text, start) => {
            parse(text, second)
        }
        _ => Err(fault.proposing(arcs_after(text, start).map(|_| Options::of(Format::Arcs)))),
    })
}

/// Whether the first number is rather the size of a file that lost its end: one whose second line
/// is a whole row.
fn is_damaged(text: &str, start: usize) -> bool {
    let mut rows = lines(&text[start..]).map(|(_, line)| line);
    let size = rows.next().and_then(|line| line.trim().parse::<usize>().ok());
    size.is_some() && size == rows.next().map(|row| words(row, 0).count())
}

/// Whether a line starts like a header or a row with a label or a sign on the diagonal.
fn is_table_row(line: &str) -> bool {
    words(line, 0).next().is_some_and(|(_, word)| !is_number(word) && word.parse::<f64>().is_err())
        && words(line, 0).count() > 1
        && (words(line, 0).all(|(_, word)| !is_number(word))
            || words(line, 0).take(1).all(|(_, word)| number::is_placeholder(word)))
}

fn parse(text: &str, start: usize) -> Result<Reading, Fault> {
    let place = |offset| Place::at(text, offset);
    let mut rest = words(text, start);
    let (at, size) = rest.next().unwrap_or((start, ""));
    let n = match size.parse::<usize>() {
        Ok(n) => check_matrix_size(n, place(at)).map(|()| n)?,
        Err(_) => {
            let found = quoted(size);
            return Err(place(at).fault(format!(
                "expected the size n, a whole number up to the limit of {MAX_ITEMS}, found {found}"
            )));
        }
    };
    let mut weights = Weights::with_capacity((n * n).min(text.len() / 2));
    for (at, word) in rest.by_ref().take(n * n) {
        match number::parse(word, Mark::Point).filter(|_| !word.bytes().any(|byte| byte == b',')) {
            Some(weight) => weights.push(weight),
            None if weights.len().is_multiple_of(n + 1) && number::is_placeholder(word) => {
                weights.push(Number::ZERO)
            }
            None if word.contains(',') => {
                return Err(place(at)
                    .fault(format!("expected a number without a comma, found {}", quoted(word)))
                    .proposing([Options::of(Format::Matrix)]));
            }
            None => return Err(number::not_a_number(word, place(at))),
        }
    }
    let expected = format!("expected {} ({n}×{n}) after the size", n * n);
    if weights.len() < n * n {
        let end = place(text.trim_end().len());
        return Err(end.fault(format!("too few numbers: {expected}, found {}", weights.len())));
    }
    // Notes may follow, each on a line of its own that starts with a word.
    let mut left_out = None;
    if let Some((at, word)) = rest.next() {
        let count = words(text, at).filter(|(_, word)| is_number(word)).count();
        let line = || format!("left out {count} number(s) below the matrix, from {} on", place(at));
        left_out = (count > 0).then(line);
        let starts_line = text[..at].trim_end_matches([' ', '\t']).ends_with('\n');
        let numeric =
            lines(&text[at..]).find(|(_, line)| is_numeric(line)).map(|(offset, _)| at + offset);
        if let Some(at) = numeric.or((!starts_line && is_number(word)).then_some(at)) {
            let found = n * n + words(text, at).filter(|(_, word)| is_number(word)).count();
            return Err(place(at).fault(format!("too many numbers: {expected}, found {found}")));
        }
        if !starts_line {
            return Err(
                place(at).fault(format!("expected the end of the matrix, found {}", quoted(word)))
            );
        }
    }
    let place =
        |index: usize| place(words(text, start).nth(index + 1).map_or(start, |word| word.0));
    let summary = format!("a LOLIB matrix of {n} items");
    Ok(weights.into_matrix(n, place, None, Format::Lolib, summary)?.leaving_out(left_out))
}

/// Writes the size and the rows, in the instance's fixed-point units: whole numbers, which any
/// solver reads, and which have the same best orderings.
pub fn write(instance: &Matrix, out: impl Write) -> io::Result<()> {
    let mut out = io::BufWriter::new(out);
    writeln!(out, "{}", instance.n())?;
    for from in 0..instance.n() {
        for (to, weight) in instance.row(from).iter().enumerate() {
            write!(out, "{}{weight}", if to == 0 { "" } else { " " })?;
        }
        writeln!(out)?;
    }
    out.flush()
}
