//! A refusal with the readings that work. Each is carried out on the path that its flags would take.

use super::choose::{self, Choice};
use super::profile::{Profile, Proposal};
use super::{contests, header, matrix, pairs, places, scores};
use crate::error::Fault;
use crate::list::SAMPLE;
use crate::number::{is_number, is_value};
use crate::options::{Format, Labels, Options};
use crate::reading::{Evidence, Reading};
use crate::source::delimited;
use crate::source::table::{Row, Table};
use crate::without;
use foldhash::fast::FixedState;
use lop_core::internal::InstanceInternals;
use std::collections::VecDeque;
use std::hash::BuildHasher;

pub const MOST_OFFERS: usize = 6;
/// A question gives up after so many readings, however few of them worked.
const MOST_TRIALS: usize = 30;
/// A proposal that meets a question of its own is followed into so many of its answers.
const FOLLOWED: usize = 2;
/// A larger text is freed once it is split into cells, and is then read only as a table.
const KEPT_TEXT: usize = 16 << 20;
const NEXT_STEP: &str = "No reading of it was found; `lop-compare inspect --help` lists the flags that say what a file holds";

/// Carries out the proposals of `fault` and then the `further` ones, each beside the user's `options`.
/// The fault comes back with those that gave different instances.
pub fn settle(
    mut fault: Fault,
    further: Vec<Options>,
    options: &Options,
    read: &dyn Fn(&Options) -> Result<Reading, Fault>,
) -> Fault {
    let own = fault.take_proposals();
    let mut waiting: VecDeque<Options> =
        own.iter().chain(&further).filter_map(|proposal| options.with(proposal)).collect();
    let mut tried = vec![options.clone()];
    let mut clean = Vec::new();
    let mut doubtful = Vec::new();
    let mut digests = Vec::new();
    while digests.len() < MOST_OFFERS
        && tried.len() <= MOST_TRIALS
        && let Some(proposal) = waiting.pop_front()
    {
        if tried.contains(&proposal) {
            continue;
        }
        match read(&proposal).and_then(|reading| without::apply(reading, &proposal)) {
            Ok(reading) => {
                // A rival may settle a doubt.
                let rival = reading.rivals.first().filter(|_| !reading.ledger.doubts.is_empty());
                rival
                    .and_then(|rival| proposal.with(rival))
                    .into_iter()
                    .for_each(|rival| waiting.push_front(rival));
                let instance = &reading.instance;
                let hashes = instance
                    .arcs()
                    .map(|arc| FixedState::default().hash_one((arc.from, arc.to, arc.weight)));
                let digest = (
                    instance.n(),
                    hashes.fold(0, u64::wrapping_add),
                    instance.total_weight(),
                    instance.item_name(0),
                );
                if instance.n() > 1
                    && instance.arcs().next().is_some()
                    && !digests.contains(&digest)
                {
                    digests.push(digest);
                    if reading.ledger.doubts.is_empty() {
                        clean.push(reading.offer())
                    } else {
                        doubtful.push(reading.offer())
                    }
                }
            }
            Err(mut fault) => {
                let answers = fault
                    .take_proposals()
                    .into_iter()
                    .filter_map(|answer| proposal.with(&answer))
                    .take(FOLLOWED)
                    .filter(|answer| {
                        answer
                            .filters
                            .iter()
                            .filter(|filter| !filter.keeps && !options.filters.contains(filter))
                            .count()
                            < 2
                    });
                answers
                    .collect::<Vec<_>>()
                    .into_iter()
                    .rev()
                    .for_each(|answer| waiting.push_front(answer));
            }
        }
        tried.push(proposal);
    }
    clean.extend(doubtful);
    fault.offering(clean)
}

/// What else a table may hold, the likeliest first.
fn proposals(table: &Table, options: &Options) -> Vec<Options> {
    if table.is_spaced() && is_prose(table) {
        return Vec::new();
    }
    let Some(profile) =
        header::guess(table, options).ok().and_then(|list| Profile::of(list, options))
    else {
        return Vec::new();
    };
    let kinds: [fn(&Profile) -> Vec<Proposal>; 4] =
        [places::propose, pairs::propose, contests::propose, scores::propose];
    let mut all: Vec<Proposal> = kinds.iter().flat_map(|propose| propose(&profile)).collect();
    all.sort_by_key(|proposal| proposal.unlikelihood);
    let squares = [
        Options::of(Format::Matrix),
        Options { labels: Some(Labels::Positional), ..Options::of(Format::Matrix) },
    ];
    all.into_iter().map(|proposal| profile.list.placed(proposal.options)).chain(squares).collect()
}

/// A square of weights keeps the labels beside it. Any other range is a table of its own.
/// In both, the values of `--missing` are gone.
fn within_range<T>(
    table: &Table,
    options: &Options,
    work: impl FnOnce(&Table, &Options) -> T,
) -> T {
    let emptied = (!options.missing.is_empty()).then(|| table.emptied(&options.missing));
    let table = emptied.as_ref().unwrap_or(table);
    match options.range.as_ref().filter(|range| !matrix::is_block(table, range, options)) {
        Some(range) => work(
            &table.cropped(range, table.header_over(range)),
            &Options { range: None, ..options.clone() },
        ),
        None => work(table, options),
    }
}

