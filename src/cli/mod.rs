//! The command line: arguments, progress and exit status, with one file for each command.

mod args;
mod check;
mod checkpoint;
mod choices;
mod compare;
mod console;
mod constraints;
mod export;
mod generate;
mod help;
mod input_flags;
mod inspect;
mod interrupt;
mod load;
mod method_flags;
mod progress;
mod questions;
mod report;
mod session;
mod single;
mod slurm;
mod solve;
mod solver_log;
mod sweep;
mod variant;
mod verify;

use crate::output;
use crate::{ilp, process};
use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  lop-compare --time 1800 instances/*               compare the default methods
  lop-compare --preset paper --time 60 lolib/       the 2013 study's tables
  lop-compare --runs 30 --out study lolib/RandB     statistics; the same command resumes
  lop-compare --external 'mine=./solver {instance} {time}' instances/
  lop-compare inspect league.csv                    how a file is understood
  lop-compare solve league.csv                      the best ordering of your own data

Exit status: 0 done (a time limit is a result), 1 an input or a run failed, 2 wrong usage,
3 above --max-backward or beyond --baseline, 130 interrupted.";

/// Compares exact and heuristic solvers for the linear ordering problem: order n items so that the
/// weights pointing forward sum to the most.
#[derive(Parser)]
#[command(name = "lop-compare", version, after_help = EXAMPLES, max_term_width = 100)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true,
    args_override_self = true
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    compare: compare::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Compare methods on instances; this is also what happens without a command
    #[command(after_help = EXAMPLES)]
    Compare(Box<compare::Args>),
    /// The best ordering of one instance, with its bound and gap
    Solve(Box<solve::Args>),
    /// Show how a file is understood, and solve nothing
    Inspect(inspect::Args),
    /// Value a given ordering and say whether it is optimal
    Check(check::Args),
    /// Check a certificate written by `solve --certificate`
    Verify(verify::Args),
    /// Render saved runs again, merged across folders
    Report(report::Args),
    /// Vary one parameter of a method at a time
    Sweep(sweep::Args),
    /// Write a seeded random instance
    Generate(generate::Args),
    /// Write the integer program as LP or MPS
    Export(export::Args),
    /// Print a shell's completions
    #[command(
        after_help = "Example:\n  lop-compare completions bash > ~/.local/share/bash-completion/completions/lop-compare"
    )]
    Completions { shell: clap_complete::Shell },
}

/// What the program runs copies of itself for. Kept apart, so that completions do not offer them.
#[derive(Parser)]
enum Internal {
    #[command(name = process::GUARD_COMMAND)]
    Guard { scratch: PathBuf, memory: u64, program: OsString, arguments: Vec<OsString> },
    #[command(name = ilp::WORKER_COMMAND)]
    Worker { instance: PathBuf, seconds: f64, threads: usize },
}

/// How a command ended, short of an error that stopped it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    Failed = 1,
    /// `--max-backward` or `--baseline` does not hold.
    AboveLimit = 3,
    Interrupted = 130,
}

/// An error that exits with status 2.
fn usage(message: impl std::fmt::Display) -> anyhow::Error {
    clap::Error::raw(
        ErrorKind::ValueValidation,
        format!("{message}\n\nFor more information, try '--help'.\n"),
    )
    .into()
}

/// The commands and their flags.
fn definition() -> clap::Command {
    help::shortened(Cli::command())
}

/// Parses the arguments. Options may also come before the name of a command.
fn parse(mut words: Vec<OsString>) -> Result<Cli, clap::Error> {
    let definition = definition();
    let parsed = |words: Vec<OsString>| {
        let matches = definition.clone().try_get_matches_from(words)?;
        Cli::from_arg_matches(&matches).map_err(|error| error.format(&mut definition.clone()))
    };
    let is_command = |word: &OsString| {
        definition.find_subcommand(word).is_some() && !std::path::Path::new(word).is_file()
    };
    let takes_value = |word: &OsString| {
        let spells = |argument: &clap::Arg| {
            argument.get_long().is_some_and(|long| *word == *format!("--{long}"))
                || argument.get_short().is_some_and(|short| *word == *format!("-{short}"))
        };
        let mut arguments = definition.get_subcommands().flat_map(clap::Command::get_arguments);
        arguments.any(|argument| {
            spells(argument)
                && argument.get_action().takes_values()
                && !argument.is_require_equals_set()
        })
    };
    let is_option = |word: &&OsString| {
        word.as_encoded_bytes().starts_with(b"-") && *word != "-" && *word != "--"
    };
    let mut at = 1;
    while let Some(option) = words.get(at).filter(is_option) {
        at += 1 + usize::from(takes_value(option));
    }
    if words.get(at).is_some_and(is_command) {
        words[1..=at].rotate_right(1);
    }
    // The count of `--all` is optional, so the word after it may be the instance.
    let is_count = |word: &OsString| word.to_str().is_some_and(|word| word.parse::<u64>().is_ok());
    if let Some(at) = words.windows(2).position(|pair| pair[0] == "--all" && is_count(&pair[1])) {
        let mut joined = words.clone();
        let count = joined.remove(at + 1);
        joined[at].push("=");
        joined[at].push(count);
        return parsed(joined).or_else(|error| parsed(words).map_err(|_| error));
    }
    parsed(words)
}

fn dispatch() -> anyhow::Result<Exit> {
    let words: Vec<OsString> = std::env::args_os().collect();
    if words
        .get(1)
        .is_some_and(|word| word == process::GUARD_COMMAND || word == ilp::WORKER_COMMAND)
    {
        match Internal::try_parse_from(words)? {
            Internal::Guard { scratch, memory, program, arguments } => {
                process::guard(&process::GuardArgs { scratch, memory, program, arguments })?
            }
            Internal::Worker { instance, seconds, threads } => {
                ilp::work(&instance, seconds, threads)?
            }
        }
        return Ok(Exit::Done);
    }
    let cli = parse(words)?;
    match cli.command {
        None => compare::run(&cli.compare),
        Some(Command::Compare(args)) => compare::run(&args),
        Some(Command::Solve(args)) => solve::run(&args),
        Some(Command::Inspect(args)) => inspect::run(&args),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Verify(args)) => verify::run(&args),
        Some(Command::Report(args)) => report::run(&args),
        Some(Command::Sweep(args)) => sweep::run(&args),
        Some(Command::Generate(args)) => generate::run(&args),
        Some(Command::Export(args)) => export::run(&args),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut definition(), "lop-compare", &mut script);
            output::print(|out| out.write_all(&script))?;
            Ok(Exit::Done)
        }
    }
}

/// Runs the `lop-compare` program. It starts copies of itself, so only that binary may call it.
pub fn run_command_line() -> ExitCode {
    interrupt::survive_file_size_limit();
    match dispatch().map_err(anyhow::Error::downcast::<clap::Error>) {
        Ok(exit) => ExitCode::from(exit as u8),
        Err(Ok(usage)) => {
            _ = usage.print();
            ExitCode::from(usage.exit_code() as u8)
        }
        Err(Err(error)) => {
            error
                .downcast_ref()
                .map_or_else(|| console::error(format!("{error:#}")), console::refusal);
            ExitCode::from(Exit::Failed as u8)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_may_precede_a_command_and_a_value_is_no_command() {
        definition().debug_assert();
        let parsed = |line: &str| parse(line.split(' ').map(Into::into).collect()).unwrap().command;
        assert!(matches!(
            parsed("lop-compare --time 3 --no-save solve a.csv"),
            Some(Command::Solve(_))
        ));
        for line in ["lop-compare -v solve a.csv", "lop-compare -o check --all solve a.csv"] {
            assert!(matches!(parsed(line), Some(Command::Solve(_))), "{line}");
        }
        assert!(parsed("lop-compare --out report a.csv").is_none());
    }
}
