//! Speed of the kernels, each beside its baseline in the same run:
//! `cargo bench`.

use lop_core::internal::generate::{Kind, Recipe};
use lop_core::internal::simd::Simd;
use lop_core::internal::swap::{self, Improvement};
use lop_core::internal::{Budget, Individual, Matrix, Random, Silent, memetic, plus};
use std::io::Write;
use std::time::Instant;

/// The machine's noise only ever slows a run, so the best of some tries is reported.
const TRIES: usize = 3;
/// One thread and two take turns this often, so that both meet the same noise.
const TURNS: usize = 9;

fn instance(kind: Kind, n: usize) -> Matrix {
    Recipe::new(kind, n, 1).generate().expect("a size within the limit")
}

/// Units of work per second, where `work` returns how many it did.
fn rate_once(work: impl FnOnce() -> u64) -> f64 {
    let start = Instant::now();
    work() as f64 / start.elapsed().as_secs_f64()
}

fn rate(mut work: impl FnMut() -> u64) -> f64 {
    (0..TRIES).map(|_| rate_once(&mut work)).fold(0.0, f64::max)
}

fn swap_steps() {
    let instance = instance(Kind::Uniform, 500);
    let start = Individual { value: 0, order: Random::new(1, 0).permutation(500) };
    let study = rate(|| {
        let mut member = start.clone();
        (0..10).filter(|_| swap::study_step(&instance, &mut member, Improvement::Best)).count()
            as u64
    });
    println!("One best-improvement step at n = 500\n  O(n) pricing {:9.1} µs", 1e6 / study);
    for simd in Simd::available() {
        let mut search = swap::search(&instance, simd);
        let budget = Budget::new(None, None);
        let ours = rate(|| {
            (0..10).map(|_| search.descend(&mut start.clone(), Improvement::Best, &budget)).sum()
        });
        println!(
            "  {:12} {:9.1} µs, {:.0} times as fast",
            format!("{:?}", simd.level()),
            1e6 / ours,
            ours / study
        );
    }
}

fn threads() {
    let instance = instance(Kind::Uniform, 500);
    let budget = |generations, threads| Budget::new(None, Some(generations)).with_threads(threads);
    let study = |threads| {
        memetic::solve(&instance, &memetic::Settings::TUNED, None, 1, &budget(8, threads), &Silent)
    };
    let best = |threads| {
        lop_core::internal::dense::solve(&instance, None, 1, &budget(300, threads), &Silent)
    };
    println!("The same children at n = 500, medians of {TURNS} turns");
    for (name, run) in
        [("memetic", &study as &(dyn Fn(usize) -> _ + Sync)), ("memetic-plus", &best)]
    {
        let children = |threads| run(threads).work.children.unwrap_or(0);
        // Two separate runs at once show what two cores of this machine can give.
        let apart = || {
            std::thread::scope(|scope| {
                let other = scope.spawn(|| children(1));
                children(1) + other.join().unwrap_or(0)
            })
        };
        let turn = |_| {
            let one = rate_once(|| children(1));
            [one, rate_once(|| children(2)) / one, rate_once(apart) / one]
        };
        let turns: Vec<[f64; 3]> = (0..TURNS).map(turn).collect();
        let [one, two, ceiling] = [0, 1, 2].map(|column| {
            let mut figures: Vec<f64> = turns.iter().map(|turn| turn[column]).collect();
            figures.sort_by(f64::total_cmp);
            figures[TURNS / 2]
        });
        println!(
            "  {name:12} {one:6.0} a second on one thread, {two:.2} times that on two; two separate runs {ceiling:.2}"
        );
    }
}

fn levels() {
    println!("Children of memetic-plus per second at n = 500");
    let wide = Recipe { max_weight: 1_000_000_000, ..Recipe::new(Kind::Uniform, 500, 1) }
        .generate()
        .expect("weights within the limit");
    for (lanes, instance) in
        [(16, instance(Kind::Uniform, 500)), (32, instance(Kind::Economy, 500)), (64, wide)]
    {
        let of = |simd: Simd| {
            let run = || {
                lop_core::internal::dense::solve(
                    &instance,
                    None,
                    1,
                    &Budget::new(None, Some(200)).with_simd(simd),
                    &Silent,
                )
                .work
                .children
                .unwrap_or(0)
            };
            format!("{:?} {:.0}", simd.level(), rate(run))
        };
        println!(
            "  {lanes}-bit lanes: {}",
            Simd::available().into_iter().map(of).collect::<Vec<_>>().join(", ")
        );
    }
}

fn threads_on_a_graph() {
    let recipe = Recipe { arcs: 200_000, ..Recipe::new(Kind::Network, 20_000, 1) };
    let graph = recipe.generate_graph().expect("a size within the limit");
    let seconds = |threads| {
        let budget = || Budget::new(None, Some(12)).with_threads(threads);
        1.0 / rate(|| u64::from(plus::solve(&graph, None, 1, &budget(), &Silent).order.is_some()))
    };
    let one = seconds(1);
    let two = seconds(2);
    println!(
        "The same generations on a graph: {one:.2} s on one thread, {:.2} times as fast on two",
        one / two
    );
}

fn loading() -> std::io::Result<()> {
    println!("Reading a LOLIB file");
    for n in [1000, 3162, 10_000] {
        let mut file = tempfile::NamedTempFile::new()?;
        let mut random = Random::new(1, 0);
        let row: String = (0..n).map(|_| format!("{} ", random.below(100))).collect();
        writeln!(file, "{n}")?;
        (0..n).try_for_each(|_| writeln!(file, "{row}"))?;
        let files = rate(|| u64::from(lop_compare::read(file.path()).is_ok()));
        println!(
            "  n = {n:5}: {:6.0} ms, {:.1} ns a weight",
            1e3 / files,
            1e9 / files / (n * n) as f64
        );
    }
    Ok(())
}

fn main() -> std::io::Result<()> {
    swap_steps();
    threads();
    threads_on_a_graph();
    levels();
    loading()
}
