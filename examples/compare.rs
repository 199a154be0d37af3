//! Compares three methods on a file: `cargo run --release --example compare -- examples/economy.csv`.

use lop_compare::{Contest, read};
use std::{env, error::Error, ops::ControlFlow, time::Duration};

fn main() -> Result<(), Box<dyn Error>> {
    let file = env::args().nth(1).unwrap_or_else(|| "examples/economy.csv".into());
    let instance = read(&file)?;
    let mut contest = Contest::new(Duration::from_secs(1));
    contest.methods = ["branch-cut", "tabu", "becker"].map(String::from).into();
    let report = contest.run([(file, instance.into())], |_| ControlFlow::Continue(()))?;
    print!("{}", report.markdown());
    Ok(())
}
