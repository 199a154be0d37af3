//! Ranks the items of a file: `cargo run --release --example rank -- examples/season.csv [input flags]`.

use lop_compare::{Reader, solve};
use std::{env, error::Error, time::Duration};

fn main() -> Result<(), Box<dyn Error>> {
    let mut words = env::args().skip(1);
    let file = words.next().unwrap_or_else(|| "examples/season.csv".into());
    let input = Reader::with_flags(words)?.read(file)?;
    eprintln!("read as {}", input.reading);
    input.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));

    let solution = solve(&input.instance, Duration::from_secs(10));
    for (place, item) in (1..).zip(solution.ordering.items()) {
        match input.instance.labels() {
            Some(labels) => println!("{place}. {}", labels[item]),
            None => println!("{place}. item {}", item + 1),
        }
    }
    println!("value {}, proved optimal: {}", solution.value, solution.is_optimal());
    Ok(())
}
