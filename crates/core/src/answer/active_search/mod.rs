//! The one way from an instance to an answer, in two steps: the ordering, and then all else. A
//! caller can put the ordering in safety between them.

mod questions;

use super::certify::CertificateFile;
use super::constrained::Constrained;
use super::disagreement;
use super::error::SolveError;
use super::monitor::{Monitor, watched};
use super::search::{Near, Search};
use super::solution::{Checked, Solution, Verdict};
use super::standings::{self, Standing};
use super::target::Target;
use super::ties::{Effort, GRACE_SECONDS, Ties, arcs_fit};
use super::warnings;
use crate::exact::branch_cut::{Emphasis, Settings};
use crate::exact::optima::OptimalFace;
use crate::exact::state::Folder;
use crate::problem::{Budget, Ending, Instance, InstanceError, Ordering, Vertex};
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

/// A better ordering settles a check. Until this many seconds the search goes on for the best.
const CHECK_SECONDS: f64 = 3.0;
/// The share of the time that the search leaves to a bootstrap, and to an ordering that it should come near.
const BOOTSTRAP_SHARE: f64 = 0.75;
const NEAR_SHARE: f64 = 0.1;
/// The share of the time that an unproved search leaves to spreading several orderings apart.
const DIVERSE_SHARE: f64 = 0.25;
/// Listing the backward arcs takes about so many seconds for each arc, and printing them all with
/// their cycles so many. At most this share of the time is left for it.
const LISTING_SECONDS_PER_ARC: f64 = 1e-7;
const PRINTING_SECONDS_PER_ARC: f64 = 4e-7;
const MOST_LISTING_SHARE: f64 = 0.3;

/// Is called ten times a second on the caller's thread, and can end the work early.
pub type Watch<'a> = &'a mut dyn FnMut(&Monitor) -> ControlFlow<()>;

/// One search on one instance. Its clock starts when it is made.
pub struct ActiveSearch<'a> {
    search: &'a Search,
    /// The instance as the user has it.
    whole: &'a Instance,
    constrained: Constrained<'a>,
    certificate: Option<CertificateFile>,
    state: Option<Folder>,
    face: OnceLock<Option<OptimalFace>>,
    budget: Budget,
    monitor: Monitor,
    stop: Arc<AtomicBool>,
    warnings: Vec<String>,
}

fn check_size(ordering: &Ordering, instance: &Instance) -> Result<(), InstanceError> {
    match ordering.items().len() {
        found if found == instance.n() => Ok(()),
        found => Err(InstanceError::OrderingSize { expected: instance.n(), found }),
    }
}

/// Refuses an item that is not among `n`, or is listed twice.
fn check_items(items: &[usize], n: usize) -> Result<(), SolveError> {
    let mut seen = vec![false; n];
    for &item in items {
        if std::mem::replace(seen.get_mut(item).ok_or(InstanceError::NoSuchItem { item, n })?, true)
        {
            return Err(SolveError::Repeated(item));
        }
    }
    Ok(())
}

impl<'a> ActiveSearch<'a> {
    /// Refuses at once what could not be answered.
    pub fn new(instance: &'a Instance, search: &'a Search) -> Result<Self, SolveError> {
        search.validate()?;
        let stop = Arc::new(AtomicBool::new(false));
        let stopped = stop.clone();
        let budget = search.budget().with_halt(move || stopped.load(Relaxed));
        search.start.iter().try_for_each(|start| check_size(start, instance))?;
        match &search.near {
            Near::Ordering(target) => check_size(target, instance)?,
            Near::Partial(items) => check_items(items, instance.n())?,
            Near::Default | Near::Input => {}
        }
        let constrained = Constrained::new(instance, search)?;
        if search.bootstrap.is_some() && constrained.original().units().is_none() {
            return Err(SolveError::NoUnits);
        }
        let open = |path| Folder::open(path, constrained.enforced(), search.shard);
        let state = search.state.as_deref().map(open).transpose().map_err(SolveError::State)?;
        let open = |path| CertificateFile::open(path, search.certificate_limit, &constrained);
        let certificate = search.certificate.as_deref().map(open).transpose()?;
        let on_data = [
            warnings::on_groups(instance.plain()).filter(|_| instance.prior().is_none()),
            warnings::on_unmet_pairs(instance),
        ];
        let mut warnings: Vec<String> =
            on_data.into_iter().flatten().chain(constrained.warnings()).collect();
        let broken =
            search.start.as_ref().map(|start| constrained.constraints.broken_by(start.as_slice()));
        warnings.extend(broken.filter(|broken| !broken.is_empty()).map(|broken| {
            format!(
                "the start is changed first, since it breaks {}",
                warnings::broken_constraints(instance, &broken)
            )
        }));
        let monitor = Monitor::new(constrained.original(), &budget);
        Ok(Self {
            search,
            whole: instance,
            constrained,
            certificate,
            state,
            face: OnceLock::new(),
            budget,
            monitor,
            stop,
            warnings,
        })
    }

