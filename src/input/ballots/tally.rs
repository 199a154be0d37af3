//! Adds ballots up to a matrix of preferences.

use crate::input::arcs::Items;
use crate::input::error::{Fault, Place};
use crate::input::label;
use crate::input::names::Names;
use crate::input::number::Number;
use crate::input::options::{Format, Options, Unranked};
use crate::input::reading::Reading;
use crate::input::weights::{Weights, check_matrix_size, finish};
use crate::problem::Instance;

/// An item on a ballot. A lower rank is better, and equal ranks tie.
#[derive(Debug, Clone, Copy)]
pub struct Vote {
    pub item: usize,
    pub rank: usize,
}

struct Ballot {
    /// Where its votes end.
    end: usize,
    place: Place,
}

#[derive(Default)]
pub struct Tally {
    votes: Vec<Vote>,
    ballots: Vec<Ballot>,
    counts: Weights,
    voters: f64,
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

    /// Ends a ballot that `count` voters cast.
    pub fn cast(&mut self, count: Number, place: Place) -> Result<(), Fault> {
        if count.value.rough() < 0.0 {
            return Err(place.fault(format!("expected a number of voters, found {}", count.value)));
        }
        self.voters += count.value.rough();
        self.counts.push(count);
        self.ballots.push(Ballot { end: self.votes.len(), place });
        Ok(())
    }

    /// The reading of ballots on the numbers that `names` gave out.
    pub fn among(
        mut self,
        names: Names,
        format: Format,
        kind: &str,
        options: &Options,
    ) -> Result<Reading, Fault> {
        let mut start = 0;
        let neighbours = self.ballots.iter().flat_map(|ballot| {
            self.votes[std::mem::replace(&mut start, ballot.end)..ballot.end].windows(2)
        });
        let resolved = names
            .resolve(neighbours.map(|two| [two[0].item as u32, two[1].item as u32]), label::clean);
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
        let (n, last) = (items.count(), options.unranked == Unranked::Last);
        let Some(first) = self.ballots.first().filter(|_| self.voters > 0.0) else {
            return Err(Fault::new("expected ballots, found none"));
        };
        check_matrix_size(n, first.place)?;
        let ballots = &self.ballots;
        let span =
            |at: usize| at.checked_sub(1).map_or(0, |before| ballots[before].end)..ballots[at].end;
        let pairs = |at: usize| {
            (span(at).len().min(n) * if last { n } else { span(at).len().min(n) / 2 }) as u32
        };
        let scaled = self.counts.scale_repeated(pairs, |at| ballots[at].place)?;
        let (mut matrix, mut traits) = (vec![0_i64; n * n], Traits::default());
        let (mut last_ballot_of, mut ranked) = (vec![usize::MAX; n], Vec::new());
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
            if last {
                ranked.extend(
                    (0..n)
                        .filter(|&item| last_ballot_of[item] != at)
                        .map(|item| Vote { item, rank: usize::MAX }),
                );
            }
            for above in &ranked {
                let lower = &ranked[ranked.partition_point(|other| other.rank <= above.rank)..];
                lower.iter().for_each(|below| matrix[above.item * n + below.item] += count);
            }
        }
        let mut summary =
            format!("{kind} of {} voters on {n} alternatives", (self.voters * 1e6).round() / 1e6);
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
        Ok(finish(Instance::new(n, matrix), scaled.scale, items.into_labels(), format, summary)?
            .leaving_out(repeats))
    }
}
