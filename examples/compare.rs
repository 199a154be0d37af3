//! Compares three methods on a file: `cargo run --release --example compare -- examples/economy.csv`.

use lop_compare::{Comparison, Method, read};
use std::{env, error::Error, time::Duration};

fn main() -> Result<(), Box<dyn Error>> {
    let file = env::args().nth(1).unwrap_or_else(|| "examples/economy.csv".into());
    let instance = read(&file)?;
    let methods = [Method::BranchCut, Method::Tabu(Default::default()), Method::Becker];
    let comparison = Comparison::new(Duration::from_secs(1)).with_methods(methods);
    for run in comparison.run_all([(file, instance)])?.runs() {
        let value = run.value.map_or("no ordering".into(), |value| value.to_string());
        println!("{}: {value} ({}) in {:.3} s", run.method, run.status, run.seconds);
    }
    Ok(())
}
