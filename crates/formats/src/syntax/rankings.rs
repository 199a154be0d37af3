//! A ranking to a line, best first: `A > B = C`, `[{A}, {B, C}]` or `Ada: A, B, C`, with an optional
//! count. Tags, a judge's name or the line's number before it are no items.

use super::cvotes;
use crate::build::{Items, Names, Reading, Tally, sidedness};
use crate::cell::{Number, is_number, label, number};
use crate::decode::{Labelled, Line, lines};
use crate::error::Fault;
use crate::flags::{Format, Options};
use crate::plan::Evidence;
use foldhash::HashSet;

const COMMENTS: &[char] = &['#', '%'];
const BETTER: [char; 2] = ['>', '≻'];
const TIED: [char; 2] = ['=', '~'];
/// The lines by which the format is told.
const SAMPLE: usize = 200;

/// What stands between the outer brackets of `[{1}, {2, 3}]`, after any name such as `r1 :=`.
fn bracketed(ranking: &str) -> Option<&str> {
    let (name, rest) = ranking.trim().trim_end_matches(',').split_once('[')?;
    let named = name.trim_end().ends_with([':', '=']) || name.is_empty();
    rest.strip_suffix(']').filter(|_| named)
}

pub fn evidence(text: &str) -> Option<Evidence> {
    let sample = lines::filled(text, COMMENTS).take(SAMPLE).map(|line| untagged(line.text));
    let ordered = |line: &str| {
        BETTER.iter().any(|&sign| line.contains(sign))
            && !line.contains(['<', ';'])
            && !line.contains("->")
            && !line.contains("=>")
            && counted(line).1.matches([',', '\t']).count() <= line.matches(BETTER).count() / 2
    };
    let sets = |line: &str| {
        line.contains('[')
            && bracketed(counted(line).1).is_some_and(|inside| {
                inside.contains(['{', '[']) && !line.trim_start().starts_with("[[[")
            })
    };
    let all = sample.clone().count();
    let chains = sample.clone().filter(|line| ordered(line)).count();
    let lists = sample.clone().filter(|line| sets(line)).count();
    // A ballot may be a single name, or one tie. A matrix in brackets is no list of sets.
    let plain =
        || sample.clone().all(|line| ordered(line) || !counted(line).1.contains([',', '\t', ';']));
    let fits = (lists == all && (all > 1 || text.contains('{')))
        || 2 * chains > all
        || (5 * chains > all && plain());
    // Numbered chains may be cycles.
    let numbered = lines::filled(text, COMMENTS).take(SAMPLE).filter(Line::is_numbered);
    match all > 0 && fits {
        _ if cvotes::evidence(text).is_some() => None,
        true if 2 * numbered.count() > all => Some(Evidence::Counts),
        true => Some(Evidence::Syntax),
        false => lines::labelled(lines::filled(text, COMMENTS))
            .map_or_else(|| are_ballots_among_other_lines(text, all), |lists| are_ballots(&lists)),
    }
}

/// Under a title, `Ada: A, B, C` would pass for a row of a table whose first cell names no item.
fn are_ballots_among_other_lines(text: &str, sampled: usize) -> Option<Evidence> {
    let sample = lines::filled(text, COMMENTS).take(SAMPLE);
    let lists = lines::labelled(sample.filter(|line| line.text.contains(": ")))?;
    let are_worded = !lists.iter().flat_map(|list| &list.names).any(|name| is_number(name));
    let is_evident = |evidence: &Evidence| {
        *evidence == Evidence::Counts && are_worded && 2 * lists.len() > sampled
    };
    are_ballots(&lists).filter(is_evident)
}

/// Whether two names follow each other one way in some list, and the other way in another.
pub fn orders_differ<'a>(lists: impl Iterator<Item = &'a [&'a str]>) -> bool {
    let neighbours: HashSet<&[&str]> = lists.flat_map(|names| names.windows(2)).collect();
    neighbours.iter().any(|two| two[0] != two[1] && neighbours.contains(&[two[1], two[0]][..]))
}

/// The evidence that labelled lists are judges' rankings: they have the same names in several orders.
fn are_ballots(lists: &[Labelled]) -> Option<Evidence> {
    let names: HashSet<&str> = lists.iter().flat_map(|list| list.names.iter().copied()).collect();
    let marks: usize = lists.iter().map(|list| list.names.len()).sum();
    let are_full = 4 * marks >= 3 * lists.len() * names.len();
    match are_full && orders_differ(lists.iter().map(|list| &list.names[..])) {
        true => Some(Evidence::Counts),
        false => (marks > names.len() && marks > lists.len()).then_some(Evidence::Shape),
    }
}

/// A line without its number and its comment, and without the tags before `||`.
fn untagged(line: &str) -> &str {
    label::without_bullet(label::uncommented(line.rsplit("||").next().unwrap_or(line).trim()))
}

/// Reads `Ada: A, B, C`. Labels that are all numbers are counts, unless they count the lines.
fn read_labelled(lists: Vec<Labelled>, options: &Options) -> Result<Reading, Fault> {
    let count_lines = lists
        .windows(2)
        .all(|two| number::code(two[0].label).map(|code| code + 1) == number::code(two[1].label));
    let are_counts =
        lists.iter().all(|list| is_number(list.label)) && !(count_lines && lists.len() > 3);
    let mut names = Names::default();
    let mut tally = Tally::default();
    for Labelled { line, label, names: places } in lists {
        for (rank, tied) in places.into_iter().enumerate() {
            for name in tied.split(TIED) {
                tally.vote(names.number(name.trim(), line.start())?, rank);
            }
        }
        tally.cast(if are_counts { line.weight(label)? } else { Number::ONE }, line.start())?;
    }
    let kind = format!("rankings, each after its {},", if are_counts { "count" } else { "judge" });
    tally.into_reading(Items::Spelt(names), Format::Rankings, &kind, options)
}