    /// The instance that the answer is about: the user's, less a baseline, and rounded if the constraints need the room.
    pub fn instance(&self) -> &Instance {
        self.constrained.original()
    }

    /// The same, unless it is the user's own.
    pub fn into_changed_instance(self) -> Option<Instance> {
        self.constrained.into_changed()
    }

    /// What is known before the search. An answer's warnings begin with these.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What is left of the time for a step that gives little if it is cut short.
    pub fn with_grace(&self) -> Budget {
        self.budget.anew(self.budget.remaining().max(GRACE_SECONDS))
    }

    fn watched<T: Send>(&self, watch: Watch, work: impl FnOnce() -> T + Send) -> T {
        watched(work, || {
            if !self.stop.load(Relaxed) && watch(&self.monitor).is_break() {
                self.stop.store(true, Relaxed);
            }
        })
    }

    /// Runs the solver. If `preferred` is as good as what that finds, it is the answer.
    fn run(&self, start: Option<&Ordering>, preferred: &[Vertex], budget: &Budget) -> Solution {
        let instance = self.instance();
        let settings = Settings {
            start: start.map(Ordering::as_slice),
            certificate: self.certificate.as_ref().map(|file| &file.certificate),
            state: self.state.as_ref(),
            ..Settings::new(Emphasis::Ordering)
        };
        let run = self.monitor.run(instance, |observer| {
            let mut outcome = self.constrained.solve(settings, self.search.seed, budget, observer);
            if let Some(order) = &mut outcome.order
                && instance.evaluate(preferred) >= instance.evaluate(order)
                && self.constrained.constraints.broken_by(preferred).is_empty()
            {
                order.copy_from_slice(preferred);
            }
            outcome
        });
        let mut solution = Solution::new(instance, run);
        solution.warnings.clone_from(&self.warnings);
        solution.errors.extend(self.state.as_ref().and_then(Folder::failure));
        solution
    }

    fn standings(&self) -> Option<Vec<Standing>> {
        let instance = self.instance();
        let is_wanted = self.search.standings || instance.is_ranking();
        (is_wanted && arcs_fit(instance.plain(), &self.budget))
            .then(|| standings::standings(instance, &self.with_grace()))
    }

    /// The ordering that settles ties, and how hard to try for it.
    fn target(&self, standings: Option<&[Standing]>) -> (Target, Effort) {
        let instance = self.instance();
        let own = || Vec::from_iter(0..instance.n() as Vertex);
        let (items, effort) = match (&self.search.near, standings.filter(|_| instance.is_ranking()))
        {
            (Near::Ordering(target), _) => (target.as_slice().to_vec(), Effort::ASKED),
            (Near::Partial(items), _) => {
                (items.iter().map(|&item| item as Vertex).collect(), Effort::ASKED)
            }
            (Near::Input, _) => (own(), Effort::ASKED),
            (Near::Default, Some(standings)) => {
                let rating = |item: usize| standings[item].rating.unwrap_or_default();
                (standings::by_rating(standings::by_label(instance), rating), Effort::RANKING)
            }
            (Near::Default, None) => (own(), Effort::unasked(instance.n())),
        };
        (Target::new(items, instance.n()), effort)
    }

    /// Moves the answer's ordering toward the `target`, at no loss.
    fn settle(&self, solution: &mut Solution, target: &Target, effort: Effort) {
        Self::guarded(solution, "the nearest ordering", |solution| {
            let budget = match self.search.bootstrap {
                Some(_) => self.budget.time_share(NEAR_SHARE),
                None => self.budget.clone(),
            };
            Ties::new(&self.constrained, &self.face, &budget).settle(solution, target, effort);
            solution.moves =
                (self.search.near != Near::Default).then(|| target.moves(solution.order()));
        });
    }

    /// Values the ordering on the data alone, if the instance has a prior.
    fn value_plainly(&self, solution: &mut Solution) {
        let plain =
            self.instance().prior().filter(|_| solution.has_order()).map(|prior| &prior.plain);
        solution.plain_value =
            plain.map(|plain| plain.in_user_units(plain.evaluate(solution.order())));
    }

