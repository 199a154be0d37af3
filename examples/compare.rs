//! Compares three methods on a file: `cargo run --release --example compare -- examples/economy.csv`.

use lop_compare::{Comparison, read};
use std::{env, error::Error, ops::ControlFlow, time::Duration};

fn main() -> Result<(), Box<dyn Error>> {
    let file = env::args().nth(1).unwrap_or_else(|| "examples/economy.csv".into());
    let instance = read(&file)?;
    let mut comparison = Comparison::new(Duration::from_secs(1));
    comparison.methods = ["branch-cut", "tabu", "becker"].map(String::from).into();
    let report = comparison.run([(file, instance.into())], |_| ControlFlow::Continue(()))?;
    print!("{}", report.markdown());
    Ok(())
}
