//! No method gains by failing, by finding less or by having more time.

use super::ranking::Ranking;
use super::results::Results;
use super::significance::{Test, seed_tests, tests};
use crate::experiment::external::External;
use crate::experiment::instance::PlannedInstance;
use crate::experiment::record::{FORMAT_VERSION, Origin, Purpose, Record};
use crate::experiment::settings::{Settings, Solver};
use lop_core::internal::simd::Simd;
use lop_core::internal::{Ending, Random, RunResult, Status};
use lop_core::{Decimal, Instance};

const METHODS: [&str; 3] = ["own", "rival", "third"];
const BEST: i64 = 100_000;

/// Random runs of three methods, of which `own` tends to be the best.
fn study(random: &mut Random, origin: &Origin) -> Vec<Record> {
    let seeds = random.between(1, 3) as u64;
    let spreads = METHODS.map(|method| random.between(1, if method == "own" { 400 } else { 2000 }));
    let failing = METHODS.map(|_| random.below(3) as f64 / 10.0);
    let mut records = Vec::new();
    for number in 0..random.between(6, 16) {
        let instance = Instance::new(2, vec![0, BEST, number as i64, 0]).unwrap();
        let mut profile = PlannedInstance::new(&number.to_string(), "", instance.into()).profile;
        profile.user_reference = Some(BEST.into());
        for (at, method) in METHODS.into_iter().enumerate() {
            for seed in 0..seeds {
                let mut run = RunResult::failed("it crashed");
                if !random.chance(failing[at]) {
                    let value = Some((BEST - random.below(spreads[at]) as i64).into());
                    run = RunResult {
                        status: Status::Feasible,
                        ending: Ending::Completed,
                        value,
                        ..run
                    };
                }
                records.push(Record {
                    format_version: FORMAT_VERSION,
                    instance: profile.clone(),
                    method: method.into(),
                    seed: Some(seed),
                    settings: Settings {
                        solver: Solver::External(External {
                            command: Vec::new(),
                            grace: 0.0,
                            digest: None,
                            sources: None,
                        }),
                        time: Some(1.0),
                        time_per_item: None,
                        generations: None,
                        threads: 1,
                        stop_at_optimum: false,
                        start: None,
                        redone: None,
                    },
                    purpose: Purpose::Comparison,
                    run,
                    origin: origin.clone(),
                });
            }
        }
    }
    records
}

/// All that a report says in favour of `own`, as figures of which more is better.
fn merits(records: &[Record]) -> Vec<f64> {
    let mut results = Results::new([], records);
    let ranking = Ranking::of(&results).unwrap();
    let mut merits = vec![-ranking.means().find(|(label, _)| *label == "own").unwrap().1];
    for test in tests(&results).iter().filter(|test| test.first == "own") {
        let is_better = test.is_decisive() && test.leader() == "own";
        merits.extend([test.wins as f64, -(test.losses as f64), f64::from(u8::from(is_better))]);
    }
    results.set_control("rival").unwrap();
    for row in 0..results.entries.len() {
        merits.push(f64::from(u8::from(seed_tests(&results, row)[0].better)));
    }
    merits
}

#[test]
fn a_run_that_fails_or_is_worse_improves_no_rank_record_or_finding() {
    let origin = Origin::here(String::new(), 1, Simd::widest());
    let mut findings_lost = 0;
    for seed in 0..60 {
        let mut random = Random::new(seed, 0);
        let mut records = study(&mut random, &origin);
        let own = Vec::from_iter((0..records.len()).filter(|&at| records[at].method == "own"));
        let mut before = merits(&records);
        for _ in 0..12 {
            let run = &mut records[own[random.below(own.len())]].run;
            match (run.value, random.below(4)) {
                (None, _) => continue,
                (_, 0) => *run = RunResult::failed("it crashed"),
                (Some(value), _) => {
                    run.value = Some(value - Decimal::from(random.between(1, 3000) as i64))
                }
            }
            let after = merits(&records);
            assert!(
                after.len() == before.len()
                    && after.iter().zip(&before).all(|(after, before)| after <= before),
                "seed {seed}: {before:?} became {after:?}"
            );
            findings_lost += usize::from(after[3] < before[3]);
            before = after;
        }
    }
    assert!(findings_lost >= 5, "{findings_lost}");
}

#[test]
fn more_time_for_one_side_never_earns_it_a_verdict() {
    let origin = Origin::here(String::new(), 1, Simd::widest());
    let verdicts = |records: &[Record]| {
        let results = Results::new([], records);
        let is_won = |test: &&Test| test.is_decisive() && test.leader() == "own";
        Vec::from_iter(tests(&results).iter().filter(is_won).map(|test| test.trailer().to_owned()))
    };
    let mut withheld = 0;
    for seed in 0..80 {
        let random = &mut Random::new(seed, 0);
        let mut records = study(random, &origin);
        let is_measured = random.chance(0.7);
        for Record { run, .. } in &mut records {
            run.ending = [Ending::TimeLimit, Ending::Stagnation][random.below(2)];
            run.seconds = if run.ending == Ending::TimeLimit { 1.0 } else { 0.9 };
            run.cpu_seconds = is_measured.then_some(run.seconds);
        }
        let on_equal_terms = verdicts(&records);
        // The time comes from a longer limit, from overrunning or from more processors.
        let way = random.below(if is_measured { 3 } else { 2 });
        let factor = random.between(13, 100) as f64 / 10.0;
        for Record { run, settings, .. } in records.iter_mut().filter(|own| own.method == "own") {
            run.cpu_seconds = run.cpu_seconds.map(|seconds| factor * seconds);
            run.seconds *= if way < 2 { factor } else { 1.0 };
            settings.time = Some(if way == 0 { factor } else { 1.0 });
            // It buys the best value that there is.
            (run.status, run.value) = (Status::Feasible, Some(BEST.into()));
        }
        assert_eq!(verdicts(&records), [""; 0], "seed {seed}");
        withheld += on_equal_terms.len();
    }
    assert!(withheld >= 20, "{withheld}");
}
