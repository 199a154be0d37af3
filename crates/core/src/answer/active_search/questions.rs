//! What is asked once the ordering is there: cycles, ranges, all optima, diverse orderings and intervals.

use super::{ActiveSearch, NEAR_SHARE, Watch};
use crate::answer::baseline::Baseline;
use crate::answer::certify::Certification;
use crate::answer::findings::Answer;
use crate::answer::search::Near;
use crate::answer::solution::TAIL;
use crate::answer::ties::{GRACE_SECONDS, Ties, arcs_fit};
use crate::answer::{bootstrap, cycles, diverse, standings};
use crate::problem::{Budget, UnitKind, Vertex};

/// The search for cycles may go on past the time limit by this share of it, and so many seconds more.
const OVERTIME_SHARE: f64 = 0.04;
const OVERTIME_SECONDS: f64 = 0.15;

impl ActiveSearch<'_> {
    /// Seals the certificate, and answers the other questions in what is left of the time.
    pub fn complete(&mut self, answer: &mut Answer, watch: Watch) {
        let certificate = self.certificate.take().filter(|_| answer.has_order());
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
            answer.certification =
                certificate.map(|file| file.finish(answer.order(), &self.constrained));
            if let Some(Certification::Written { bound, .. }) = answer.certification {
                answer.solution.certified_bound = Some(bound);
            }
            Self::guarded(answer, "cycles and upsets", |answer| self.explain(answer));

            // Each question gets an even share of what those before it have left.
            let share = |at: usize| {
                self.budget
                    .time_share(1.0 / asked[at..].iter().filter(|&&asked| asked).count() as f64)
            };
            if search.ranges {
                Self::guarded(answer, "ranges", |answer| self.find_ranges(answer, &share(0)));
            }
            if let Some(limit) = search.optima {
                Self::guarded(answer, "all optima", |answer| {
                    self.list_optima(answer, limit, &share(1))
                });
            }
            if let Some(count) = search.diverse {
                Self::guarded(answer, "diverse orderings", |answer| {
                    self.diversify(answer, count, &share(2))
                });
            }
            if let Some(samples) = search.bootstrap {
                Self::guarded(answer, "intervals", |answer| {
                    self.resample(answer, samples, &share(3))
                });
            }
            let is_asked = search.ranges || search.optima.is_some() || search.near != Near::Default;
            if is_asked && self.face.get().is_some_and(Option::is_none) {
                answer.solution.warnings.push("the instance has too many pairs for the memory or the time left, so ties are not looked into".into());
            }
            match &answer.solution.standings {
                None if search.standings => answer
                    .solution
                    .warnings
                    .push("the instance has too many pairs for standings".into()),
                Some(standings) if standings[0].rating.is_none() => answer
                    .solution
                    .warnings
                    .push("there are no ratings: a weight is negative, or the time ran out".into()),
                _ => {}
            }
        };
        if is_brief { work() } else { self.watched(watch, work) }
    }

    fn explain(&self, answer: &mut Answer) {
        let instance = self.instance();
        if instance.units().is_some_and(|units| units.kind == UnitKind::Matches) {
            answer.solution.upsets = Some(standings::upsets(instance, answer.order()));
        }
        if let Some(allowed) = self.search.allowed() {
            answer.solution.baseline =
                Some(Baseline::of(self.whole, instance, &allowed, &self.with_grace()));
        }
        let Some(most) = self.search.listed_cycles() else { return };
        if (instance.is_drawing() || instance.listed().is_none())
            && !arcs_fit(instance, &self.budget)
        {
            return answer
                .solution
                .warnings
                .push("the instance has too many pairs to list those that point backward".into());
        }
        let mut arcs = cycles::backward_arcs(instance, answer.order());
        let budget = if self.search.bootstrap.is_some() {
            self.budget.time_share(NEAR_SHARE)
        } else {
            let overtime =
                (OVERTIME_SHARE * self.budget.limit()).min(GRACE_SECONDS) + OVERTIME_SECONDS;
            self.budget.anew(self.budget.remaining().max(overtime))
        };
        let left = cycles::close(&mut arcs, most, instance, answer.order(), &budget);
        if left > 0 {
            answer.solution.warnings.push(format!(
                "the time ran out before the {left} lightest backward arcs had a cycle"
            ));
        }
        answer.solution.backward_arcs = Some(arcs);
    }

    fn find_ranges(&self, answer: &mut Answer, budget: &Budget) {
        let ties = Ties::new(&self.constrained, &self.face, budget);
        let face = ties.face().filter(|_| answer.is_proved());
        if let (Some(face), Some(arcs)) = (face, &mut answer.solution.backward_arcs) {
            let order = answer.solution.ordering.as_slice();
            let pairs: Vec<[Vertex; 2]> =
                arcs.iter().map(|arc| [arc.from as Vertex, arc.to as Vertex]).collect();
            let forced = match answer.solution.unique {
                Some(true) => vec![Some(true); pairs.len()],
                _ => face.forced_backward(order, &pairs, &budget.time_share(0.5)),
            };
            arcs.iter_mut().zip(forced).for_each(|(arc, forced)| arc.forced = forced);
        }
        let ranges = ties.ranges(answer, budget);
        if answer.is_proved() && answer.solution.unique.is_none() {
            let is_tied = ranges.places.iter().any(|places| places.start() < places.end());
            answer.solution.unique = (is_tied || ranges.complete).then_some(!is_tied);
        }
        answer.solution.ranges = Some(ranges);
    }

    fn list_optima(&self, answer: &mut Answer, limit: usize, budget: &Budget) {
        let ties = Ties::new(&self.constrained, &self.face, budget);
        let most = ties.most_listed();
        let optima = ties.optima(answer, limit.min(most), budget);
        if !optima.complete && most < limit && optima.orderings.len() == most {
            answer.solution.warnings.push(format!(
                "memory and time allow for a list of only {most} orderings of this size"
            ));
        }
        if optima.orderings.len() > 1 || optima.complete {
            answer.solution.unique = Some(optima.orderings.len() == 1);
        }
        answer.solution.optima = Some(optima);
    }

    fn diversify(&self, answer: &mut Answer, count: usize, budget: &Budget) {
        let ties = Ties::new(&self.constrained, &self.face, budget);
        let mut optima =
            ties.optima(answer, diverse::pool_size(count), &budget.time_share(0.3)).orderings;
        if optima.is_empty() {
            optima.push(answer.solution.ordering.clone());
        }
        let found = diverse::orderings(&self.constrained, optima, count, self.search.seed, budget);
        if found.orderings.len() < count {
            answer.solution.warnings.push(format!(
                "only {} of {count} different orderings were found",
                found.orderings.len()
            ));
        }
        answer.solution.diverse = Some(found);
    }

    fn resample(&self, answer: &mut Answer, asked: usize, budget: &Budget) {
        answer.solution.intervals = bootstrap::intervals(
            self.instance(),
            self.search,
            asked,
            answer,
            budget,
            &self.monitor,
        );
        let Some(intervals) = &answer.solution.intervals else {
            return answer
                .solution
                .warnings
                .push("no sample was solved in time, so there are no intervals".into());
        };
        let samples = intervals.samples;
        if samples < asked {
            answer
                .solution
                .warnings
                .push(format!("only {samples} of {asked} samples were solved in time"));
        }
        if samples < TAIL {
            answer.solution.warnings.push(format!("{samples} samples are too few for a 95% interval, which needs {TAIL}; these run from the first place to the last"));
        }
        if intervals.unproved > 0 {
            answer.solution.warnings.push(format!("{} of {samples} samples are not proved optimal, so the intervals may differ from run to run", intervals.unproved));
        }
    }
}
