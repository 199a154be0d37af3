//! `lop-compare verify FILE PROOF`.

use super::args::Printing;
use super::input_flags::InputFlags;
use super::{Exit, console, constraints, load};
use crate::exact::certificate::verify;
use crate::experiment::inquiry::Inquiry;
use crate::experiment::record::{FORMAT_VERSION, Status};
use crate::problem::Decimal;
use crate::report::{Format, firmness};
use anyhow::{Context, Result, ensure};
use serde::Serialize;
use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Exits with 1 if the certificate is altered, truncated or for another matrix or other constraints.\n\nExample:\n  lop-compare solve matrix.csv --certificate proof.txt\n  lop-compare verify matrix.csv proof.txt"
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
struct Finding {
    format_version: u32,
    status: Status,
    value: Decimal,
    bound: Decimal,
    backward: Option<Decimal>,
    backward_bound: Option<Decimal>,
    order: Vec<usize>,
}

pub fn run(args: &Args) -> Result<Exit> {
    let mut reading = load::one(&args.file, args.input.options())?;
    let constraints = args.constraints.on(&mut reading)?;
    let instance = &*reading.instance;
    let inquiry = Inquiry::new(instance, &constraints)?;
    let file = File::open(&args.proof)
        .with_context(|| format!("{}: cannot be opened", args.proof.display()))?;
    let verified = verify(inquiry.posed(), BufReader::new(file))
        .with_context(|| args.proof.display().to_string())?;
    let order = verified.ordering.as_slice();
    let broken = constraints.broken_by(order);
    ensure!(
        broken.is_empty(),
        "{}: its ordering breaks {}",
        args.proof.display(),
        firmness::broken_constraints(instance, &broken)
    );
    let value = instance.in_user_units(instance.evaluate(order));
    let bound = inquiry.users_bound(verified.bound);
    let status = if value == bound { Status::Optimal } else { Status::Feasible };
    let [backward, backward_bound] =
        [value, bound].map(|forward| instance.total_weight().less(forward));
    let [least, weight] = [backward_bound, backward]
        .map(|figure| figure.map(|figure| figure.to_string()).unwrap_or_default());
    let finding = Finding {
        format_version: FORMAT_VERSION,
        status,
        value,
        bound,
        backward,
        backward_bound,
        order: verified.ordering.items().map(|item| item + 1).collect(),
    };
    console::print(|out| match (args.printing.format, status) {
        (Format::Json, _) => writeln!(out, "{}", serde_json::to_string(&finding)?),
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
