//! Which runs a comparison consists of, and how they are split into shards.

use super::instance::PlannedInstance;
use super::methods::Size;
use super::record::Purpose;
use super::settings::Settings;
use std::ops::Range;
use std::str::FromStr;

/// A method with its settings, to be run on every instance.
#[derive(Debug, Clone)]
pub struct PlannedMethod {
    pub name: String,
    pub settings: Settings,
    pub purpose: Purpose,
    /// The file of the ordering to begin from.
    pub start: Option<std::path::PathBuf>,
    /// It was asked for only where it suits the instance.
    pub is_optional: bool,
}

/// One run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PlannedRun {
    pub instance: usize,
    pub method: usize,
    pub seed: Option<u64>,
}

/// The runs by instance, exact methods first: their proofs can spare the heuristics time.
pub fn tasks(
    instances: usize,
    methods: &[PlannedMethod],
    first_seed: u64,
    runs: usize,
) -> Vec<PlannedRun> {
    let seeds = || (0..runs as u64).map(|offset| first_seed.wrapping_add(offset));
    let exact = |&method: &usize| methods[method].settings.solver.is_exact();
    let proofs = (0..methods.len()).filter(exact).map(|method| (method, None));
    let searches = (0..methods.len()).filter(|method| !exact(method));
    let turns: Vec<_> = proofs
        .chain(searches.flat_map(|method| seeds().map(move |seed| (method, Some(seed)))))
        .collect();
    (0..instances)
        .flat_map(|planned| {
            turns.iter().map(move |&(method, seed)| PlannedRun { instance: planned, method, seed })
        })
        .collect()
}

pub struct RunPlan {
    pub instances: Vec<PlannedInstance>,
    pub methods: Vec<PlannedMethod>,
    pub tasks: Vec<PlannedRun>,
}

impl RunPlan {
    /// Drops the runs of optional methods on the instances that they do not suit.
    pub fn drop_unsuited(&mut self) {
        self.tasks.retain(|task| {
            let planned = &self.instances[task.instance];
            let method = &self.methods[task.method];
            let size = Size { n: planned.profile.n, is_drawing: planned.is_drawing };
            !(method.is_optional && method.settings.solver.is_left_out_on(size))
        });
    }

    /// The longest that `tasks` can take with `jobs` side by side, unless one has no clock.
    pub fn worst_case(&self, tasks: &[PlannedRun], jobs: usize) -> Option<f64> {
        let mut ends = vec![0.0_f64; jobs.clamp(1, tasks.len().max(1))];
        for task in tasks {
            let earliest = ends.iter_mut().min_by(|a, b| a.total_cmp(b))?;
            *earliest += self.methods[task.method]
                .settings
                .worst_case(self.instances[task.instance].profile.n)?;
        }
        ends.into_iter().reduce(f64::max)
    }
}

/// One of `count` consecutive and nearly equal parts of a plan, counted from 1. Consecutive runs
/// share their instances, so a shard reads few files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub fn of(self, tasks: usize) -> Range<usize> {
        let edge =
            |index: usize| (index as u128 * tasks as u128).div_ceil(self.count as u128) as usize;
        edge(self.index - 1)..edge(self.index)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_cover_each_task_once_and_evenly() {
        for (tasks, count) in [(0, 3), (2, 5), (10, 3), (1000, 7)] {
            let shards = (1..=count).map(|index| Shard { index, count }.of(tasks));
            assert!(shards.clone().flatten().eq(0..tasks));
            assert!(shards.clone().all(|shard| shard.len() <= tasks.div_ceil(count)));
        }
        assert!(
            ["0/2", "3/2", "1/0", "1", "a/b"].iter().all(|text| text.parse::<Shard>().is_err())
        );
    }
}
