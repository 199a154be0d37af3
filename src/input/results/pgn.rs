//! Chess games in PGN. Only the tags White, Black and Result count.

use super::outcome::{Outcome, of_score_cell};
use crate::input::arcs::Arcs;
use crate::input::error::{Fault, Place};
use crate::input::label;
use crate::input::names::Names;
use crate::input::number::Number;
use crate::input::options::{Format, Options};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::lines::{self, Line};

const TAGS: [&str; 3] = ["White", "Black", "Result"];

/// The name and the value of a line such as `[White "Ash, A"]`.
fn tag(line: &str) -> Option<(&str, &str)> {
    let (name, rest) = line.trim().strip_prefix('[')?.strip_suffix(']')?.split_once('"')?;
    let name = name.trim();
    (!name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_'))
        .then_some((name, rest.trim_end().strip_suffix('"')?))
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    // A comment may come before the first game.
    let games = text.trim_start().strip_prefix('{').and_then(|rest| Some(rest.split_once('}')?.1));
    let opens = lines::filled(games.unwrap_or(text), &['%', ';'])
        .take(10)
        .filter(|line| tag(line.text).is_some())
        .count()
        >= TAGS.len();
    Claim::of(Format::Pgn, options, opens.then_some(Evidence::Syntax), || read(text, options))
}

/// A tag's value, and its line.
#[derive(Clone, Copy)]
struct Tagged<'a> {
    value: &'a str,
    line: Line<'a>,
}

#[derive(Default)]
struct Games<'a> {
    /// Those of `TAGS` that the present game has so far.
    tags: [Option<Tagged<'a>>; 3],
    start: Option<Place>,
    names: Names<'a>,
    arcs: Arcs,
    count: usize,
    unfinished: usize,
}

impl Games<'_> {
    fn close(&mut self, options: &Options) -> Result<(), Fault> {
        let Some(start) = self.start.take() else { return Ok(()) };
        let [Some(white), Some(black), Some(result)] = std::mem::take(&mut self.tags) else {
            return Err(start.fault("expected the tags White, Black and Result in this game"));
        };
        self.count += 1;
        let outcome = of_score_cell(result.value)
            .ok_or_else(|| result.line.expected(result.value, "1-0, 0-1, 1/2-1/2 or *"))?;
        if [white, black].iter().any(|player| matches!(player.value, "" | "?")) {
            self.unfinished += 1;
            return Ok(());
        }
        let white = self.names.number(white.value, white.line.start())?;
        let black = self.names.number(black.value, black.line.start())?;
        match outcome {
            Outcome::First => self.arcs.push(white, black, Number::ONE, start),
            Outcome::Second => self.arcs.push(black, white, Number::ONE, start),
            Outcome::Draw => self.arcs.draw([white, black], Number::ONE, options.draws, start),
            Outcome::Unplayed => self.unfinished += 1,
        }
        Ok(())
    }
}

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let (mut games, mut in_comment, mut in_moves) = (Games::default(), false, false);
    for line in lines::filled(text, &['%']) {
        let Some((name, value)) =
            tag(line.text.trim_start_matches('\u{feff}')).filter(|_| !in_comment)
        else {
            for sign in line.text.bytes() {
                match sign {
                    b';' if !in_comment => break,
                    b'{' | b'}' => in_comment = sign == b'{',
                    _ => {}
                }
            }
            in_moves = true;
            continue;
        };
        let slot = TAGS.iter().position(|known| *known == name);
        // A game may have no moves, and then its tags come again.
        if std::mem::take(&mut in_moves) || slot.is_some_and(|slot| games.tags[slot].is_some()) {
            games.close(options)?;
        }
        games.start.get_or_insert(line.start());
        slot.into_iter().for_each(|slot| games.tags[slot] = Some(Tagged { value, line }));
    }
    if in_comment {
        return Err(lines::end(text).fault("expected `}` to close a comment"));
    }
    games.close(options)?;
    let Games { names, arcs, count, unfinished, .. } = games;
    if count > 0 && unfinished == count {
        let cause = format!(
            "expected games that were played, but none of the {count} has a result and two players"
        );
        return Err(lines::end(text).fault(cause));
    }
    let show = |name: &str| label::clean(&name.replace("\\\"", "\"").replace("\\\\", "\\"));
    let reading = arcs.among(names, show, Format::Pgn, |n| {
        format!("{count} chess games of {n} players in PGN")
    })?;
    Ok(reading.leaving_out((unfinished > 0).then(|| {
        format!("left out {unfinished} of {count} games that lack a result or a player's name")
    })))
}
