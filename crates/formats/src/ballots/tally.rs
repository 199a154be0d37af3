//! Adds ballots up to a matrix of preferences.

use super::preferences::{Preferences, pairs};
use crate::arcs::Items;
use crate::error::{Fault, Place};
use lop_core::internal::{
    DecimalInternals, InstanceInternals, MAX_ARCS, MAX_ITEMS, Placing, UnitKind, Units,
    WeightedArc, flagged,
};

use crate::names::Names;
use crate::number::Number;
use crate::options::{Best, Format, Options, Unranked};
use crate::reading::Reading;
use crate::weights::{Weights, check_matrix_size, check_size, finish};
use lop_core::{Decimal, Instance};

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
    /// Some ballot has several zeros as its best scores, and some has scores that are no ranks.
    repeats_zero: bool,
    has_scores: bool,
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

    /// The reading of ballots on the numbers that `names` gave out.
    pub fn among(
        mut self,
        names: Names,
        show: impl Fn(&str) -> String,
        format: Format,
        kind: &str,
        options: &Options,
    ) -> Result<Reading, Fault> {
        let mut start = 0;
        let neighbours = self.ballots.iter().flat_map(|ballot| {
            self.votes[std::mem::replace(&mut start, ballot.end)..ballot.end].windows(2)
        });
        let resolved =
            names.resolve(neighbours.map(|two| [two[0].item as u32, two[1].item as u32]), show);
        self.votes.iter_mut().for_each(|vote| vote.item = resolved.item_of[vote.item] as usize);
        Ok(self
            .into_reading(Items::Named(resolved.labels), format, kind, options)?
            .with_notes(resolved.notes))
    }

    /// `kind` opens the summary. An item that a ballot repeats counts at its first place.
    pub fn into_reading(
        mut self,
        items: Items,
        format: Format,
        kind: &str,
        options: &Options,
    ) -> Result<Reading, Fault> {
        let n = items.count();
        let last = options.unranked == Some(Unranked::Last);
        let Some(first) = self.ballots.first().filter(|_| self.voters > 0.0) else {
            return Err(Fault::new("expected ballots, found none"));
        };

        let ballots = &self.ballots;
        let span =
            |at: usize| at.checked_sub(1).map_or(0, |before| ballots[before].end)..ballots[at].end;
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
            check_matrix_size(n, first.place)?
        }
        let scaled = self.counts.scale_repeated(most_pairs, |at| ballots[at].place)?;
        let mut matrix = Preferences::new(if is_sparse { 0 } else { n });
        let mut arcs = Vec::new();
        let mut traits = Traits::default();
        let mut last_ballot_of = vec![usize::MAX; n];
        let mut ranked = Vec::new();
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
        let mut reading = finish(instance, scaled.scale, items.into_labels(), format, summary)?;
        reading.ledger.repeats = traits.repeats;
        if self.repeats_zero && !self.has_scores {
            reading.ledger.doubts.push(flagged("several zeros stand among the ranks, and count as first places; --missing=0 reads them as not ranked", &[]));
            reading.rivals.push(Options { missing: vec!["0".into()], ..Options::default() });
        }
        Ok(reading.leaving_out(repeats))
    }
}
