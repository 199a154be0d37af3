//! `lop-compare generate`.

use super::choices::one_of;
use super::{Exit, args};
use crate::output::{Inputs, Output};
use anyhow::Result;
use lop_core::internal::generate::{Kind, Recipe};
use lop_core::internal::{DEFAULT_SEED, MAX_ARCS, MAX_ITEMS, MAX_VERTICES};
use lop_formats::internal::{lolib, sized};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare generate --kind economy --n 60 --seed 7 --output economy-60\n  lop-compare generate --kind network --n 100000 --arcs 4000000 --max-weight 1000 --output brain"
)]
pub struct Args {
    /// The family
    #[arg(long, default_value = "uniform", value_parser = one_of::<Kind>())]
    kind: Kind,
    /// The number of items
    #[arg(short, long, default_value_t = 50, value_parser = args::count(MAX_VERTICES as u64))]
    n: usize,
    /// The arcs of a graph or a network [default: 5 for each item]
    #[arg(long, value_name = "M", value_parser = args::count(MAX_ARCS as u64))]
    arcs: Option<usize>,
    /// The same seed gives the same matrix on any machine
    #[arg(long, default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// The largest weight, or a ranking's votes on each pair [default: 100; economy 100000; ranking 9; graph and network 1]
    #[arg(long, value_name = "W", value_parser = clap::value_parser!(u32).range(1..=1_000_000_000))]
    max_weight: Option<u32>,
    /// The share of non-zero weights [default: sparse 0.15; economy 0.6]
    #[arg(long, value_name = "SHARE", value_parser = args::rate)]
    density: Option<f64>,
    /// The share of a ranking's votes, or of a network's arcs, whose direction is random [default: 0.7]
    #[arg(long, value_name = "SHARE", value_parser = args::rate)]
    noise: Option<f64>,
    /// The file to write; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,
}

/// Each vote is drawn by itself.
const MOST_VOTES: u32 = 10_000;

pub fn run(args: &Args) -> Result<Exit> {
    let usual = Recipe::new(args.kind, args.n, args.seed);
    let recipe = Recipe {
        max_weight: args.max_weight.unwrap_or(usual.max_weight),
        density: args.density.unwrap_or(usual.density),
        noise: args.noise.unwrap_or(usual.noise),
        arcs: args.arcs.unwrap_or(usual.arcs),
        ..usual
    };
    if recipe.kind == Kind::Ranking && recipe.max_weight > MOST_VOTES {
        return Err(super::usage(format!(
            "a ranking has at most {MOST_VOTES} votes on each pair; lower --max-weight"
        )));
    }
    if recipe.kind.is_graph() {
        let output = Output::claim(&args.output, &Inputs::default())?;
        let instance = recipe.generate_graph()?;
        output.write(|out| sized::write(&instance, out))?;
        return Ok(Exit::Done);
    }
    if args.n > MAX_ITEMS || args.arcs.is_some() {
        return Err(super::usage(format!(
            "a matrix takes an --n of at most {MAX_ITEMS} and no --arcs; give --kind graph or --kind network"
        )));
    }
    let output = Output::claim(&args.output, &Inputs::default())?;
    let instance = recipe.generate()?;
    output.write(|out| lolib::write(&instance, out))?;
    Ok(Exit::Done)
}
