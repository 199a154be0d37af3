//! The LOLIB layout: an optional title, the size n, then n×n numbers wrapped at any width.

use crate::error::{Fault, Place, quoted};
use crate::number::{self, Number, is_number};
use crate::options::{Format, Mark, Options};
use crate::reading::{Claim, Evidence, Reading};
use crate::weights::{Weights, check_matrix_size};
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

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    let certain = options.input_format.is_some();
    let table = options.labels.is_some()
        || options.delimiter.is_some()
        || options.decimal_mark == Some(Mark::Comma);
    let result = (certain || !table).then(|| read(text, certain))??;
    Some(Claim::new(Evidence::Size, || result))
}

/// Reads `text` if it is in this layout, and gives `None` if it may be a table. `certain` says
/// that the user has named the format.
fn read(text: &str, certain: bool) -> Option<Result<Reading, Fault>> {
    let mut rest = lines(text).take(TITLE_LINES).skip_while(|(_, line)| !is_numeric(line));
    let Some((start, first)) = rest.next() else {
        return certain.then(|| {
            Err(Place::Text(1, 1).fault("expected the size n, found no line of numbers"))
        });
    };
    let next = rest.next();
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
    if !(certain || one_line || (alone && heads_numbers) || adds_up(text, start) || after_title()) {
        return None;
    }
    let in_pairs = || {
        lines(&text[start..])
            .all(|(_, line)| words(line, 0).count() == 2 && !line.contains(['-', '.']))
    };
    if !certain && !alone && lines(&text[start..]).nth(2).is_some() && in_pairs() {
        let cause = "ambiguous: this may be a size and a wrapped matrix, or a list of arcs";
        return Some(Err(Place::at(text, start)
            .fault(cause)
            .proposing([Format::Lolib, Format::Arcs].map(Options::of))));
    }
    match (parse(text, start), next) {
        // The title may itself be a number.
        (Err(_), Some((second, _))) if adds_up(text, second) && !is_damaged(text, start) => {
            Some(parse(text, second))
        }
        (Err(_), Some((_, line))) if !certain && is_table_row(line) => None,
        (result, _) => Some(result),
    }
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
    if let Some((at, word)) = rest.next() {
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
    weights.into_matrix(n, place, None, Format::Lolib, format!("a LOLIB matrix of {n} items"))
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
