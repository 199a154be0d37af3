//! Reads a long table: a row holds a contest, an item and its score, and the rows
//! of one contest are a ballot.

use super::{Accounts, Scales, Scorer, Skipped};
use crate::build::{Items, Names, Reading, Scored, Tally};
use crate::cell::{label, words};
use crate::decode::Row;
use crate::error::Fault;
use crate::flags::{Format, Unranked};
use crate::plan::{Contests, List};
use foldhash::HashMap;
use lop_core::Decimal;
use lop_core::internal::Buckets;

/// A row, by the numbers of its contest and its item.
#[derive(Clone, Copy)]
struct Entry {
    contest: u32,
    item: u32,
    score: Decimal,
}

/// Makes one score of those that an item has in a contest.
fn add_up(scores: &mut Vec<Scored>) {
    scores.sort_by_key(|scored| scored.item);
    scores.dedup_by(|next, kept| {
        let same = next.item == kept.item;
        if same {
            kept.score += next.score;
        }
        same
    });
}

/// Joins the contests whose `keys` differ only in letter case, width or the encoding of accents, and
/// returns whether there were any. If an item would then take part twice, such differences matter.
fn join_spellings(entries: &mut [Entry], keys: impl Iterator<Item = String>) -> bool {
    let mut firsts = HashMap::default();
    let joined =
        Vec::from_iter(keys.zip(0..).map(|(key, contest)| *firsts.entry(key).or_insert(contest)));
    let mut met = HashMap::default();
    let mut is_single = |entry: &Entry| {
        *met.entry((joined[entry.contest as usize], entry.item)).or_insert(entry.contest)
            == entry.contest
    };
    let joins = firsts.len() < joined.len() && entries.iter().all(&mut is_single);
    if joins {
        entries.iter_mut().for_each(|entry| entry.contest = joined[entry.contest as usize]);
    }
    joins
}

pub fn read(list: &List, layout: &Contests, accounts: &Accounts) -> Result<Reading, Fault> {
    let Accounts { plan, options, .. } = *accounts;
    let Contests { ref grouping, ref naming, scoring, best } = *layout;
    let table = list.table;
    let mut scorer = Scorer::new(plan.mark);
    let mut scales = Scales::new(best, options);
    let mut names = Names::shown_by(table.labeller());
    let mut contests = HashMap::<Vec<&str>, u32>::default();
    let mut first_rows = Vec::new();
    let mut entries = Vec::new();
    let mut key = Vec::new();
    let mut is_no_vote = HashMap::default();
    let mut no_votes = Skipped::because("that are undervotes, overvotes or the like");
    for row in list.rows() {
        key.clear();
        key.extend(grouping.iter().map(|&column| table.shown(row, column)));
        let contest = contests.get(&key).copied().unwrap_or_else(|| {
            contests.insert(key.clone(), first_rows.len() as u32);
            first_rows.push(row);
            first_rows.len() as u32 - 1
        });
        let name = list.joined(row, naming);
        if *is_no_vote.entry(name.clone()).or_insert_with(|| {
            words::NO_VOTES.contains(&&*label::loose_key(&name))
                && !words::lists(words::NAMELIKE_NO_VOTES, &name)
        }) {
            no_votes.rows += 1;
            continue;
        }
        let item = names.number(name, table.place(row, naming[0]))? as u32;
        let score = scorer.score(row.cell(scoring), table.place(row, scoring))?;
        entries.extend(score.map(|score| Entry { contest, item, score }));
    }
    if entries.is_empty() {
        return Err(
            table.fault(format!("expected scores in {}, found no number", list.shown(scoring)))
        );
    }
    let spelling = |&row: &Row| {
        String::from_iter(
            grouping.iter().map(|&column| label::key(table.shown(row, column)) + "\t"),
        )
    };
    let are_joined = join_spellings(&mut entries, first_rows.iter().map(spelling));
    let joined = "contests whose names differ only in letter case or encoding are taken as one";
    let members = Buckets::new(
        first_rows.len(),
        entries.iter().zip(0_u32..).map(|(entry, at)| (entry.contest, at)),
    );
    let mut tally = Tally::leaving(Unranked::Ignore);
    let mentions =
        |words| grouping.iter().any(|&column| words::mentions(list.heading(column), words));
    tally.are_contests = !mentions(words::JUDGES) && !mentions(words::RANKS);
    let mut scores = Vec::new();
    for (contest, &row) in first_rows.iter().enumerate() {
        if are_joined && members.of(contest).is_empty() {
            continue;
        }
        let entered = members.of(contest).iter().map(|&at| entries[at as usize]);
        scores
            .extend(entered.map(|entry| Scored { item: entry.item as usize, score: entry.score }));
        if !options.sum.is_empty() {
            add_up(&mut scores);
        }
        let judge = grouping.iter().map(|&column| table.shown(row, column));
        tally.rank(&mut scores, scales.of(judge.clone()));
        let voters = plan.weight_of(row)?;
        tally.cast_weighted(voters, scales.times(judge), table.place(row, grouping[0]))?;
    }
    let described = format!(
        "each {} ranks {} by {}",
        list.shown_all(grouping),
        list.shown_all(naming),
        list.shown(scoring)
    );
    let reading = tally
        .into_reading(Items::Spelt(names), Format::Ballots, &scales.finish("contests")?, options)?
        .using(described)
        .with_notes(are_joined.then_some(joined));
    Ok(accounts.enter(reading.leaving_out(scorer.left_out()), list, &[no_votes], None))
}
