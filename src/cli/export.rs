//! `lop-compare export FILE`.

use super::choices::one_of;
use super::input_flags::InputFlags;
use super::{Exit, console, load};
use crate::ilp::{self, ModelFormat};
use crate::output::{Inputs, Output};
use crate::process::machine::show_bytes;
use anyhow::{Result, bail};
use lop_core::internal::MAX_ITEMS;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare export economy.csv > model.lp\n  lop-compare export economy.csv --output model.mps"
)]
pub struct Args {
    /// The instance; - is standard input
    file: PathBuf,
    /// The model's format [default: by the output's extension, or lp]
    #[arg(long, value_name = "F", ignore_case = true, value_parser = one_of::<ModelFormat>())]
    format: Option<ModelFormat>,
    /// The file to write; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    input: InputFlags,
}

pub fn run(args: &Args) -> Result<Exit> {
    let instance = load::one(&args.file, args.input.options())?.instance;
    if instance.n() > MAX_ITEMS {
        bail!(
            "{}: the integer program is written for at most {MAX_ITEMS} items",
            args.file.display()
        );
    }
    let named_mps =
        args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mps"));
    let format = args.format.unwrap_or(if named_mps { ModelFormat::Mps } else { ModelFormat::Lp });
    let rows = ilp::row_count(instance.n());
    if rows > 10_000_000 {
        let bytes = rows * if format == ModelFormat::Lp { 50 } else { 130 };
        console::warn(format_args!(
            "the model has {rows} rows, and takes about {}",
            show_bytes(bytes)
        ));
    }
    Output::claim(&args.output, &Inputs { files: vec![args.file.clone()], state: None })?
        .write(|out| ilp::export(&instance, format, out))?;
    Ok(Exit::Done)
}