    /// Does a `step` that comes after the search. If it crashes, the ordering stays.
    fn guarded(solution: &mut Solution, what: &str, step: impl FnOnce(&mut Solution)) {
        let ordering = solution.ordering.clone();
        if solution.has_order() && catch_unwind(AssertUnwindSafe(|| step(solution))).is_err() {
            solution.ordering = ordering;
            solution.warnings.push(format!("the search for {what} crashed; the ordering stands"));
        }
    }

    /// About what it takes to list the backward arcs and to print them, if that is asked.
    fn listing_seconds(&self) -> f64 {
        let arcs = self.search.listed_cycles().and(self.instance().listed()).unwrap_or(0);
        let are_printed = self.search.listed_cycles() >= Some(arcs);
        arcs as f64 * if are_printed { PRINTING_SECONDS_PER_ARC } else { LISTING_SECONDS_PER_ARC }
    }

    /// The best ordering, as the user will get it.
    pub fn solve(&self, watch: Watch) -> Solution {
        self.watched(watch, || {
            let standings = self.standings();
            let (target, effort) = self.target(standings.as_deref());
            // The solver plans by its own clock, which the ratings must not have run.
            let mut budget = self.budget.time_share(1.0);
            let spared = match self.search {
                Search { bootstrap: Some(_), .. } => BOOTSTRAP_SHARE,
                Search { diverse: Some(_), .. } => DIVERSE_SHARE,
                Search { near: Near::Default, .. } => 0.0,
                _ => NEAR_SHARE,
            };
            if budget.is_timed() {
                let listing = self.listing_seconds().min(MOST_LISTING_SHARE * budget.remaining());
                budget.shorten(listing.max(spared * budget.remaining()));
            }
            let preferred = target.completed(&Vec::from_iter(0..self.instance().n() as Vertex));
            let mut solution = self.run(self.search.start.as_ref(), &preferred, &budget);
            solution.standings = standings;
            self.settle(&mut solution, &target, effort);
            if let Some(standings) = solution.standings.as_ref().filter(|_| solution.has_order())
                && self.instance().units().is_some()
                && self.instance().prior().is_none()
                && self.constrained.constraints.is_empty()
            {
                let warning = disagreement::warning(self.instance(), solution.order(), standings);
                solution.warnings.extend(warning);
            }
            self.value_plainly(&mut solution);
            solution
        })
    }

    /// Finds out whether `ordering` is optimal. The answer's own ordering is the best one found.
    pub fn check(&self, ordering: &Ordering, watch: Watch) -> Result<Checked, SolveError> {
        let instance = self.instance();
        check_size(ordering, instance)?;
        let order = ordering.as_slice();
        let value = instance.in_user_units(instance.evaluate(order));
        let broken = self.constrained.constraints.broken_by(order);
        let is_refuted_by = |best| !broken.is_empty() || best > Some(value);
        let mut is_settled = false;
        let mut watch = |monitor: &Monitor| {
            is_settled = is_refuted_by(monitor.value()) && monitor.seconds() > CHECK_SECONDS;
            if is_settled { ControlFlow::Break(()) } else { watch(monitor) }
        };
        let is_better =
            |start: &&Ordering| instance.evaluate(start.as_slice()) > instance.evaluate(order);
        let start = self.search.start.as_ref().filter(is_better).unwrap_or(ordering);
        let mut budget = self.budget.clone();
        if self.search.bootstrap.is_some() && budget.is_timed() {
            budget.shorten(BOOTSTRAP_SHARE * budget.remaining());
        }
        let mut solution = self.watched(&mut watch, || {
            let mut solution = self.run(Some(start), order, &budget);
            if self.search.near != Near::Default {
                let (target, effort) = self.target(None);
                self.settle(&mut solution, &target, effort);
            }
            solution.standings = self.search.standings.then(|| self.standings()).flatten();
            self.value_plainly(&mut solution);
            solution
        });
        if is_settled {
            self.stop.store(false, Relaxed);
            solution.run.ending = Ending::Completed;
        }
        let verdict = if is_refuted_by(solution.run.value) {
            Verdict::NotOptimal
        } else if solution.run.bound == Some(value) {
            Verdict::Optimal
        } else {
            Verdict::Undecided
        };
        Ok(Checked { verdict, value, broken, best: solution })
    }
}
