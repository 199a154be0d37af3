//! `-h` is one screen of what most users need, and `--help` is the reference.

use clap::{Arg, Command};

/// The flags that `-h` leaves to `--help`, besides the methods' parameters and the input flags.
const RARE: &[&str] = &[
    "jobs",
    "control",
    "judge-weights",
    "drawn",
    "sides",
    "verbose",
    "time_per_item",
    "target",
    "preset",
    "seed",
    "reference",
    "start",
    "grace",
    "no_early_stop",
    "generations",
    "simd",
    "variant",
    "slurm",
    "sbatch",
    "slurm_tasks",
    "slurm_parallel",
    "dry_run",
    "shard",
    "certificate_limit",
    "constraints",
    "standings",
    "diverse",
    "keep",
    "dot",
    "matrix",
];

/// The command whose `-h` lists the input flags.
const INSPECT: &str = "inspect";
pub const INPUT_HEADING: &str = "Input (detected unless given)";

fn is_input(argument: &Arg) -> bool {
    argument.get_help_heading() == Some(INPUT_HEADING)
}

/// `command` and those under it, each with a short help.
pub fn shortened(command: Command) -> Command {
    let points_to_inspect = command.get_name() != INSPECT && command.get_arguments().any(is_input);
    let command = command.mut_subcommands(shortened).mut_args(|argument| {
        let is_rare = RARE.contains(&argument.get_id().as_str())
            || (points_to_inspect && is_input(&argument));
        if is_rare { argument.hide_short_help(true) } else { argument }
    });
    if !points_to_inspect {
        return command;
    }
    let examples = command.get_after_help().cloned().unwrap_or_default();
    let pointers = "--help lists all flags, and `lop-compare inspect --help` those that say how a file is read.";
    command.after_help(format!("{examples}\n\n{pointers}")).after_long_help(examples)
}
