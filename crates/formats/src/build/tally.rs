//! Adds ballots up to a matrix of preferences.

use super::items::Resolved;
use super::preferences::{Preferences, pairs};
use super::weights::finish;
use super::{Items, Reading, Weights, check_matrix_size, check_size};
use crate::cell::Number;
use crate::error::{Fault, Place, quoted};
use crate::flags::{Best, Format, Options, Unranked};
use crate::message::flagged;
use lop_core::internal::{MAX_ARCS, MAX_ITEMS, Placing, UnitKind, Units, WeightedArc};
use lop_core::{Decimal, Instance};
use std::ops::Range;

/// Ballots on more items than this become arcs if they fill less than one in so many cells.
const MANY_ITEMS: usize = 2000;
const SPARSE_SHARE: usize = 64;

/// An item on a ballot. A lower rank is better, and equal ranks tie.
#[derive(Debug, Clone, Copy)]
pub struct Vote {
    pub item: usize,
    pub rank: usize,
}

/// An item with its score on a ballot.
pub struct Scored {
    pub item: usize,
    pub score: Decimal,
}

struct Ballot {
    /// Where its votes end.
    end: usize,
    /// How many cast it, if that is a whole number.
    voters: Option<i64>,
    place: Place,
}

#[derive(Default)]
pub struct Tally {
    votes: Vec<Vote>,
    ballots: Vec<Ballot>,
    counts: Weights,
    voters: f64,
    /// Some ballot has several zeros as its best scores.
    repeats_zero: bool,
    /// Some ballot has scores that are no ranks from 1 without a gap.
    has_scores: bool,
    /// The highest score, or infinity if one is no whole number from 0 or high ones are best.
    highest_rank: f64,
    /// How the source's ballots count what they leave out, unless `--unranked` says otherwise. It
    /// is `None` where they may be a voter's favourites, or all that a judge saw.
    usual: Option<Unranked>,
    /// An item that a ballot leaves out did not take part.
    pub are_contests: bool,
}

/// What the ballots were like.
#[derive(Default)]
struct Traits {
    ties: bool,
    partial: bool,
    repeats: usize,
}

impl Tally {
    pub fn leaving(usual: Unranked) -> Self {
        Self { usual: Some(usual), ..Self::default() }
    }

    /// Adds an item to the ballot that is being read.
    pub fn vote(&mut self, item: usize, rank: usize) {
        self.votes.push(Vote { item, rank });
    }

    /// Adds items by their scores, and empties the list.
    pub fn rank(&mut self, scores: &mut Vec<Scored>, best: Best) {
        scores.sort_unstable_by_key(|scored| scored.score);
        let zeros = scores.iter().take_while(|scored| scored.score == Decimal::ZERO).count();
        self.repeats_zero |= zeros > 1;
        self.has_scores = self.has_scores
            || best == Best::High
            || !scores[zeros..]
                .iter()
                .zip(1..)
                .all(|(scored, rank)| scored.score == Decimal::from(rank));
        for scored in scores.iter() {
            let (rank, exponent) = scored.score.parts();
            let is_rank = best == Best::Low && exponent == 0 && rank >= 0;
            self.highest_rank =
                self.highest_rank.max(if is_rank { rank as f64 } else { f64::INFINITY });
        }
        if best == Best::High {
            scores.reverse();
        }
        for (rank, tied) in scores.chunk_by(|a, b| a.score == b.score).enumerate() {
            tied.iter().for_each(|scored| self.vote(scored.item, rank));
        }
        scores.clear();
    }

    /// Ends a ballot that `count` voters cast.
    pub fn cast(&mut self, count: Number, place: Place) -> Result<(), Fault> {
        self.cast_weighted(count, Decimal::ONE, place)
    }

    /// The same where each vote counts so many `times`. A bootstrap still draws it as one vote.
    pub fn cast_weighted(
        &mut self,
        count: Number,
        times: Decimal,
        place: Place,
    ) -> Result<(), Fault> {
        if count.value.rough() < 0.0 {
            return Err(place.fault(format!("expected a number of voters, found {}", count.value)));
        }
        let value = count
            .value
            .checked_mul(times)
            .ok_or_else(|| place.fault("the weight of this vote is too large"))?;
        let (mantissa, exponent) = count.value.parts();
        self.voters += value.rough();
        self.counts.push(Number { value, ..count });
        self.ballots.push(Ballot {
            end: self.votes.len(),
            voters: (exponent == 0).then_some(mantissa),
            place,
        });
        Ok(())
    }

    fn span(&self, ballot: usize) -> Range<usize> {
        ballot.checked_sub(1).map_or(0, |before| self.ballots[before].end)..self.ballots[ballot].end
    }

