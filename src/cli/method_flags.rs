//! The flags that set the methods' parameters, made from the table of methods.

use crate::experiment::methods::parameter::Assignment;
use crate::experiment::methods::{self, ParameterValue};
use clap::{Arg, ArgAction, ArgMatches, Command};

pub struct MethodFlags(pub Vec<Assignment>);

fn argument(ParameterValue { flag, text: default }: ParameterValue) -> Arg {
    let default = default.map_or(String::new(), |default| format!(" [default: {default}]"));
    let argument = Arg::new(flag.name)
        .long(flag.name)
        .help(format!("{}{default}", flag.help))
        .help_heading(flag.heading)
        .hide_short_help(true);
    let checked = move |text: &str| {
        let tried = methods::owner(flag.name).map(|(mut method, _)| method.set(flag, text));
        tried.transpose().map(|_| text.to_owned())
    };
    match flag.value_name {
        Some(value_name) => argument.value_name(value_name).value_parser(checked),
        None => argument.action(ArgAction::SetTrue),
    }
}

impl clap::Args for MethodFlags {
    fn augment_args(command: Command) -> Command {
        command.args(methods::flags().into_iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for MethodFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |ParameterValue { flag, .. }| {
            let text = match flag.value_name {
                Some(_) => matches.get_one::<String>(flag.name).cloned(),
                None => matches.get_flag(flag.name).then(String::new),
            };
            Some(Assignment { flag, text: text? })
        };
        Ok(Self(methods::flags().into_iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
