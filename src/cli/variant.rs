//! `--variant 'NAME=METHOD FLAGS'` and `--external 'NAME=COMMAND'`: methods under the user's names.

use super::args;
use super::method_flags::MethodFlags;
use crate::experiment::design::{OwnSolver, Variant};
use crate::experiment::methods::{GIVEN, Method};
use clap::Parser;
use clap::error::{ContextKind, ErrorKind};
use std::path::PathBuf;

/// What a variant can set. All else is as for the other methods.
#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true, args_override_self = true)]
struct Flags {
    #[arg(value_parser = builtin)]
    method: Method,
    #[arg(long, value_parser = args::positive_seconds)]
    time: Option<f64>,
    #[arg(long)]
    generations: Option<u64>,
    #[arg(long, value_parser = args::count(1024))]
    threads: Option<usize>,
    #[arg(long)]
    start: Option<PathBuf>,
    #[command(flatten)]
    tuning: MethodFlags,
}

fn builtin(name: &str) -> Result<Method, String> {
    let names = || Vec::from_iter(Method::all().map(|method| method.name())).join(", ");
    Method::named(name).ok_or_else(|| format!("expected one of {}", names()))
}

/// The name and the words of `NAME=WORDS`, whose `form` is for messages.
fn named(text: &str, form: &str) -> Result<(String, Vec<String>), String> {
    let (name, rest) = text.split_once('=').ok_or(format!("expected {form}"))?;
    let words = shell_words::split(rest).map_err(|error| format!("the command has a {error}"))?;
    match name.trim() {
        name if name.is_empty() || name.contains(',') || words.is_empty() => {
            Err(format!("expected {form}, with no comma in the name"))
        }
        name if Method::named(name).is_some() || name == GIVEN => {
            Err(format!("{name} is the name of a built-in method"))
        }
        name => Ok((name.into(), words)),
    }
}

pub fn own_solver(text: &str) -> Result<OwnSolver, String> {
    named(text, "NAME=COMMAND").map(|(name, command)| OwnSolver { name, command })
}

pub fn variant(text: &str) -> Result<Variant, String> {
    let (name, words) = named(text, "NAME=METHOD FLAGS")?;
    let explain = |error: clap::Error| match (error.kind(), error.get(ContextKind::InvalidArg)) {
        (ErrorKind::UnknownArgument, Some(flag)) => {
            format!(
                "a variant cannot set {flag}; it takes --time, --generations, --threads, --start and its method's parameters"
            )
        }
        _ => error
            .to_string()
            .split("\n\n")
            .next()
            .unwrap_or_default()
            .trim_start_matches("error: ")
            .into(),
    };
    let Flags { method, time, generations, threads, start, tuning } =
        Flags::try_parse_from(words).map_err(explain)?;
    Ok(Variant { name, method, time, generations, threads, start, tuning: tuning.0 })
}
