//! `lop-compare solve`: an answer for each file or group. Several stand side by side.

mod args;
mod cluster;
mod earlier;
mod files;
mod gate;

pub use args::Args;

use super::single::{self, Single};
use super::{Exit, console, interrupt, load};
use crate::experiment::instance::names;
use crate::experiment::load::Notice;
use crate::output;
use crate::report::{self, Groups, Solved, chart, counted};
use anyhow::{Result, anyhow};
use files::Files;
use lop_core::internal::Group;
use lop_core::{Search, SideBySide};
use lop_formats::internal::{Columns, Options};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

/// Reads all instances before any is solved.
fn load_all(args: &Args, search: &Search) -> Result<Vec<Single>> {
    let (by, annotates) = (args.by.clone().map(Columns), args.backward.is_some());
    let options = Options { by, annotates, ..args.single.options() };
    let mut all = Vec::new();
    for (file, name) in args.files.iter().zip(names(&args.files)) {
        let started = Instant::now();
        let readings = load::groups(file, &options)?;
        let reading_seconds = started.elapsed().as_secs_f64();
        for reading in readings {
            load::tell(Notice::Read { file, reading: &reading });
            let group = reading.group.as_deref();
            let name = match group.map(|value| if value.is_empty() { "(none)" } else { value }) {
                Some(group) if args.files.len() == 1 => group.into(),
                Some(group) => format!("{name} {group}"),
                None => name.clone(),
            };
            let prefix = if args.is_side_by_side() { format!("{name}: ") } else { String::new() };
            let mut single = Single::new(file, reading, &args.single, search.clone())
                .map_err(|error| anyhow!("{prefix}{error:#}"))?;
            single.reading_seconds = reading_seconds;
            single.search.cycles.take_if(|_| args.is_side_by_side());
            (single.facts.name, single.prefix) = (name, prefix);
            all.push(single);
        }
    }
    Ok(all)
}

/// The first instance, and each further one whose turn comes before an interrupt.
fn until_interrupted(singles: &[Single]) -> impl Iterator<Item = Group<'_>> {
    let further = singles[1..].iter().take_while(|_| !interrupt::flag().load(Relaxed));
    singles[..1].iter().chain(further).map(|Single { facts, reading, search, .. }| Group {
        name: &facts.name,
        instance: &reading.instance,
        search,
    })
}

/// Prints the answers so far.
fn print(
    args: &Args,
    all: &[Solved],
    orderings: &SideBySide,
    files: &Files,
) -> std::io::Result<()> {
    if let ([solved], false) = (all, args.is_side_by_side()) {
        return args.single.print(solved, files.output.as_ref());
    }
    let groups = Groups { groups: all, orderings };
    let printed = output::print(|out| report::render_groups(&groups, args.single.format(), out));
    let draw = |out: &mut dyn std::io::Write| out.write_all(chart::slopes(orderings).as_bytes());
    printed.and(files.plot.as_ref().map_or(Ok(()), |file| file.write(draw)))
}

pub fn run(args: &Args) -> Result<Exit> {
    let search = args.search()?;
    let files = Files::claim(args)?;
    let mut singles = load_all(args, &search)?;
    // The orderings and the baseline speak of the first. Each further one stays near the one before.
    earlier::add(args, &mut singles[0])?;
    files.check(&singles[0].reading.instance)?;
    if let Some(folder) = args.state.as_ref().filter(|_| args.cluster.slurm) {
        return cluster::submit(args, &singles[0], folder);
    }

    let (mut orderings, mut answers) = (SideBySide::default(), Vec::new());
    let mut solve = |number: usize, search: &Search| {
        let single = &singles[number];
        let solved = single
            .solve(&args.single, search, None, files.output.as_ref())
            .map_err(|error| format!("{}{error:#}", single.prefix))?;
        let ordering = solved.solution.ordering.clone();
        answers.push(solved);
        Ok(ordering)
    };
    let ended: Result<(), String> = match args.is_side_by_side() {
        true => orderings.solve_each(until_interrupted(&singles), solve),
        false => solve(0, &singles[0].search).map(drop),
    };
    let mut failures = Vec::from_iter(ended.err());
    let exit =
        answers.iter().map(|solved| single::exit(&solved.solution)).fold(Exit::Done, Exit::max);

    if let Some(last) = answers.last() {
        let mut written = vec![print(args, &answers, &orderings, &files)];
        if !args.is_side_by_side() && last.solution.has_order() {
            written.extend(files.write(&singles[0].reading, last));
        }
        failures.extend(written.into_iter().filter_map(Result::err).map(|why| why.to_string()));
        if let left @ 1.. = singles.len() - answers.len() {
            console::warn(format_args!("the answer lacks the last {}", counted(left, "instance")));
        }
    }
    failures.iter().for_each(console::error);
    Ok(match exit {
        _ if !failures.is_empty() => Exit::Failed,
        Exit::Done => gate::exit(args, &singles, &answers),
        exit => exit,
    })
}
