//! `solve` with `--by` or several files: an answer for each, side by side.

use super::{Args, any_failed, gate};
use crate::cli::single::Single;
use crate::cli::{Exit, console, load, usage};
use crate::experiment::instance::names;
use crate::experiment::load::Notice;
use crate::report::{self, Group, GroupsReport, chart};
use anyhow::{Context, Result};
use lop_core::SideBySide;
use lop_core::internal::InstanceInternals;
use lop_formats::internal::{Columns, Options};

/// Refuses the flags whose answers are about one instance.
fn check_flags(args: &Args) -> Result<()> {
    let given = [
        ("output", args.single.output.is_some()),
        ("baseline", args.baseline.is_some()),
        ("backward", args.backward.is_some()),
        ("matrix", args.matrix.is_some()),
        ("dot", args.dot.is_some()),
        ("dot-cycles", args.dot_cycles.is_some()),
        ("certificate", args.certificate.is_some()),
        ("state", args.state.is_some()),
        ("standings", args.standings),
        ("bootstrap", args.bootstrap.is_some()),
        ("all", args.all.is_some()),
        ("diverse", args.diverse.is_some()),
        ("ranges", args.ranges),
    ];
    match given.into_iter().find(|(_, is_given)| *is_given) {
        Some((flag, _)) => Err(usage(format!(
            "--{flag} is for one instance; give one file, and --where in place of --by"
        ))),
        None => Ok(()),
    }
}

/// Reads all instances before any is solved.
fn load_all(args: &Args) -> Result<Vec<(String, Single<'_>)>> {
    let options = Options { by: args.by.clone().map(Columns), ..args.single.options() };
    let mut all = Vec::new();
    for (file, name) in args.files.iter().zip(names(&args.files)) {
        for reading in load::groups(file, &options)? {
            let group = reading
                .group
                .as_deref()
                .map(|value| if value.is_empty() { "(none)" } else { value });
            let name = match group {
                Some(group) if args.files.len() == 1 => group.into(),
                Some(group) => format!("{name} {group}"),
                None => name.clone(),
            };
            load::tell(Notice::Read { file, reading: &reading });
            let mut single =
                Single::of(file, &args.single, reading, 0.0).with_context(|| name.clone())?;
            single.call(name.clone());
            all.push((name, single));
        }
    }
    Ok(all)
}

pub fn run(args: &Args) -> Result<Exit> {
    check_flags(args)?;
    let mut all = load_all(args)?;
    let mut plot = None;
    for (_, single) in &all {
        plot = single.claim(&args.plot)?;
    }
    // `--start` and `--near` speak of the first. Each further one stays near the one before.
    all.iter_mut().take(1).try_for_each(|(_, first)| args.ask(first))?;

    let mut orderings = SideBySide::default();
    let mut groups = Vec::new();
    let mut exit = Exit::Done;
    for (name, mut single) in all {
        let instance = single.reading.instance.clone();
        if !groups.is_empty() {
            single.search.near = orderings.near(&instance);
        }
        let answered =
            single.answer(|active, watch| Ok(active.solve(watch))).with_context(|| name.clone())?;
        let record = answered.record(answered.answer.recorded_run());
        let solution = answered.answer.solution;
        exit = match answered.exit {
            Exit::Done if exit == Exit::Done => {
                gate::exit(args, &single.reading, &solution, &format!("{name}: "))
            }
            Exit::Done => exit,
            own => own,
        };
        orderings.push(name, &instance, &solution.ordering);
        groups.push(Group {
            record,
            solution,
            has_negative_weight: instance.has_negative_weight(),
        });
    }

    let report = GroupsReport { groups: &groups, orderings: &orderings };
    let printed = console::print(|out| report::render_groups(&report, args.single.format(), out));
    let drawn =
        plot.map(|file| file.write(|out| out.write_all(chart::slopes(&orderings).as_bytes())));
    Ok(if any_failed([printed].into_iter().chain(drawn)) { Exit::Failed } else { exit })
}
