//! A list of arcs under a size line: `n m`, or `n n m` as in Matrix Market.

use super::check_count;
use crate::build::{Arcs, Items, Reading, check_size};
use crate::cell::{Number, is_number};
use crate::decode::{Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Optional, Options};
use crate::plan::Evidence;
use lop_core::Instance;
use std::io::{self, Write};

const COMMENTS: &[char] = &['%', '#'];
/// Up to so many arcs, a first arc can count the others by chance.
const CHANCE: usize = 10;

fn size(line: Line) -> Option<[usize; 2]> {
    match line.integers(3)?[..] {
        [n, m] => Some([n, m]),
        [n, columns, m] if n == columns => Some([n, m]),
        _ => None,
    }
}

/// What the lines under the size line are like, if all are arcs between items up to `n`.
struct Survey {
    arcs: usize,
    width: usize,
    least: usize,
    most: usize,
}

fn survey<'a>(lines: impl Iterator<Item = Line<'a>>, n: usize) -> Option<Survey> {
    let mut survey = Survey { arcs: 0, width: 0, least: usize::MAX, most: 0 };
    for line in lines {
        let mut words = line.words();
        for _ in 0..2 {
            let id = words.next()?.parse::<usize>().ok().filter(|&id| id <= n)?;
            (survey.least, survey.most) = (survey.least.min(id), survey.most.max(id));
        }
        let width = 2 + words.try_fold(0, |count, word| is_number(word).then_some(count + 1))?;
        if width > 3 || (survey.arcs > 0 && width != survey.width) {
            return None;
        }
        (survey.arcs, survey.width) = (survey.arcs + 1, width);
    }
    (survey.arcs > 0 && (survey.least > 0 || survey.most < n)).then_some(survey)
}

/// The evidence for a size line, with a doubt if the line may also be an arc.
fn judge(text: &str) -> Option<(Evidence, Option<String>)> {
    let mut lines = lines::filled(text, COMMENTS);
    let first = lines.next()?;
    let [n, m] = size(first)?;
    let Survey { arcs, width, most, .. } = survey(lines, n)?;
    let like_an_arc = first.words().count() == width;
    let doubt = match arcs == m {
        // Three lines of three numbers, or two of two, may be a matrix.
        true if like_an_arc && arcs + 1 == width => return None,
        true if like_an_arc && width == 2 && m < n && m < CHANCE => {
            format!("this line may say that {m} arcs on {n} items follow")
        }
        true => return Some((Evidence::Counts, None)),
        false if width == 2 && like_an_arc && arcs >= CHANCE && m > n + 1 && most + 1 >= n => {
            format!("this line looks like a size, but {arcs} arcs follow and not {m}")
        }
        false => return (!like_an_arc && arcs >= CHANCE).then_some((Evidence::Size, None)),
    };
    Some((Evidence::Size, Some(doubt)))
}

pub fn evidence(text: &str) -> Option<Evidence> {
    judge(text).map(|(evidence, _)| evidence)
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut lines = lines::filled(text, COMMENTS);
    let first = lines.next().unwrap_or(Line::EMPTY);
    let [n, m] = size(first)
        .ok_or_else(|| first.expected(first.text, "the numbers of items and of arcs"))?;
    let may_be_arc = options.input_format.is_none() && (m < CHANCE || lines.clone().count() != m);
    if let Some((_, Some(doubt))) = may_be_arc.then(|| judge(text)).flatten() {
        let choices = [Format::SizedArcs, Format::Arcs].map(Options::of);
        return Err(first.start().fault(format!("ambiguous: {doubt}")).proposing(choices));
    }
    check_size(n, first.start())?;
    let base = usize::from(!lines.clone().any(|line| line.words().take(2).any(|word| word == "0")));
    let mut arcs = Arcs::default();
    for line in lines {
        let mut words = line.words();
        let mut end = || line.item(words.next().unwrap_or(line.end()), base, n);
        let from = end()?;
        let to = end()?;
        let weight = words.next().filter(|_| options.weight != Some(Optional::None));
        let weight = weight.map_or(Ok(Number::ONE), |word| line.weight(word))?;
        arcs.push(from, to, weight, line.start());
    }
    check_count(m, arcs.len(), first.start())?;
    let items = if base == 1 {
        Items::Numbered(n)
    } else {
        Items::Named((0..n).map(|item| item.to_string()).collect())
    };
    arcs.into_reading(items, Format::SizedArcs, "a size line and a list")
}

/// Writes the line `n n m` and a line for each arc, with the items from 1 and the weights in the
/// instance's fixed-point units.
pub fn write(instance: &Instance, out: impl Write) -> io::Result<()> {
    let n = instance.n();
    let mut out = io::BufWriter::new(out);
    writeln!(out, "{n} {n} {}", instance.arcs().count())?;
    instance
        .arcs()
        .try_for_each(|arc| writeln!(out, "{} {} {}", arc.from + 1, arc.to + 1, arc.weight))?;
    out.flush()
}