    /// `kind` opens the summary. An item that a ballot repeats counts at its first place.
    pub fn into_reading(
        mut self,
        items: Items,
        format: Format,
        kind: &str,
        options: &Options,
    ) -> Result<Reading, Fault> {
        let Some(first) = self.ballots.first().filter(|_| self.voters > 0.0) else {
            return Err(Fault::new("expected ballots, found none"));
        };
        let spans = Vec::from_iter((0..self.ballots.len()).map(|at| self.span(at)));
        let span = |at: usize| spans[at].clone();
        let marked = |at: usize| self.votes[span(at)].iter().map(|vote| vote.item);
        let Resolved { n, labels, item_of, notes, suspicion } =
            items.resolve((0..spans.len()).map(marked))?;
        // In a contest a pair may well play under both its names.
        if let Some(fault) = suspicion.filter(|_| !self.are_contests) {
            return Err(fault);
        }
        if let Some(item_of) = item_of {
            self.votes.iter_mut().for_each(|vote| vote.item = item_of[vote.item] as usize);
        }
        let unranked = options.unranked.or(self.usual);
        let last = unranked == Some(Unranked::Last);
        let ballots = &self.ballots;
        let most_pairs = |at: usize| {
            (span(at).len().min(n) * if last { n } else { span(at).len().min(n) / 2 }) as u32
        };
        // Many items that each meet few others, as the horses of a season do, become a list of arcs.
        let most_arcs = if n > MAX_ITEMS { MAX_ARCS / 4 } else { n * n / SPARSE_SHARE };
        let is_sparse = n > MANY_ITEMS
            && !last
            && (0..ballots.len()).map(|at| span(at).len().pow(2) / 2).sum::<usize>() <= most_arcs;
        if is_sparse {
            check_size(n, first.place)?
        } else {
            let advice = "More are read if each ballot ranks a few, under --unranked=ignore";
            check_matrix_size(n, first.place).map_err(|fault| fault.advising(advice))?
        }
        let scaled = self.counts.scale_repeated(most_pairs, |at| ballots[at].place)?;
        let mut matrix = Preferences::new(if is_sparse { 0 } else { n });
        let mut arcs = Vec::new();
        let mut traits = Traits::default();
        let mut last_ballot_of = vec![usize::MAX; n];
        let mut ranked = Vec::new();
        let mut voters_of = vec![0_i128; n];
        let mut units =
            Units::new(UnitKind::Ballots { unranked_last: last }, n, scaled.scale.decimals());
        for (at, &count) in scaled.units.iter().enumerate() {
            let votes = &mut self.votes[span(at)];
            votes.sort_by_key(|vote| vote.rank);
            ranked.clear();
            ranked.extend(
                votes
                    .iter()
                    .filter(|vote| std::mem::replace(&mut last_ballot_of[vote.item], at) != at),
            );
            ranked.iter().for_each(|vote: &Vote| voters_of[vote.item] += i128::from(count));
            traits.repeats += votes.len() - ranked.len();
            traits.ties |= ranked.windows(2).any(|two: &[Vote]| two[0].rank == two[1].rank);
            traits.partial |= ranked.len() < n;
            let tiers = ranked.chunk_by(|a, b| a.rank == b.rank).zip(0..);
            units.push(
                tiers.flat_map(|(tied, rank)| {
                    tied.iter().map(move |vote| Placing { item: vote.item as u32, rank })
                }),
                count,
            );
            if last {
                ranked.extend(
                    (0..n)
                        .filter(|&item| last_ballot_of[item] != at)
                        .map(|item| Vote { item, rank: usize::MAX }),
                );
            }
            let arc = |from, to| WeightedArc { from: from as u32, to: to as u32, weight: count };
            match is_sparse {
                true => pairs(&ranked, |above, below| arcs.push(arc(above, below))),
                false => matrix.add(&ranked, count),
            }
        }

        let mut summary = flagged(
            "{} of {} voters on {} alternatives",
            &[&kind, &((self.voters * 1e6).round() / 1e6), &n],
        );
        summary += if traits.ties { "; ties count for neither side" } else { "" };
        summary += match (traits.partial, last) {
            (false, _) => "",
            (true, false) => "; a ballot says nothing on those it leaves unranked (see --unranked)",
            (true, true) => "; unranked alternatives tie for last place",
        };
        let repeats = (traits.repeats > 0).then(|| {
            format!(
                "left out {} mark(s) that repeat a name, which counts at its first place",
                traits.repeats
            )
        });
        let instance = if is_sparse {
            Instance::with_arcs(n, arcs)
        } else {
            Instance::new(n, matrix.finish())
        };
        units.may_be_top_lists = traits.partial && !last && !self.has_scores && !self.are_contests;
        let units = units.shared_among(&Vec::from_iter(ballots.iter().map(|ballot| ballot.voters)));
        let instance = instance.map(|instance| instance.with_units(Some(units)));
        let mut reading = finish(instance, scaled.scale, labels, format, summary)?;
        if unranked.is_none() && traits.partial {
            check_majorities(&reading.instance, &voters_of)?;
        }
        reading.options.unranked = unranked.or(Some(Unranked::Ignore));
        if self.repeats_zero && self.highest_rank <= n as f64 {
            let doubt = "several zeros stand among the ranks, and count as first places; \
                --missing=0 reads them as not ranked";
            reading.ledger.doubts.push(doubt.into());
            reading
                .ledger
                .remedies
                .push(Options { missing: vec!["0".into()], ..Options::default() });
        }
        Ok(reading.leaving_out(repeats).with_notes(notes))
    }
}

/// Asks what ballots mean by leaving items out, if that turns some pair's majority. Putting those
/// last adds to an item's lead over another how many more voters rank it, which is in `voters_of`.
fn check_majorities(ignoring: &Instance, voters_of: &[i128]) -> Result<(), Fault> {
    let turns = |&[winner, loser]: &[usize; 2]| {
        let lead = i128::from(ignoring.weight(winner, loser) - ignoring.weight(loser, winner));
        lead > 0 && lead + voters_of[winner] < voters_of[loser]
    };
    let mut pairs = ignoring.arcs().map(|arc| [arc.from as usize, arc.to as usize]);
    let Some(pair) = pairs.find(turns) else { return Ok(()) };
    let [winner, loser] = pair.map(|item| quoted(&ignoring.item_name(item)));
    let cause = "ambiguous: the lists may be voters' favourites (--unranked=last), and then {} beats \
        {}. If each is all that its judge saw (--unranked=ignore), it is the other way round";
    let choices = [Unranked::Last, Unranked::Ignore]
        .map(|unranked| Options { unranked: Some(unranked), ..Options::default() });
    Err(Fault::new(flagged(cause, &[&loser, &winner])).proposing(choices))
}
