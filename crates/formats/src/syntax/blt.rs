//! The BLT format of single transferable vote elections: the candidates and seats, ballots that each end
//! in 0, a lone 0, and then the names. It is a stream of tokens, in which line breaks mean nothing.
//! The Scottish councils' CSV of it has no zeros, and a ballot or a name to each line.

use crate::build::{Items, Reading, Tally, check_matrix_size};
use crate::cell::{Number, is_number, label, words};
use crate::decode::{Line, delimited, lines};
use crate::error::Fault;
use crate::flags::{Delimiter, Format, Options, Unranked};
use crate::plan::Evidence;

/// The end of a file that is searched for the candidates' names, in bytes for each.
const BYTES_TO_A_NAME: usize = 400;

/// A word, or what stands in quotes, parentheses or square brackets, with those.
#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    line: Line<'a>,
}

/// The tokens of `text`, without its comments.
fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut lines = lines::all(text);
    let mut line = Line::EMPTY;
    let mut rest = "";
    let mut open_comments = 0_usize;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches([' ', '\t', ',', ';']);
            let length = match rest.as_bytes() {
                [b'#', ..] if open_comments == 0 => rest.len(),
                [] => {
                    line = lines.next()?;
                    rest = line.text;
                    continue;
                }
                [b'/', b'*', ..] => {
                    open_comments += 1;
                    2
                }
                [b'*', b'/', ..] if open_comments > 0 => {
                    open_comments -= 1;
                    2
                }
                _ if open_comments > 0 => rest.chars().next().map_or(1, char::len_utf8),
                &[first, ..] => {
                    let close = [(b'"', '"'), (b'(', ')'), (b'[', ']')]
                        .into_iter()
                        .find(|&(open, _)| open == first);
                    let end = match close {
                        Some((_, close)) => rest[1..].find(close).map(|at| at + 2),
                        None => rest.find([' ', '\t', ',', ';']),
                    };
                    let text;
                    (text, rest) = rest.split_at(end.unwrap_or(rest.len()));
                    return Some(Token { text, line });
                }
            };
            rest = &rest[length..];
        }
    })
}

impl Token<'_> {
    fn is_vote(&self) -> bool {
        is_number(self.text)
            || self.text == "-"
            || self.text.starts_with('(')
            || self.text.split('=').all(is_number)
    }
}

/// The number of candidates, from the first two tokens.
fn candidates(text: &str) -> Option<usize> {
    match tokens(text).take(2).map(|token| token.text.parse::<usize>().ok()).collect::<Vec<_>>()[..]
    {
        [Some(n), Some(seats)] if (1..=n).contains(&seats) => Some(n),
        _ => None,
    }
}

/// Whether the file opens with the two numbers and votes, and ends with enough names.
fn fits(text: &str, n: usize) -> bool {
    let start = text.len().saturating_sub(n.saturating_add(2).saturating_mul(BYTES_TO_A_NAME));
    let end = &text[(start..=text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(0)..];
    let is_worded = |line: &&str| !tokens(line).all(|token| token.is_vote());
    let named_lines =
        end.lines().rev().filter(|line| tokens(line).next().is_some()).take_while(is_worded);
    let quoted = named_lines.clone().map(|line| line.matches('"').count() / 2).sum::<usize>();
    let opening: Vec<Token> = tokens(text).take(3).collect();
    let is_stream = || {
        quoted >= n
            && tokens(text)
                .take_while(|token| !token.text.starts_with('"'))
                .last()
                .is_some_and(|last| last.text == "0")
    };
    let [first, _, third] = opening[..] else { return false };
    let by_lines = || {
        first.line.number < third.line.number
            && tokens(third.line.text).all(|token| token.is_vote())
            && named_lines.count().max(quoted) >= n
    };
    n > 1 && (third.is_vote() || third.text.starts_with('[')) && (by_lines() || is_stream())
}

pub fn evidence(text: &str) -> Option<Evidence> {
    fits(text, candidates(text)?).then_some(Evidence::Counts)
}

/// The names in the tokens after the ballots: all that are quoted, or else one to a line.
fn names<'a>(tokens: impl Iterator<Item = Token<'a>>, n: usize, is_csv: bool) -> Vec<String> {
    let tokens: Vec<Token> = tokens.collect();
    let of_line = |tokens: &[Token]| {
        let line = tokens[0].line.text;
        let table = delimited::split_line(line, Delimiter::Comma);
        // A quoted word right behind a quote is a doubled quote inside a name.
        let quoted = || {
            tokens
                .chunk_by(|a, b| a.text.as_bytes().as_ptr_range().end == b.text.as_ptr())
                .filter(|parts| parts[0].text.starts_with('"'))
        };
        match table.last_row() {
            Some(row) if row.width() > 1 && words::mentions(row.cell(0), words::CANDIDATES) => {
                vec![row.cell(1).into()]
            }
            Some(row) if is_csv && row.len() > 1 => vec![row.cell(0).into()],
            _ if tokens[0].text.starts_with('"') => quoted()
                .map(|parts| {
                    parts
                        .iter()
                        .map(|part| part.text.trim_matches('"'))
                        .collect::<Vec<_>>()
                        .join("\"")
                })
                .collect(),
            _ => vec![line.replace('"', "")],
        }
    };
    let by_line: Vec<Vec<String>> =
        tokens.chunk_by(|a, b| a.line.number == b.line.number).map(of_line).collect();
    // Scottish councils put a party beside each name, so that there are twice as many as candidates.
    let has_parties = by_line.len() >= n && by_line[..n].iter().all(|names| names.len() == 2);
    by_line
        .into_iter()
        .flat_map(|names| names.into_iter().take(if has_parties { 1 } else { usize::MAX }))
        .collect()
}

