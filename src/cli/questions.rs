//! On a terminal, a few questions lead from a refusal to a reading of the table.

use super::console;
use dialoguer::Input;
use lop_formats::choices::Labels;
use lop_formats::internal::{Filter, Options, Question, Reading, Value, command_line};
use lop_formats::{Column, Holds, ReadError};

/// A question for columns. Each word of the answer goes to one of the `flags`, and the last takes
/// all that are left.
struct Ask {
    prompt: &'static str,
    flags: &'static [&'static str],
}

/// What a row may hold. Where high or low may be best, the reader then asks that.
struct Job {
    row: &'static str,
    flags: &'static [&'static str],
    asks: &'static [Ask],
    /// The question for a column that weighs the rows, if they may have one.
    weight: Option<&'static str>,
}

const SIDES: Ask = Ask { prompt: "Which two columns name the sides?", flags: &["--from", "--to"] };
const VOTERS: Option<&str> = Some("Which column counts the voters?");

const fn of_match(row: &'static str, asks: &'static [Ask]) -> Job {
    Job { row, flags: &[], asks, weight: None }
}

const JOBS: [Job; 9] = [
    of_match(
        "A match, with its score",
        &[
            SIDES,
            Ask { prompt: "Which two columns, or one, hold the score?", flags: &["--scores"] },
        ],
    ),
    of_match(
        "A match, with a column that says who won",
        &[SIDES, Ask { prompt: "Which column says who won?", flags: &["--winner"] }],
    ),
    of_match(
        "A pair, with how often each side won",
        &[SIDES, Ask { prompt: "Which two columns count their wins?", flags: &["--wins"] }],
    ),
    of_match(
        "A pair, with the first side's share of the wins",
        &[SIDES, Ask { prompt: "Which column holds the share?", flags: &["--share"] }],
    ),
    Job {
        row: "An arc or a flow, or a winner and a loser",
        flags: &[],
        asks: &[Ask {
            prompt: "Which column names the source or winner, and which the target or loser?",
            flags: &["--from", "--to"],
        }],
        weight: Some("Which column weighs a row?"),
    },
    Job {
        row: "A ballot, with the best item first",
        flags: &["--input-format", "ballots"],
        asks: &[Ask { prompt: "Which columns hold the places?", flags: &["--columns"] }],
        weight: VOTERS,
    },
    Job {
        row: "An item with its scores, as on a leaderboard",
        flags: &["--items", "rows"],
        asks: &[Ask {
            prompt: "Which column names the item, and which ones hold its scores?",
            flags: &["--item", "--columns"],
        }],
        weight: None,
    },
    Job {
        row: "A judge's scores or ranks, with a column for each item",
        flags: &["--items", "columns"],
        asks: &[Ask { prompt: "Which columns are the items?", flags: &["--columns"] }],
        weight: VOTERS,
    },
    Job {
        row: "One item's score or place in one contest",
        flags: &[],
        asks: &[Ask {
            prompt: "Which columns name the contest, the item and its score?",
            flags: &["--contest", "--item", "--score"],
        }],
        weight: None,
    },
];

/// What the user types, until `parse` takes it. It is `None` for an empty answer.
fn typed<T>(prompt: &str, parse: impl Fn(&str) -> Result<T, String>) -> Option<T> {
    let check = |text: &String| if text.is_empty() { Ok(()) } else { parse(text).map(drop) };
    let input = Input::new().with_prompt(prompt).allow_empty(true).validate_with(check);
    let text: String = input.interact().ok()?;
    (!text.is_empty()).then(|| parse(&text).ok())?
}

fn number(text: &str, most: usize) -> Result<usize, String> {
    let number = text.trim().parse().ok().filter(|number| (1..=most).contains(number));
    number.map(|number| number - 1).ok_or(format!("expected a number from 1 to {most}"))
}

/// The place of the entry that the user picks.
fn pick(prompt: &str, entries: &[String]) -> Option<usize> {
    for (number, entry) in (1..).zip(entries) {
        console::say(format_args!("{number:>4}  {entry}"));
    }
    typed(&format!("{prompt} (Enter stops)"), |text| number(text, entries.len()))
}

/// A word such as `2`, `2,3` or `4-9`, with the columns' names for their numbers.
fn named(word: &str, columns: &[Column]) -> Result<String, String> {
    let name = |text: &str| Ok(columns[number(text, columns.len())?].name.clone());
    let run = |text: &str| match text.split_once("..").or(text.split_once('-')) {
        Some((first, last)) => Ok(name(first)? + ".." + &name(last)?),
        None => name(text),
    };
    Ok(word.split(',').map(run).collect::<Result<Vec<_>, String>>()?.join(","))
}

impl Ask {
    fn flags_of(&self, answer: &str, columns: &[Column]) -> Result<Vec<String>, String> {
        let mut words =
            Vec::from_iter(answer.split_whitespace().map(|word| word.trim_matches(',')));
        if let [only] = words[..]
            && self.flags.len() > 1
        {
            words = only.split(',').collect();
        }
        let last = self.flags.len() - 1;
        if words.len() <= last {
            return Err(format!("expected {} numbers, with spaces between them", last + 1));
        }
        let rest = words.split_off(last).join(",");
        let given = self.flags.iter().zip(words.into_iter().chain([&*rest]));
        given.map(|(flag, word)| Ok(format!("{flag}={}", named(word, columns)?))).collect()
    }
}

