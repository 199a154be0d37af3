//! `lop-compare inspect FILE`.

use super::args::Printing;
use super::input_flags::InputFlags;
use super::{Exit, console, load};
use crate::experiment::load::Notice;
use crate::experiment::subject::Subject;
use crate::input;
use crate::report::{self, Inspection};
use anyhow::Result;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare inspect season.csv\n  lop-compare inspect tables.xlsx --sheet 2018 --range C6:DC110"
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
    let reading = input::read(&args.file, &args.input.options())?;
    let subject = Subject::alone(&args.file, &reading);
    subject.warning.iter().for_each(console::warn);
    report::firmness::groups_warning(&reading.instance).iter().for_each(console::warn);
    if args.printing.format.is_for_programs() {
        load::tell(Notice::Read { file: &args.file, reading: &reading });
    }
    let inspection = Inspection { profile: &subject.profile, reading: &reading };
    console::print(|out| report::render_inspection(&inspection, args.printing.format, out))
        .map(|()| Exit::Done)
}
