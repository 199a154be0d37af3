//! Chess games in PGN, which is a stream of tokens. Only the tags White, Black and Result count, and
//! without the last the marker that ends the moves.

use crate::build::{Arcs, Items, Names, Reading, Source};
use crate::cell::{Number, Outcome, label, outcome};
use crate::decode::{Line, lines};
use crate::error::{Fault, Place};
use crate::flags::{Draws, Format, Options};
use crate::plan::Evidence;

const TAGS: [&str; 3] = ["White", "Black", "Result"];
const RESULT: usize = 2;
const MARKERS: [&str; 5] = ["1-0", "0-1", "1/2-1/2", "½-½", "*"];
/// The tokens by which the format is told.
const SAMPLE: usize = 30;

/// A part of a line.
#[derive(Clone, Copy)]
struct Text<'a> {
    value: &'a str,
    line: Line<'a>,
}

enum Token<'a> {
    Tag {
        name: &'a str,
        text: Text<'a>,
    },
    /// A stretch of moves, with the marker if it ends in one.
    Moves {
        marker: Option<Text<'a>>,
    },
    /// The file ends in a comment.
    Unclosed,
}

/// The name and the value of the tag that opens `text`, and what follows it.
fn tag(text: &str) -> Option<[&str; 3]> {
    let (name, rest) = text.strip_prefix('[')?.split_once('"')?;
    let name = name.trim();
    // The value ends at a quote before a bracket, since many files leave their quotes unescaped.
    let closes = |&(at, _): &(usize, &str)| rest[at + 1..].trim_start().starts_with(']');
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    let (end, _) = rest.match_indices('"').find(closes).filter(|_| is_name)?;
    Some([name, &rest[..end], &rest[end + 1..].trim_start()[1..]])
}

fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut lines = lines::filled(text, &['%']);
    let mut line = Line::EMPTY;
    let mut rest = "";
    let mut in_comment = false;
    std::iter::from_fn(move || {
        loop {
            rest = rest.trim_start_matches([' ', '\t', '\u{feff}']);
            if rest.is_empty() || (rest.starts_with(';') && !in_comment) {
                let Some(next) = lines.next() else {
                    return std::mem::take(&mut in_comment).then_some(Token::Unclosed);
                };
                (line, rest) = (next, next.text);
            } else if in_comment || rest.starts_with('{') {
                let after = rest.split_once('}').map(|(_, after)| after);
                (in_comment, rest) = (after.is_none(), after.unwrap_or_default());
            } else if let Some([name, value, after]) = tag(rest) {
                rest = after;
                return Some(Token::Tag { name, text: Text { value, line } });
            } else {
                let moves;
                (moves, rest) = rest.split_at(
                    rest.bytes()
                        .skip(1)
                        .position(|byte| b"{;[".contains(&byte))
                        .map_or(rest.len(), |at| at + 1),
                );
                let marker =
                    moves.split_whitespace().next_back().filter(|word| MARKERS.contains(word));
                return Some(Token::Moves { marker: marker.map(|value| Text { value, line }) });
            }
        }
    })
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let is_known = |name: &str| TAGS.contains(&name) || name == "Event";
    let names_player = |token: &Token| matches!(token, Token::Tag { name, .. } if is_known(name));
    let may_open = lines::filled(text, &[])
        .take(SAMPLE)
        .any(|line| line.text.trim_start().starts_with(['[', '{']));
    let opens = may_open && tokens(text).take(SAMPLE).filter(names_player).count() >= 2;
    opens.then_some(Evidence::Syntax)
}

#[derive(Default)]
struct Games<'a> {
    /// The values of `TAGS` that the present game has so far.
    tags: [Option<Text<'a>>; 3],
    start: Option<Place>,
    names: Names<'a>,
    arcs: Arcs,
    count: usize,
    unfinished: usize,
}

impl Games<'_> {
    fn close(&mut self, draws: Draws) -> Result<(), Fault> {
        let Some(start) = self.start.take() else { return Ok(()) };
        let [Some(white), Some(black), result] = std::mem::take(&mut self.tags) else {
            return Err(start.fault("expected the tags White and Black in this game"));
        };
        self.count += 1;
        let outcome = |result: Text| {
            outcome::of_score_cell(result.value)
                .ok_or_else(|| result.line.expected(result.value, "1-0, 0-1, 1/2-1/2 or *"))
        };
        let outcome = result.map_or(Ok(Outcome::Unplayed), outcome)?;
        if [white, black].iter().any(|player| matches!(player.value, "" | "?")) {
            self.unfinished += 1;
            return Ok(());
        }
        let white = self.names.number(white.value, white.line.start())?;
        let black = self.names.number(black.value, black.line.start())?;
        match outcome {
            Outcome::First => self.arcs.push(white, black, Number::ONE, start),
            Outcome::Second => self.arcs.push(black, white, Number::ONE, start),
            Outcome::Draw => self.arcs.draw([white, black], Number::ONE, draws, start),
            Outcome::Unplayed => self.unfinished += 1,
        }
        Ok(())
    }
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let names =
        Names::shown_by(|name| label::clean(&name.replace("\\\"", "\"").replace("\\\\", "\\")));
    let mut games = Games { arcs: Arcs::of(Source::Results), names, ..Games::default() };
    let mut in_moves = false;
    let draws = options.draws.unwrap_or(Draws::Ignore);
    for token in tokens(text) {
        match token {
            Token::Unclosed => {
                return Err(lines::end(text).fault("expected `}` to close a comment"));
            }
            Token::Moves { marker } => {
                in_moves = true;
                let tagged = games.tags[RESULT].filter(|result| result.value != "*");
                games.tags[RESULT] = tagged.or(marker).filter(|_| games.start.is_some());
            }
            Token::Tag { name, text } => {
                let slot = TAGS.iter().position(|known| *known == name);
                // A game may have no moves, and then its tags come again.
                if std::mem::take(&mut in_moves)
                    || slot.is_some_and(|slot| games.tags[slot].is_some())
                {
                    games.close(draws)?;
                }
                games.start.get_or_insert(text.line.start());
                slot.into_iter().for_each(|slot| games.tags[slot] = Some(text));
            }
        }
    }
    games.close(draws)?;
    let Games { names, arcs, count, unfinished, .. } = games;
    if count > 0 && unfinished == count {
        return Err(lines::end(text).fault(format!(
            "expected games that were played, but none of the {count} has a result and two players"
        )));
    }
    let mut reading = arcs.into_reading(Items::Spelt(names), Format::Pgn, "")?;
    reading.summary =
        format!("{count} chess games of {} players in PGN", reading.instance.n()).into();
    Ok(reading.leaving_out((unfinished > 0).then(|| {
        format!("left out {unfinished} of {count} games that lack a result or a player's name")
    })))
}
