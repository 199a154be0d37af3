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
    "redo",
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

/// The command whose help lists the input flags.
const INSPECT: &str = "inspect";
pub const INPUT_HEADING: &str = "Input (detected unless given)";

fn is_input(argument: &Arg) -> bool {
    argument.get_help_heading() == Some(INPUT_HEADING)
}

/// `command` and those under it, each with a short help.
pub fn shortened(command: Command) -> Command {
    let points_to_inspect = command.get_name() != INSPECT && command.get_arguments().any(is_input);
    let command = command.mut_subcommands(shortened).mut_args(|argument| {
        let is_elsewhere = points_to_inspect && is_input(&argument);
        let is_rare =
            RARE.contains(&argument.get_id().as_str()) || argument.is_hide_short_help_set();
        argument.hide_short_help(is_rare || is_elsewhere).hide_long_help(is_elsewhere)
    });
    if !points_to_inspect {
        return command;
    }
    let examples = command.get_after_help().cloned().unwrap_or_default();
    let input = "`lop-compare inspect --help` has the flags that say how a file is read.";
    command
        .after_help(format!("{examples}\n\n--help lists more, and {input}"))
        .after_long_help(format!("{examples}\n\n{input}"))
}
