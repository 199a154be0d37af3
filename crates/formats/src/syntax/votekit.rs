//! The CSV file that VoteKit writes of a profile of rankings or of scores.

use crate::build::{Items, Reading, Scored, Tally};
use crate::cell::{Number, label, number};
use crate::decode::delimited;
use crate::error::{Fault, Place, quoted};
use crate::flags::{Best, Delimiter, Format, Mark, Options, Unranked};
use crate::plan::{Evidence, SEARCHED_ROWS};
use foldhash::HashMap;
use lop_core::Decimal;

const SIGNATURE: &str = "votekit";
const CANDIDATES: &str = "candidates";
const RANK: &str = "Ranking_";
const WEIGHT: &str = "Weight";

pub fn evidence(text: &str) -> Option<Evidence> {
    let top = || text.lines().take(SEARCHED_ROWS).map(str::to_lowercase);
    let opens = top().any(|line| line.trim_start_matches('"').starts_with(SIGNATURE))
        && top().any(|line| line.contains(CANDIDATES));
    opens.then_some(Evidence::Syntax)
}

/// A number, or a fraction such as `3/2`.
fn count(cell: &str, place: Place) -> Result<Number, Fault> {
    let fraction = || {
        let (top, bottom) = cell.split_once('/')?;
        let quotient = top.parse::<f64>().ok()? / bottom.parse::<f64>().ok()?;
        Decimal::parse(&format!("{quotient:e}")).map(Number::exact)
    };
    number::parse(cell, Mark::Point)
        .or_else(fraction)
        .ok_or_else(|| number::not_a_number(cell, place))
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let semicolons = text.contains(";&;").then_some(Delimiter::Semicolon);
    let tabs = text.contains("\t&\t").then_some(Delimiter::Tab);
    let table = delimited::split(
        text,
        options.delimiter.or(semicolons).or(tabs).or(Some(Delimiter::Comma)),
    )?;
    let mut rows = table.filled();
    let declared =
        rows.by_ref().skip_while(|row| !row.cell(0).eq_ignore_ascii_case(CANDIDATES)).nth(1);
    let header = rows.find(|row| row.cells().any(|cell| cell.starts_with(RANK) || cell == WEIGHT));
    let (Some(declared), Some(header)) = (declared, header) else {
        return Err(table.fault("expected VoteKit's candidates, and then its columns Ranking_1 and so on, or one for each candidate's scores"));
    };
    let typed = table.filled().take(SEARCHED_ROWS).any(|row| {
        row.cell(0).to_lowercase().starts_with(SIGNATURE) && row.cell(1).starts_with('v')
    });
    // Each candidate is `(Name:type:id)` in a file that states its version. In older ones it is
    // `(Name:id)`, or just a name.
    let entry = |cell| {
        let listed = str::strip_prefix(cell, '(').and_then(|rest| rest.strip_suffix(')'));
        let (name, id) = listed.and_then(|both| both.rsplit_once(':')).unwrap_or((cell, cell));
        (name.rsplit_once(':').filter(|_| typed).map_or(name, |(name, _type)| name), id)
    };
    let (names, ids): (Vec<&str>, Vec<&str>) =
        declared.cells().filter(|cell| !cell.is_empty()).map(entry).unzip();
    let item_of: HashMap<&str, usize> =
        names.iter().copied().zip(0..).chain(ids.iter().copied().zip(0..)).collect();
    let ranks: Vec<usize> =
        (0..header.len()).filter(|&column| header.cell(column).starts_with(RANK)).collect();
    let weight = header.cells().position(|cell| cell == WEIGHT);
    let mut tally =
        Tally::leaving(if ranks.is_empty() { Unranked::Ignore } else { Unranked::Last });
    let item = |id: &str, place: Place| {
        let unknown = || place.fault(format!("{} is not among the candidates", quoted(id)));
        item_of.get(id).copied().ok_or_else(unknown)
    };
    // A profile of scores has a column for each candidate, in which an empty cell is no score.
    let scored = header.cells().take_while(|cell| *cell != "&" && ranks.is_empty());
    let scored =
        scored.map(|id| item(id, table.place(header, 0))).collect::<Result<Vec<_>, _>>()?;
    let mut scores = Vec::new();
    for row in rows {
        for (column, &item) in scored.iter().enumerate() {
            if !row.cell(column).is_empty() {
                let score = count(row.cell(column), table.place(row, column))?.value;
                scores.push(Scored { item, score });
            }
        }
        tally.rank(&mut scores, Best::High);
        for (rank, &column) in ranks.iter().enumerate() {
            let set =
                row.cell(column).trim_start_matches("frozenset").trim_matches(['(', ')', '{', '}']);
            let ids = set.split("', '").map(|id| id.trim_matches(['\'', '"']));
            for id in ids.filter(|id| !matches!(*id, "" | "~")) {
                tally.vote(item(id, table.place(row, column))?, rank);
            }
        }
        let place = table.place(row, weight.unwrap_or(0));
        let voters = weight.map_or(Ok(Number::ONE), |column| count(row.cell(column), place))?;
        tally.cast(voters, place)?;
    }
    let items = Items::Named(label::told_apart(&names, ids));
    tally.into_reading(items, Format::Ballots, "VoteKit ballots", options)
}