/// The count in `3: A > B`, `3 x A > B`, `3, A > B` or `A > B * 3`, and the ranking.
fn counted(line: &str) -> (Option<&str>, &str) {
    let before =
        line.split_once([':', '*', ',', '\t', '×']).filter(|(count, _)| is_number(count.trim()));
    let times = || line.split_once("x ").filter(|(count, _)| is_number(count.trim()));
    let after = || {
        line.rsplit_once([':', '*', ',', '\t'])
            .filter(|(_, count)| is_number(count.trim()))
            .map(|(ranking, count)| (count, ranking))
    };
    before
        .or_else(times)
        .or_else(after)
        .map_or((None, line), |(count, ranking)| (Some(count), ranking))
}

fn bare(name: &str) -> &str {
    let name = name.trim();
    ['"', '\'']
        .iter()
        .find_map(|&quote| name.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(name)
}

/// The names in a list of sets, each with its rank.
fn sets<'a>(line: Line, inside: &'a str) -> Result<Vec<(usize, &'a str)>, Fault> {
    let mut ranked = Vec::new();
    let mut rank = 0;
    let mut open = false;
    let mut quote = None;
    let mut start = 0;
    for (at, c) in inside.char_indices().chain([(inside.len(), ',')]) {
        match c {
            _ if quote == Some(c) => quote = None,
            '"' | '\'' if inside[start..at].trim().is_empty() => quote = Some(c),
            '{' | '[' | '}' | ']' | ',' if quote.is_none() => {
                let name = bare(&inside[start..at]);
                ranked.extend((!name.is_empty()).then_some((rank, name)));
                if c != ',' && open == matches!(c, '{' | '[') {
                    return Err(line
                        .expected(&inside[at..], "sets one after the other, as in [{a}, {b, c}]"));
                }
                open ^= c != ',';
                (rank, start) = (rank + usize::from(!open), at + 1);
            }
            _ => {}
        }
    }
    if open || quote.is_some() {
        Err(line.place(&inside[inside.len()..]).fault("expected the end of a set"))
    } else {
        Ok(ranked)
    }
}

/// Whether each line opens with a count and a space, as `3 A > B`. It does not if such a number and
/// name stand together later on a line, as `1860 Munich` would.
fn counts_lead<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> bool {
    let names =
        |line: Line<'a>| line.text.split(BETTER).flat_map(|group| group.split(TIED)).map(str::trim);
    let later: HashSet<&str> = lines.clone().flat_map(|line| names(line).skip(1)).collect();
    let first =
        |line: Line<'a>| names(line).next()?.split_once(' ').filter(|(count, _)| is_number(count));
    lines.clone().all(|line| first(line).is_some())
        && lines.clone().all(|line| names(line).take(1).all(|name| !later.contains(name)))
}

pub fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    if let Some(lists) = lines::labelled(lines::filled(text, COMMENTS)) {
        return read_labelled(lists, options);
    }
    let lines = lines::filled(text, COMMENTS);
    // `Ada: A > B` names its judge, unless such a name also stands later on a line.
    let has_judge = |line: Line| {
        untagged(line.text)
            .split(BETTER)
            .next()
            .and_then(|first| first.split_once(": "))
            .is_some_and(|(judge, _)| !is_number(judge.trim()))
    };
    let judges_lead =
        lines.clone().all(|line| has_judge(line) && untagged(line.text).matches(": ").count() == 1);
    let mut names = Names::default();
    let mut tally = Tally::default();
    let leading = counts_lead(lines.clone().take(SAMPLE));
    let mut unordered = Vec::new();
    // A tag clings to the first name of a line, and a remark to the last.
    let mut first_or_inner = HashSet::default();
    let mut last_or_inner = HashSet::default();
    for line in lines {
        let vote = untagged(line.text);
        let vote = vote.split_once(": ").filter(|_| judges_lead).map_or(vote, |(_, vote)| vote);
        let (count, ranking) = match (counted(vote), vote.split_once(' ')) {
            ((None, _), Some((count, ranking))) if leading => (Some(count), ranking),
            (found, _) => found,
        };
        let chain = || {
            ranking
                .split(BETTER)
                .enumerate()
                .flat_map(|(rank, group)| group.split(TIED).map(move |name| (rank, bare(name))))
                .collect()
        };
        let ranked: Vec<(usize, &str)> =
            bracketed(ranking).map_or_else(|| Ok(chain()), |inside| sets(line, inside))?;
        first_or_inner.extend(ranked.iter().rev().skip(1).map(|&(_, name)| name));
        last_or_inner.extend(ranked.iter().skip(1).map(|&(_, name)| name));
        for &(rank, name) in &ranked {
            let item = names.on_line(name, line)?;
            unordered
                .extend((ranked.len() == 1 && name.contains([' ', ','])).then_some((item, line)));
            tally.vote(item, rank);
        }
        tally.cast(count.map_or(Ok(Number::ONE), |count| line.weight(count))?, line.start())?;
    }
    // A title or a header would be taken for a ballot of one name.
    if let Some((_, line)) = unordered.iter().find(|(item, _)| names.uses(*item) == 1) {
        return Err(line
            .expected(line.text, "a ranking such as `A > B = C`")
            .advising("A title needs a # before it"));
    }
    let reading = tally.into_reading(Items::Spelt(names), Format::Rankings, "rankings", options)?;
    let labels = reading.instance.labels().unwrap_or_default();
    let doubt = sidedness::decorated(
        labels,
        labels.iter().filter(|name| {
            !first_or_inner.contains(name.as_str()) || !last_or_inner.contains(name.as_str())
        }),
    );
    Ok(reading.doubting(doubt))
}
