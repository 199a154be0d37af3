//! The matrix of preferences. Ballots that rank many of the items are added in batches, as vectors of
//! narrow counts, which is many times as fast as one pair after the other.

use super::tally::Vote;

/// The ranks of a batch stay in the cache, and its counts fit 16 bits.
const BATCH: usize = 64;
/// A ballot joins a batch if it ranks so many items, and at least one in so many of all.
const FEWEST_VOTES: usize = 16;
const LEAST_SHARE: usize = 4;
/// The rank of an item that a ballot leaves out. It is below none.
const UNRANKED: i16 = -1;

pub struct Preferences {
    n: usize,
    weights: Vec<i64>,
    /// The rank of each item on each ballot of the batch, and what each of those counts.
    ranks: Vec<i16>,
    count: i64,
}

impl Preferences {
    pub fn new(n: usize) -> Self {
        Self { n, weights: vec![0; n * n], ranks: Vec::new(), count: 0 }
    }

    /// Adds a ballot of different items, whose `votes` ascend by rank.
    pub fn add(&mut self, votes: &[Vote], count: i64) {
        let n = self.n;
        if votes.len() < FEWEST_VOTES.max(n / LEAST_SHARE) {
            return pairs(votes, |above, below| self.weights[above * n + below] += count);
        }
        if count != self.count || self.ranks.len() == BATCH * n {
            self.flush();
        }
        self.count = count;
        let start = self.ranks.len();
        self.ranks.resize(start + n, UNRANKED);
        for (tied, rank) in votes.chunk_by(|a, b| a.rank == b.rank).zip(0..) {
            tied.iter().for_each(|vote| self.ranks[start + vote.item] = rank);
        }
    }

    fn flush(&mut self) {
        let mut times = vec![0_i16; self.n];
        for item in (0..self.n).take_while(|_| !self.ranks.is_empty()) {
            times.fill(0);
            for ranks in self.ranks.chunks(self.n).filter(|ranks| ranks[item] != UNRANKED) {
                let own = ranks[item];
                times
                    .iter_mut()
                    .zip(ranks)
                    .for_each(|(times, &rank)| *times += i16::from(rank > own));
            }
            let row = self.weights[item * self.n..].iter_mut().zip(&times);
            row.for_each(|(weight, &times)| *weight += self.count * i64::from(times));
        }
        self.ranks.clear();
    }

    /// The weights, by rows.
    pub fn finish(mut self) -> Vec<i64> {
        self.flush();
        self.weights
    }
}

/// Calls `each` with the better and the worse item of each pair of `votes`, which ascend by rank.
pub fn pairs(votes: &[Vote], mut each: impl FnMut(usize, usize)) {
    for above in votes {
        let lower = &votes[votes.partition_point(|other| other.rank <= above.rank)..];
        lower.iter().for_each(|below| each(above.item, below.item));
    }
}

#[test]
fn batches_count_as_single_pairs_do() {
    let n = 40;
    let mut random = lop_core::internal::Random::new(1, 0);
    let mut preferences = Preferences::new(n);
    let mut expected = vec![0; n * n];
    for ballot in 0..400 {
        let items = random.permutation(n).into_iter().take(random.between(1, n));
        let mut votes =
            Vec::from_iter(items.map(|item| Vote { item: item.into(), rank: random.below(30) }));
        votes.sort_by_key(|vote| vote.rank);
        let count = 1 + ballot / 150;
        preferences.add(&votes, count);
        for (above, below) in
            votes.iter().flat_map(|above| votes.iter().map(move |below| (above, below)))
        {
            expected[above.item * n + below.item] += count * i64::from(above.rank < below.rank);
        }
    }
    assert_eq!(preferences.finish(), expected);
}
