//! The population, and the choice of survivors by quality under a least distance. The idea is that
//! of MA-EDM (Lugo, Segura and Miranda, 2022).

use crate::problem::{Item, Random, identity, positions};
use crate::system::simd::Simd;

#[derive(Clone)]
pub struct Member {
    pub value: i64,
    pub order: Vec<Item>,
    /// The place of each item.
    pub places: Vec<Item>,
}

impl Member {
    pub fn new(value: i64, order: Vec<Item>) -> Self {
        Self { value, places: positions(&order), order }
    }

    /// Spearman's footrule: how far the items stand apart, in all.
    #[inline(always)]
    fn distance(&self, other: &Self) -> u32 {
        self.places
            .iter()
            .zip(&other.places)
            .fold(0_u32, |sum, (a, b)| sum.wrapping_add(a.abs_diff(*b).into()))
    }
}

/// The best member comes first.
pub struct Population {
    members: Vec<Member>,
    simd: Simd,
}

/// A member that was too near a survivor.
struct Reserve {
    member: Member,
    /// Its distance to the nearest of the first `compared` survivors.
    nearest: u32,
    compared: usize,
}

impl Reserve {
    /// Compares with further survivors for as long as it stays at least `least` from all.
    #[inline(always)]
    fn compare(&mut self, survivors: &[Member], least: u32) {
        while self.compared < survivors.len() && self.nearest >= least {
            self.nearest = self.nearest.min(self.member.distance(&survivors[self.compared]));
            self.compared += 1;
        }
    }
}

impl Population {
    pub fn new(mut members: Vec<Member>, simd: Simd) -> Self {
        members.sort_by_key(|member| -member.value);
        Self { members, simd }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    pub fn best(&self) -> &Member {
        &self.members[0]
    }

    pub fn least_value(&self) -> i64 {
        self.members.iter().fold(i64::MAX, |least, member| least.min(member.value))
    }

    pub fn any(&self, random: &mut Random) -> &Member {
        &self.members[random.below(self.len())]
    }

    /// Two members, each the better of two, and distinct where there are two.
    pub fn parents(&self, random: &mut Random) -> [&Member; 2] {
        let [first, second] = [(); 2].map(|()| {
            let a = random.below(self.len());
            let b = random.below(self.len());
            if self.members[a].value > self.members[b].value { a } else { b }
        });
        let second = if first == second {
            (first + random.between(1, self.len() - 1)) % self.len()
        } else {
            second
        };
        [&self.members[first], &self.members[second]]
    }

    /// The mean distance between neighbours in rank.
    pub fn mean_distance(&self) -> f64 {
        let distances = self.members.windows(2).map(|pair| f64::from(pair[0].distance(&pair[1])));
        distances.sum::<f64>() / (self.len() - 1).max(1) as f64
    }

    /// The items by their mean place.
    pub fn consensus(&self) -> Vec<Item> {
        let mut order = identity(self.best().order.len());
        order.sort_by_cached_key(|&item| {
            self.members
                .iter()
                .map(|member| u32::from(member.places[usize::from(item)]))
                .sum::<u32>()
        });
        order
    }

    /// Keeps `size` of the members and `children`: the best that are at least `least` from all
    /// better survivors, and then the most distant of the rest.
    pub fn renew(&mut self, children: impl Iterator<Item = Member>, size: usize, least: u32) {
        // Among equals a child goes first, so the search drifts across plateaus.
        let mut pool: Vec<Member> = children.chain(self.members.drain(..)).collect();
        pool.sort_by_key(|member| -member.value);
        let survivors = &mut self.members;
        let least = least.max(1);
        let mut reserves = Vec::new();
        self.simd.run(
            #[inline(always)]
            || {
                for member in pool {
                    let mut candidate = Reserve { member, nearest: u32::MAX, compared: 0 };
                    candidate.compare(survivors, least);
                    if candidate.nearest >= least {
                        survivors.push(candidate.member)
                    } else {
                        reserves.push(candidate)
                    }
                    if survivors.len() == size {
                        return;
                    }
                }
                while survivors.len() < size && !reserves.is_empty() {
                    let mut farthest = 0;
                    let mut most = 0;
                    for (at, reserve) in reserves.iter_mut().enumerate() {
                        reserve.compare(survivors, most + 1);
                        if reserve.nearest > most {
                            (farthest, most) = (at, reserve.nearest);
                        }
                    }
                    survivors.push(reserves.remove(farthest).member);
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distant_member_outlives_a_better_one_that_is_near_the_best() {
        let survivors = |size, least| {
            let mut population =
                Population::new(vec![Member::new(9, vec![0, 1, 2, 3])], Simd::widest());
            let children = [
                (8, vec![1, 0, 2, 3]),
                (7, vec![1, 0, 3, 2]),
                (6, vec![3, 2, 1, 0]),
                (5, vec![0, 1, 2, 3]),
            ];
            population.renew(
                children.into_iter().map(|(value, order)| Member::new(value, order)),
                size,
                least,
            );
            population.members.iter().map(|member| member.value).collect::<Vec<_>>()
        };
        assert_eq!(survivors(2, 0), [9, 8]);
        assert_eq!(survivors(2, 3), [9, 7]);
        assert_eq!(survivors(3, 100), [9, 6, 7]);
    }
}
