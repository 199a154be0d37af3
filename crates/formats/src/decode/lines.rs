//! Lines of free text, whose parts know their place.

use crate::cell::label::without_bullet;
use crate::cell::{Number, number};
use crate::error::{Fault, Place, quoted};
use crate::flags::Mark;

#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    /// Counts from 1.
    pub number: usize,
    pub text: &'a str,
}

/// Every line, the empty ones too.
pub fn all(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    (1..).zip(text.lines()).map(|(number, text)| Line { number, text })
}

/// The lines that hold something and do not start with one of the `comment` signs.
pub fn filled<'a>(text: &'a str, comment: &'a [char]) -> impl Iterator<Item = Line<'a>> + Clone {
    all(text).filter(move |line| {
        let start = line.text.trim_start();
        !start.is_empty() && !start.starts_with(comment)
    })
}

/// The lines that start with `#`, up to the first that does not.
pub fn opening_comments(text: &str) -> impl Iterator<Item = Line<'_>> {
    filled(text, &[]).take_while(|line| line.text.trim_start().starts_with('#'))
}

/// A line `label: a b c`.
pub struct Labelled<'a> {
    pub line: Line<'a>,
    pub label: &'a str,
    pub names: Vec<&'a str>,
}

/// The `lines`, if each is a label, a colon and names. Commas separate the names if any line
/// has one, and else spaces. A line that ends in `\` runs on.
pub fn labelled<'a>(lines: impl Iterator<Item = Line<'a>>) -> Option<Vec<Labelled<'a>>> {
    let mut parts: Vec<(Line, &str, Vec<&str>)> = Vec::new();
    let mut runs_on = false;
    for line in lines {
        let content = line.text.trim().trim_end_matches('\\');
        if runs_on {
            parts.last_mut()?.2.push(content);
        } else {
            let (label, rest) = content
                .split_once(": ")
                .or_else(|| content.split_once(":\t"))
                .or_else(|| Some((content.strip_suffix(':')?, "")))?;
            (!label.contains([',', '\t', ';', '{'])
                && !rest.contains(['>', '{', '≻'])
                && !label.contains('>'))
            .then_some(())?;
            parts.push((line, label.trim(), vec![rest]));
        }
        runs_on = line.text.trim_end().ends_with('\\');
    }
    let separator = [';', ',']
        .into_iter()
        .find(|&sign| parts.iter().flat_map(|part| &part.2).any(|rest| rest.contains(sign)));
    let names = |rest: &'a str| {
        let names = rest
            .trim()
            .trim_start_matches('[')
            .trim_end_matches(']')
            .split(move |c: char| separator.map_or(c.is_whitespace(), |sign| c == sign));
        names.map(|name| name.trim().trim_matches(['"', '\''])).filter(|name| !name.is_empty())
    };
    let lists = parts.into_iter().map(|(line, label, rests)| Labelled {
        line,
        label,
        names: rests.into_iter().flat_map(names).collect(),
    });
    Some(lists.collect()).filter(|lists: &Vec<Labelled>| {
        lists.len() > 1
            || lists.iter().any(|list| list.names.len() > 1 && !list.label.contains(' '))
    })
}

/// The end of `text`.
pub fn end(text: &str) -> Place {
    Place::at(text, text.trim_end().len())
}

impl<'a> Line<'a> {
    /// What stands for the first line of a text that has none.
    pub const EMPTY: Self = Self { number: 1, text: "" };

    /// Whether it opens as `3)` or `3.` do.
    pub fn is_numbered(&self) -> bool {
        let text = self.text.trim();
        text.starts_with(char::is_numeric) && without_bullet(text) != text
    }

    /// The place of `part`, which is a slice of this line.
    pub fn place(self, part: &str) -> Place {
        let offset = part.trim_start().as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        Place::Text(self.number, 1 + self.text.get(..offset).map_or(0, |text| text.chars().count()))
    }

    /// The empty part at its end, which stands for a word that is missing.
    pub fn end(self) -> &'a str {
        &self.text[self.text.len()..]
    }

    pub fn start(self) -> Place {
        Place::Text(self.number, 1)
    }

    /// The error for a `part` that is not `what` it should be.
    pub fn expected(self, part: &str, what: &str) -> Fault {
        self.place(part).fault(format!("expected {what}, found {}", quoted(part.trim())))
    }

    /// The parts between spaces, commas and semicolons.
    pub fn words(self) -> impl Iterator<Item = &'a str> + Clone {
        self.text.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty())
    }

    /// The parts between spaces. In a file with a syntax of its own, a comma separates nothing.
    pub fn fields(self) -> impl Iterator<Item = &'a str> + Clone {
        self.text.split_ascii_whitespace()
    }

    /// The words as whole numbers, if all are and there are at most `most`.
    pub fn integers(self, most: usize) -> Option<Vec<usize>> {
        let numbers: Option<Vec<usize>> =
            self.words().take(most.saturating_add(1)).map(|word| word.parse().ok()).collect();
        numbers.filter(|numbers| numbers.len() <= most)
    }

    pub fn count(self, part: &str, what: &str) -> Result<usize, Fault> {
        part.trim().parse().map_err(|_| self.expected(part, what))
    }

    /// A weight with a decimal point and no groups of digits.
    pub fn weight(self, part: &str) -> Result<Number, Fault> {
        let text = part.trim();
        let number = number::parse(text, Mark::Point).filter(|_| !text.contains(','));
        number.ok_or_else(|| number::not_a_number(text, self.place(part)))
    }

    /// The item, from 0, that `part` gives by its number among `n` that count from `base`.
    pub fn item(self, part: &str, base: usize, n: usize) -> Result<usize, Fault> {
        let item = part.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(base));
        item.filter(|&item| item < n).ok_or_else(|| {
            self.expected(
                part,
                &format!("a number from {base} to {}", (n + base).saturating_sub(1)),
            )
        })
    }
}
