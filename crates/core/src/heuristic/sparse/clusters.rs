//! Groups of items that move as one. Any ordering of the groups is one of the items, and the
//! present ordering is among those.

use super::anneal::{Link, Links};
use crate::problem::{Buckets, Random, Vertex, places};

/// One level of grouping.
pub struct Clusters {
    /// The items of each cluster in their order. Clusters are numbered in their order too.
    members: Buckets<Vertex>,
    pub links: Links,
}

impl Clusters {
    /// An item can stand right behind the last of its predecessors at no cost, so it may join that
    /// one's cluster, if that has fewer than `most` members. Half the time all is mirrored.
    pub fn new(links: &Links, order: &[Vertex], most: u32, random: &mut Random) -> Self {
        let n = order.len();
        let mirrored = random.below(2) == 0;
        let places = places(order);
        let at = |step: usize| order[if mirrored { n - 1 - step } else { step }];
        let mut cluster_of = vec![0_u32; n];
        let mut sizes = Vec::<u32>::new();
        for item in (0..n).map(at).map(|item| item as usize) {
            let precedes = |link: &&Link| {
                (link.gain < 0.0) == mirrored
                    && (places[link.other as usize] > places[item]) == mirrored
            };
            let last = links
                .0
                .of(item)
                .iter()
                .filter(precedes)
                .map(|link| cluster_of[link.other as usize])
                .max();
            cluster_of[item] =
                last.filter(|&cluster| sizes[cluster as usize] < most).unwrap_or_else(|| {
                    sizes.push(0);
                    sizes.len() as u32 - 1
                });
            sizes[cluster_of[item] as usize] += 1;
        }
        let count = sizes.len();
        if mirrored {
            cluster_of.iter_mut().for_each(|cluster| *cluster = count as u32 - 1 - *cluster);
        }
        let members =
            Buckets::new(count, order.iter().map(|&item| (cluster_of[item as usize], item)));
        Self { links: merged(links, &members, &cluster_of), members }
    }

    /// The items in the `order` of their clusters.
    pub fn expand(&self, order: &[Vertex]) -> Vec<Vertex> {
        order.iter().flat_map(|&cluster| self.members.of(cluster as usize)).copied().collect()
    }
}

/// The links between clusters, added up. Both ends of a pair must agree on its direction, which sums
/// of floats in two orders need not; so the lower cluster's sum serves both.
fn merged(links: &Links, members: &Buckets<Vertex>, cluster_of: &[u32]) -> Links {
    let mut slot_of = vec![usize::MAX; members.count()];
    let mut pairs = Vec::<(Vertex, Link)>::new();
    for cluster in 0..members.count() as Vertex {
        let start = pairs.len();
        for link in members.of(cluster as usize).iter().flat_map(|&item| links.0.of(item as usize))
        {
            let other = cluster_of[link.other as usize];
            match slot_of[other as usize] {
                _ if other <= cluster => {}
                slot if (start..pairs.len()).contains(&slot) => pairs[slot].1.gain += link.gain,
                _ => {
                    slot_of[other as usize] = pairs.len();
                    pairs.push((cluster, Link { other, gain: link.gain }));
                }
            }
        }
    }
    let unequal = pairs.iter().filter(|(_, link)| link.gain != 0.0);
    let both = unequal.flat_map(|&(cluster, link)| {
        [(cluster, link), (link.other, Link { other: cluster, gain: -link.gain })]
    });
    Links(Buckets::new(members.count(), both))
}
