//! `lop-compare inspect FILE`.

use super::args::Printing;
use super::input_flags::InputFlags;
use super::{Exit, console, load};
use crate::experiment::instance::PlannedInstance;
use crate::experiment::load::Notice;
use crate::output;
use crate::report::{self, Format, Inspection};
use anyhow::Result;
use lop_core::internal::groups_warning;
use lop_formats::internal as input;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare inspect season.csv\n  lop-compare inspect economy.csv --range A2:G8"
)]
pub struct Args {
    /// The instance; - is standard input
    file: PathBuf,
    #[command(flatten)]
    printing: Printing,
    /// Nothing is saved. The flag is taken so that scripts can pass it to all commands.
    #[arg(long, hide = true)]
    no_save: bool,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let reading = match args.printing.format {
        Format::Json => input::read(&args.file, args.input.options())
            .inspect_err(|refusal| _ = output::print(|out| report::render_refusal(refusal, out))),
        _ => load::asking(&args.file, args.input.options()),
    }?;
    let mut planned = PlannedInstance::alone(&args.file, &reading);
    if args.printing.format == Format::Json {
        planned.identify(&reading.instance);
    }
    planned.warning.iter().for_each(console::warn);
    groups_warning(&reading.instance).iter().for_each(console::warn);
    if args.printing.format.is_for_programs() {
        load::tell(Notice::Read { file: &args.file, reading: &reading });
    }
    let inspection = Inspection { profile: &planned.profile, reading: &reading };
    output::print(|out| report::render_inspection(&inspection, args.printing.format, out))?;
    Ok(Exit::Done)
}