impl Job {
    fn ask(&self, columns: &[Column]) -> Option<Options> {
        console::say(
            "Answer with numbers, such as 2 5. Write 4-9 for a run, and 2,3 for a name in two columns.",
        );
        let mut flags = Vec::from_iter(self.flags.iter().map(ToString::to_string));
        for ask in self.asks {
            flags.extend(typed(ask.prompt, |answer| ask.flags_of(answer, columns))?);
        }
        if let Some(prompt) = self.weight {
            let has_numbers = columns.iter().any(|column| column.holds == Holds::Numbers);
            let ask = || typed(&format!("{prompt} (Enter for none)"), |word| named(word, columns));
            let weight = has_numbers.then(ask).flatten();
            flags.push(format!("--weight={}", weight.as_deref().unwrap_or("none")));
        }
        Options::from_flags(flags).ok()
    }
}

/// What the user may answer besides a job.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Detour {
    Header,
    Rows,
    Sheet,
}

impl Detour {
    fn entry(self, question: &Question) -> &'static str {
        match self {
            Self::Header if question.header.labels == Some(Labels::None) => {
                "The first row is a header"
            }
            Self::Header => "The first row is no header",
            Self::Rows => "Only some of the rows count",
            Self::Sheet => "The data is on another sheet",
        }
    }

    /// Changes the `given` flags as the user says.
    fn take(self, question: &Question, given: &mut Options) -> Option<()> {
        match self {
            Self::Header => {
                let has_none = question.header.labels == Some(Labels::None);
                given.labels = Some(if has_none { Labels::Columns } else { Labels::None });
            }
            Self::Rows => {
                given.filters.push(typed("Which rows? (COL=VALUE or COL!=VALUE)", Filter::parse)?)
            }
            Self::Sheet => {
                given.sheet = Some(question.sheets[pick("Which sheet?", &question.sheets)?].clone())
            }
        }
        Some(())
    }
}

/// The flags to try next. What holds whatever a row means is added to the `given` ones.
fn next_flags(refusal: &ReadError, sheets: &[String], given: &mut Options) -> Option<Options> {
    let question = &Question { sheets: sheets.to_vec(), ..refusal.question().clone() };
    console::say(refusal.cause());
    if !question.offers.is_empty() {
        let offers =
            question.offers.iter().map(|own| format!("{}  ({own})", command_line(&own.flags)));
        let entries = Vec::from_iter(offers.chain(["None of these".into()]));
        if let Some(offer) = question.offers.get(pick("Which reading is yours?", &entries)?) {
            return Options::from_flags(offer.flags.clone()).ok();
        }
    }
    if question.columns.is_empty() {
        (!sheets.is_empty()).then(|| Detour::Sheet.take(question, given))??;
        return Some(given.clone());
    }
    console::say("Its columns are:");
    question.column_lines().iter().for_each(console::say);
    console::say("A row may hold:");
    let mut detours = vec![Detour::Header, Detour::Rows];
    detours.extend((!sheets.is_empty()).then_some(Detour::Sheet));
    let entries =
        JOBS.iter().map(|job| job.row).chain(detours.iter().map(|own| own.entry(question)));
    let picked = pick("What does a row hold?", &Vec::from_iter(entries.map(String::from)))?;
    let Some(job) = JOBS.get(picked) else {
        detours[picked - JOBS.len()].take(question, given)?;
        return Some(given.clone());
    };
    let answers = job.ask(&question.columns)?.with(&question.header)?;
    given.with(&answers).or(Some(answers))
}

/// The flags that settle the first doubt of a `reading`, if the user wants them.
fn remedy(reading: &Reading) -> Option<Options> {
    let (doubt, remedy) = reading.ledger.doubts.first().zip(reading.ledger.remedies.first())?;
    console::say(doubt);
    let entries = [format!("Add {}", command_line(&remedy.flags())), "Leave it so".into()];
    (pick("Which is right?", &entries)? == 0).then(|| reading.options.with(remedy))?
}

/// Asks until `read` succeeds, or the user stops.
pub fn settle(
    mut refusal: ReadError,
    options: &Options,
    read: impl Fn(&Options) -> Result<Vec<Reading>, ReadError>,
) -> Result<Vec<Reading>, ReadError> {
    let Question { offers, is_open, sheets, .. } = refusal.question().clone();
    if offers.is_empty() && !is_open && sheets.is_empty() {
        return Err(refusal);
    }
    let Options { by, keep, annotates, .. } = options;
    let read = |flags: Options| {
        read(&Options { by: by.clone(), keep: keep.clone(), annotates: *annotates, ..flags })
    };
    let mut given = options.clone();
    while let Some(flags) = next_flags(&refusal, &sheets, &mut given) {
        match read(flags) {
            Ok(readings) => {
                let readings = remedy(&readings[0]).map_or(Ok(readings), read)?;
                let mut flags = readings[0].options.clone();
                flags.filters.retain(|filter| Some(&filter.column) != by.as_ref());
                console::note(format_args!("next time, add: {}", command_line(&flags.flags())));
                return Ok(readings);
            }
            Err(next) => refusal = next,
        }
    }
    Err(refusal)
}