/// The winning bid for a table, without a question.
pub fn bid_for_table(table: &Table, options: &Options) -> Choice {
    let mut choice = within_range(table, options, choose::table);
    if let (Ok(reading), Some(range)) = (&mut choice.reading, &options.range) {
        reading.options.range = Some(range.clone());
    }
    choice
}

/// Completes the refusal of a source that is, or can be split into, `table`.
fn ask(
    choice: Choice,
    table: Option<&Table>,
    lines: Vec<Options>,
    options: &Options,
    read: &dyn Fn(&Options) -> Result<Reading, Fault>,
) -> Result<Reading, Fault> {
    const NO_PLAIN_MATRIX: &str = "So it is no plain matrix, and no heading says what else it is";
    const NO_HEADING: &str = "but no heading says so. It is no matrix either";
    let evidence = choice.evidence;
    choice.reading.map_err(|fault| {
        // A file whose kind is evident is damaged, and no other kind of file.
        let is_open = evidence <= Evidence::Header || evidence == Evidence::Told;
        let mut further = table
            .filter(|_| is_open)
            .map_or(Vec::new(), |table| within_range(table, options, proposals));
        further.extend(lines.into_iter().filter(|_| is_open));
        let fault = settle(fault, further, options, read);
        match (fault.offers(), evidence) {
            ([], Evidence::None | Evidence::Square | Evidence::Pattern) => {
                fault.advising(NEXT_STEP)
            }
            ([first, ..], Evidence::Square) if !fault.to_string().contains("ambiguous") => {
                if table.is_some_and(is_about_square) {
                    return fault.advising(NO_PLAIN_MATRIX);
                }
                let likeliest =
                    first.reading.split(';').next().unwrap_or_default().trim_end_matches(',');
                let opening = format!("this most likely holds {likeliest}, {NO_HEADING}");
                fault.opening_with(opening)
            }
            _ => fault,
        }
    })
}

/// Such a table is more likely a matrix with a fault than another kind of file.
fn is_about_square(table: &Table) -> bool {
    let mut rows = table.rows().take(SAMPLE);
    rows.any(|row| row.len().abs_diff(table.len()) <= 1 && row.cells().skip(1).all(is_value))
}

pub fn from_table(table: &Table, options: &Options) -> Result<Reading, Fault> {
    ask(bid_for_table(table, options), Some(table), Vec::new(), options, &|options| {
        bid_for_table(table, options).reading
    })
}

/// Whether many lines of a table hold sentences.
fn is_prose(table: &Table) -> bool {
    const SENTENCE_WORDS: usize = 5;
    let rows = || table.data(0..table.len()).take(SAMPLE);
    let has_sentence = |row: &Row| {
        row.len() >= SENTENCE_WORDS * row.cells().filter(|word| is_number(word)).count().max(1)
            && row.cells().any(|word| word.len() > 2 && word.ends_with(['.', '?', '!']))
    };
    5 * rows().filter(has_sentence).count() >= rows().count()
}

/// Reads `text` by its syntax, or as a table. If no reading works under the likeliest delimiter,
/// the readings under the others are offered.
pub fn from_text(text: String, options: &Options) -> Result<Reading, Fault> {
    let own = match choose::text(&text, options) {
        Some(Choice { reading: Ok(reading), .. }) => return Ok(reading),
        refusal => refusal,
    };
    let heading = options
        .named_columns()
        .find(|columns| !columns.is_numbered() && !columns.0.contains(','))
        .and_then(|columns| columns.0.split("..").next());
    let table =
        delimited::split(&text, options.delimiter.or_else(|| delimited::around(&text, heading?)));
    let text = Some(text).filter(|text| own.is_some() || text.len() <= KEPT_TEXT);
    let as_table = |options: &Options| match &table {
        Ok(table) => bid_for_table(table, options),
        Err(fault) => Choice { evidence: Evidence::Syntax, reading: Err(fault.clone()) },
    };
    let read = |options: &Options| {
        let own = text.as_ref().and_then(|text| choose::text(text, options));
        own.unwrap_or_else(|| as_table(options)).reading
    };
    let is_spaced = table.as_ref().is_ok_and(|table| table.is_spaced() && !is_prose(table));
    let lines =
        [Format::Successors, Format::Tsort].into_iter().filter(|_| is_spaced).map(Options::of);
    let is_open = own.is_none() && options.delimiter.is_none();
    let choice = own.unwrap_or_else(|| as_table(options));
    let is_open = is_open && choice.evidence <= Evidence::Shape;
    ask(choice, table.as_ref().ok(), lines.collect(), options, &read).map_err(|fault| {
        let tried = table.ok().and_then(|table| table.delimiter);
        let text = text.filter(|_| is_open && fault.offers().is_empty()).unwrap_or_default();
        let offers = delimited::even(&text).filter(|&sign| Some(sign) != tried).flat_map(|sign| {
            match from_text(text.clone(), &Options { delimiter: Some(sign), ..options.clone() }) {
                Ok(reading) => vec![reading.offer()],
                Err(refusal) => refusal.offers().to_vec(),
            }
        });
        match Vec::from_iter(offers.take(MOST_OFFERS)) {
            offers if offers.is_empty() => fault,
            offers => {
                Fault::new("ambiguous: several signs may separate the cells").offering(offers)
            }
        }
    })
}
