//! The flags of every command that reads, made from their table in `input`.

use super::help::INPUT_HEADING;
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command};
use lop_formats::internal::{FLAGS, Flag, Options, Spelling};

pub struct InputFlags(Options);

impl InputFlags {
    pub fn options(&self) -> &Options {
        &self.0
    }
}

fn argument(flag: &'static Flag) -> Arg {
    let argument = Arg::new(flag.name)
        .long(flag.name)
        .value_name(flag.value_name)
        .help(flag.help)
        .help_heading(INPUT_HEADING)
        .action(if flag.repeats { ArgAction::Append } else { ArgAction::Set });
    let possible = |spelling: &Spelling| {
        let value = PossibleValue::new(spelling.word).aliases(spelling.aliases);
        if spelling.help.is_empty() { value } else { value.help(spelling.help) }
    };
    match flag.spellings {
        [] => argument.value_parser(|text: &str| {
            (flag.set)(&mut Options::default(), text).map(|()| text.to_owned())
        }),
        spellings => argument
            .value_parser(PossibleValuesParser::new(spellings.iter().map(possible)))
            .ignore_case(true),
    }
}

impl clap::Args for InputFlags {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for InputFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |flag: &'static Flag| {
            matches
                .get_many::<String>(flag.name)
                .into_iter()
                .flatten()
                .map(|text| format!("--{}={text}", flag.name))
        };
        Options::from_flags(FLAGS.iter().flat_map(given))
            .map(Self)
            .map_err(|why| clap::Error::raw(ErrorKind::ArgumentConflict, why))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
