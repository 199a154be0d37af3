//! `lop-compare verify FILE PROOF`.

use super::args::Printing;
use super::input_flags::InputFlags;
use super::{Exit, console, constraints, load};
use crate::experiment::record::FORMAT_VERSION;
use crate::output;
use crate::report::Format;
use anyhow::Result;
use lop_core::internal::{Status, Verification, verify_file};
use lop_core::{Decimal, Search};
use serde::Serialize;
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if the certificate is altered, truncated or for another matrix or other constraints.\n\nExample:\n  lop-compare solve economy.csv --certificate proof.txt\n  lop-compare verify economy.csv proof.txt"
)]
pub struct Args {
    /// The instance
    file: PathBuf,
    /// The certificate
    proof: PathBuf,
    #[command(flatten)]
    printing: Printing,
    #[command(flatten)]
    constraints: constraints::Args,
    #[command(flatten)]
    input: InputFlags,
}

#[derive(Serialize)]
struct Validity {
    format_version: u32,
    status: Status,
    value: Decimal,
    bound: Decimal,
    backward: Option<Decimal>,
    backward_bound: Option<Decimal>,
    order: Vec<usize>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let reading = load::one(&args.file, &args.constraints.added_to(args.input.options()))?;
    let mut search = Search::new(Duration::MAX);
    search.before = args.constraints.pairs(&reading)?;
    let Verification { verified, total_weight, warnings } =
        verify_file(&reading.instance, &search, &args.proof)?;
    warnings.iter().for_each(console::warn);
    let value = verified.value;
    let bound = verified.bound;
    let status = if value == bound { Status::Optimal } else { Status::Feasible };
    let [backward, backward_bound] =
        [value, bound].map(|forward| total_weight.checked_sub(forward));
    let [least, weight] = [backward_bound, backward]
        .map(|figure| figure.map(|figure| figure.to_string()).unwrap_or_default());
    let validity = Validity {
        format_version: FORMAT_VERSION,
        status,
        value,
        bound,
        backward,
        backward_bound,
        order: verified.ordering.items().map(|item| item + 1).collect(),
    };
    output::print(|out| match (args.printing.format, status) {
        (Format::Json, _) => writeln!(out, "{}", serde_json::to_string(&validity)?),
        (Format::Csv, _) => writeln!(
            out,
            "status,value,bound,backward,backward_bound\n{status},{value},{bound},{weight},{least}"
        ),
        (_, Status::Optimal) => {
            writeln!(
                out,
                "The certificate is valid: its ordering is optimal, with value {value}. Its backward weight is {weight}."
            )
        }
        _ => writeln!(
            out,
            "The certificate is valid as a bound: no ordering is worth more than {bound}. Its own ordering is worth {value}. Its backward weight is {weight}, and none has less than {least}."
        ),
    })?;
    Ok(Exit::Done)
}