/// What stands between the size and the ballots.
struct Setup<'a> {
    stands: Vec<bool>,
    nicknames: Vec<&'a str>,
}

impl Setup<'_> {
    fn candidate(&self, token: Token, word: &str) -> Result<usize, Fault> {
        self.nicknames
            .iter()
            .position(|nickname| *nickname == word)
            .map_or_else(|| token.line.item(word, 1, self.stands.len()), Ok)
    }
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let first = tokens(text).next().map_or(Line::EMPTY, |token| token.line);
    let n = candidates(text)
        .ok_or_else(|| first.expected(first.text, "the numbers of candidates and of seats"))?;
    check_matrix_size(n, first.start())?;
    let mut tokens = tokens(text).skip(2).peekable();
    let mut setup = Setup { stands: vec![true; n], nicknames: Vec::new() };
    while let Some(token) = tokens.next_if(|token| token.text.starts_with(['-', '['])) {
        let mut words = token.text.trim_matches(['[', ']']).split_whitespace();
        let withdrawn: Vec<&str> = match words.next().unwrap_or_default() {
            "nick" => {
                setup.nicknames = words.take(n).collect();
                continue;
            }
            "withdrawn" => words.collect(),
            word => word.strip_prefix('-').into_iter().collect(),
        };
        for word in withdrawn {
            let candidate = setup.candidate(token, word)?;
            setup.stands[candidate] = false;
        }
    }
    let is_vote = |token: &Token| {
        token.is_vote() || token.text.split('=').all(|word| setup.nicknames.contains(&word))
    };
    let votes: Vec<Token> = std::iter::from_fn(|| tokens.next_if(is_vote)).collect();
    let is_stream =
        votes.iter().any(|token| token.text == "0" && token.line.words().next() != Some("0"));
    let ballots: Vec<&[Token]> = match is_stream {
        true => votes.chunk_by(|last, _| last.text != "0").collect(),
        false => votes.chunk_by(|a, b| a.line.number == b.line.number).collect(),
    };
    // After an id OpenSTV has a weight, and Droop has none. A weight would make a name come twice.
    let repeats = |ballot: &&[Token]| {
        ballot[0].text.starts_with('(')
            && ballot.len() > 2
            && ballot[2..].iter().any(|token| token.text == ballot[1].text)
    };
    let all_weigh_one = ballots
        .iter()
        .filter(|ballot| ballot[0].text.starts_with('('))
        .all(|ballot| ballot.get(1).is_some_and(|token| token.text == "1"));
    let exceeds = |ballot: &&[Token]| {
        ballot[0].text.starts_with('(')
            && ballot.get(1).is_some_and(|token| {
                token.text != "0" && setup.candidate(*token, token.text).is_err()
            })
    };
    let ids_have_weights =
        all_weigh_one || ballots.iter().any(repeats) || ballots.iter().any(exceeds);
    let item_of: Vec<usize> = setup
        .stands
        .iter()
        .scan(0, |next, &stands| Some(std::mem::replace(next, *next + usize::from(stands))))
        .collect();
    let mut tally = Tally::leaving(Unranked::Last);
    for ballot in ballots.iter().filter(|ballot| ballot[0].text != "0" || ballot.len() > 1) {
        let has_id = ballot[0].text.starts_with('(');
        let mut marks = ballot[usize::from(has_id)..].iter();
        let weight = (!has_id || ids_have_weights).then(|| marks.next()).flatten();
        for (rank, &token) in marks
            .take_while(|token| token.text != "0")
            .filter(|token| token.text != "-")
            .enumerate()
        {
            for word in token.text.split('=') {
                let candidate = setup.candidate(token, word)?;
                setup.stands[candidate].then(|| tally.vote(item_of[candidate], rank));
            }
        }
        tally.cast(
            weight.map_or(Ok(Number::ONE), |token| token.line.weight(token.text))?,
            ballot[0].line.start(),
        )?;
    }
    let mut names = names(tokens, n, first.text.contains(','));
    if names.len() < n {
        return Err(lines::end(text)
            .fault(format!("expected the names of {n} candidates, found {}", names.len())));
    }
    names.truncate(n);
    let standing = label::told_apart(&names, 1..)
        .into_iter()
        .zip(&setup.stands)
        .filter_map(|(name, &stands)| stands.then_some(name));
    let standing = Vec::from_iter(standing);
    let withdrawn = (standing.len() < n)
        .then(|| format!("left out {} of {n} candidates, who withdrew", n - standing.len()));
    let items = Items::Named(standing);
    Ok(tally.into_reading(items, Format::Blt, "BLT ballots", options)?.leaving_out(withdrawn))
}
