//! What is asked once the ordering is there: cycles, ranges, all optima, diverse orderings and intervals.

use super::{ActiveSearch, NEAR_SHARE, Watch};
use crate::answer::baseline::Baseline;
use crate::answer::search::Near;
use crate::answer::solution::{Solution, TAIL};
use crate::answer::ties::{GRACE_SECONDS, Ties, arcs_fit};
use crate::answer::{bootstrap, cycles, diverse, standings};
use crate::problem::{Budget, UnitKind, Vertex};

/// The search for cycles may go on past the time limit by this share of it, and so many seconds more.
const OVERTIME_SHARE: f64 = 0.04;
const OVERTIME_SECONDS: f64 = 0.15;

impl ActiveSearch<'_> {
    /// Seals the certificate, and answers the other questions in what is left of the time.
    pub fn complete(&mut self, solution: &mut Solution, watch: Watch) {
        let certificate = self.certificate.take().filter(|_| solution.has_order());
        let search = self.search;
        let asked = [
            search.ranges,
            search.optima.is_some(),
            search.diverse.is_some(),
            search.bootstrap.is_some(),
        ];
        // A thread to watch would cost a small instance more than its proof.
        let is_brief =
            certificate.is_none() && !asked.contains(&true) && search.listed_cycles().is_none();
        let work = || {
            if let Some(file) = certificate {
                file.finish(solution, &self.constrained);
            }
            Self::guarded(solution, "cycles and upsets", |solution| self.explain(solution));

            // Each question gets an even share of what those before it have left.
            let share = |at: usize| {
                self.budget
                    .time_share(1.0 / asked[at..].iter().filter(|&&asked| asked).count() as f64)
            };
            if search.ranges {
                Self::guarded(solution, "ranges", |solution| self.find_ranges(solution, &share(0)));
            }
            if let Some(limit) = search.optima {
                Self::guarded(solution, "all optima", |solution| {
                    self.list_optima(solution, limit, &share(1))
                });
            }
            if let Some(count) = search.diverse {
                Self::guarded(solution, "diverse orderings", |solution| {
                    self.diversify(solution, count, &share(2))
                });
            }
            if let Some(samples) = search.bootstrap {
                Self::guarded(solution, "intervals", |solution| {
                    self.resample(solution, samples, &share(3))
                });
            }
            let is_asked = search.ranges || search.optima.is_some() || search.near != Near::Default;
            if is_asked && self.face.get().is_some_and(Option::is_none) {
                solution.warnings.push("the instance has too many pairs for the memory or the time left, so ties are not looked into".into());
            }
            match &solution.standings {
                None if search.standings => {
                    solution.warnings.push("the instance has too many pairs for standings".into())
                }
                Some(standings) if standings[0].rating.is_none() => solution
                    .warnings
                    .push("there are no ratings: a weight is negative, or the time ran out".into()),
                _ => {}
            }
        };
        if is_brief { work() } else { self.watched(watch, work) }
    }

    fn explain(&self, solution: &mut Solution) {
        let instance = self.instance();
        if instance.units().is_some_and(|units| units.kind == UnitKind::Matches) {
            solution.upsets = Some(standings::upsets(instance, solution.order()));
        }
        if let Some(allowed) = self.search.allowed() {
            let (baseline, is_complete) = Baseline::of(
                self.whole,
                instance,
                &self.search.before,
                &allowed,
                &self.with_grace(),
            );
            solution.baseline = Some(baseline);
            let cut_short =
                "the time ran out, so the baseline may have further arcs that it no longer needs";
            solution.warnings.extend((!is_complete).then(|| cut_short.into()));
        }
        let Some(most) = self.search.listed_cycles() else { return };
        if (instance.is_drawing() || instance.listed().is_none())
            && !arcs_fit(instance, &self.budget)
        {
            return solution
                .warnings
                .push("the instance has too many pairs to list those that point backward".into());
        }
        let mut arcs = cycles::backward_arcs(instance, solution.order());
        let budget = if self.search.bootstrap.is_some() {
            self.budget.time_share(NEAR_SHARE)
        } else {
            let overtime =
                (OVERTIME_SHARE * self.budget.limit()).min(GRACE_SECONDS) + OVERTIME_SECONDS;
            self.budget.anew((self.budget.remaining() - self.listing_seconds()).max(overtime))
        };
        let left = cycles::close(&mut arcs, most, instance, solution.order(), &budget);
        if left > 0 {
            solution.warnings.push(format!(
                "the time ran out before the {left} lightest backward arcs had a cycle"
            ));
        }
        solution.backward_arcs = Some(arcs);
    }

    fn find_ranges(&self, solution: &mut Solution, budget: &Budget) {
        let ties = Ties::new(&self.constrained, &self.face, budget);
        let face = ties.face().filter(|_| solution.is_optimal());
        if let (Some(face), Some(arcs)) = (face, &mut solution.backward_arcs) {
            let order = solution.ordering.as_slice();
            let pairs: Vec<[Vertex; 2]> =
                arcs.iter().map(|arc| [arc.from as Vertex, arc.to as Vertex]).collect();
            let forced = match solution.unique {
                Some(true) => vec![Some(true); pairs.len()],
                _ => face.forced_backward(order, &pairs, &budget.time_share(0.5)),
            };
            arcs.iter_mut().zip(forced).for_each(|(arc, forced)| arc.forced = forced);
        }
        let ranges = ties.ranges(solution, budget);
        if solution.is_optimal() && solution.unique.is_none() {
            let is_tied = ranges.places.iter().any(|places| places.start() < places.end());
            solution.unique = (is_tied || ranges.complete).then_some(!is_tied);
        }
        solution.ranges = Some(ranges);
    }

    fn list_optima(&self, solution: &mut Solution, limit: usize, budget: &Budget) {
        let ties = Ties::new(&self.constrained, &self.face, budget);
        let most = ties.most_listed();
        let optima = ties.optima(solution, limit.min(most), budget);
        if !optima.complete && most < limit && optima.orderings.len() == most {
            solution.warnings.push(format!(
                "memory and time allow for a list of only {most} orderings of this size"
            ));
        }
        if optima.orderings.len() > 1 || optima.complete {
            solution.unique = Some(optima.orderings.len() == 1);
        }
        solution.optima = Some(optima);
    }

    fn diversify(&self, solution: &mut Solution, count: usize, budget: &Budget) {
        let ties = Ties::new(&self.constrained, &self.face, budget);
        let mut optima =
            ties.optima(solution, diverse::pool_size(count), &budget.time_share(0.3)).orderings;
        if optima.is_empty() {
            optima.push(solution.ordering.clone());
        }
        let found = diverse::orderings(&self.constrained, optima, count, self.search.seed, budget);
        if found.orderings.len() < count {
            solution.warnings.push(format!(
                "only {} of {count} different orderings were found",
                found.orderings.len()
            ));
        }
        solution.diverse = Some(found);
    }

    fn resample(&self, solution: &mut Solution, asked: usize, budget: &Budget) {
        solution.intervals = bootstrap::intervals(
            self.instance(),
            self.search,
            asked,
            solution,
            budget,
            &self.monitor,
        );
        let Some(intervals) = &solution.intervals else {
            return solution
                .warnings
                .push("no sample was solved in time, so there are no intervals".into());
        };
        let samples = intervals.samples;
        if samples < asked {
            solution
                .warnings
                .push(format!("only {samples} of {asked} samples were solved in time"));
        }
        if samples < TAIL {
            solution.warnings.push(format!("{samples} samples are too few for a 95% interval, which needs {TAIL}; these run from the first place to the last"));
        }
        if intervals.unproved > 0 {
            solution.warnings.push(format!("{} of {samples} samples are not proved optimal, so the intervals may differ from run to run", intervals.unproved));
        }
    }
}
