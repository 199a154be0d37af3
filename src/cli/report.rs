//! `lop-compare report DIR...`.

use super::args::{Judging, Printing, positive_seconds};
use super::{Exit, console, usage};
use crate::experiment::record::Record;
use crate::experiment::store;
use crate::output;
use crate::report::{self, Format, Renaming, Results, View};
use anyhow::{Context, Result, bail};
use lop_formats::internal::matches;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare report study --at 10 --instances RandB --format latex > tables.tex\n  lop-compare report study --control branch-cut --rename branch-cut=ours\n  lop-compare report laptop cluster --out merged"
)]
pub struct Args {
    /// Output folders of comparisons or sweeps
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// Show only these methods, in this order
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    methods: Vec<String>,
    /// Show a method under another name; may be repeated
    #[arg(long, value_name = "OLD=NEW", value_parser = renaming)]
    rename: Vec<Renaming>,
    /// Show only the instances whose name or family fits, where * stands for any text
    #[arg(long, value_name = "PATTERN")]
    instances: Vec<String>,
    /// Show each run as if it had been stopped after so many seconds
    #[arg(long, value_name = "S", value_parser = positive_seconds)]
    at: Option<f64>,
    #[command(flatten)]
    judging: Judging,
    #[command(flatten)]
    printing: Printing,
    /// Where to write report.md and its charts [default: DIR, if there is only one and all of it is shown]
    #[arg(long, value_name = "DIR", conflicts_with = "no_save")]
    out: Option<PathBuf>,
    /// Only print
    #[arg(long)]
    no_save: bool,
}

fn renaming(text: &str) -> Result<Renaming, &'static str> {
    match text.split_once('=').map(|(old, new)| (old.trim(), new.trim())) {
        Some((old, new)) if !old.is_empty() && !new.is_empty() => {
            Ok(Renaming { old: old.into(), new: new.into() })
        }
        _ => Err("expected OLD=NEW"),
    }
}

/// Prints a comparison, and its warnings on standard error. False if its runs contradict each other.
pub fn present(comparison: &Results, format: Format) -> Result<bool> {
    output::print(|out| report::render(comparison, format, out))?;
    comparison.cautions().iter().for_each(console::show_warning);
    for entry in comparison
        .entries
        .iter()
        .filter(|entry| entry.best.is_some_and(|best| entry.is_above_catalogue(best)))
    {
        console::note(format_args!(
            "{}: an ordering is above the catalogue's value; the report holds it",
            entry.name
        ));
    }
    let contradictions = comparison.contradictions();
    contradictions.iter().for_each(console::error);
    Ok(contradictions.is_empty())
}

/// The runs on the chosen instances, up to the chosen time.
fn selected(mut records: Vec<Record>, args: &Args) -> Result<Vec<Record>> {
    let fits = |pattern: &String, Record { instance, .. }: &Record| {
        let file = instance.name.rsplit('/').next().unwrap_or_default();
        [&instance.name, file, &instance.family].iter().any(|name| matches(pattern, name))
    };
    if let Some(pattern) =
        args.instances.iter().find(|own| !records.iter().any(|record| fits(own, record)))
    {
        return Err(usage(format!("--instances: no instance or family fits '{pattern}'")));
    }
    records.retain(|record| {
        args.instances.is_empty() || args.instances.iter().any(|own| fits(own, record))
    });
    let Some(seconds) = args.at else { return Ok(records) };
    let stopped = |mut record: Record| {
        record.settings.time = Some(record.settings.time.map_or(seconds, |own| own.min(seconds)));
        Record { run: record.run.stopped_at(seconds), ..record }
    };
    Ok(records.into_iter().map(stopped).collect())
}

pub fn run(args: &Args) -> Result<Exit> {
    let is_selection = args.at.is_some()
        || !(args.methods.is_empty() && args.rename.is_empty() && args.instances.is_empty());
    let real = |folder: &PathBuf| folder.canonicalize().ok();
    if is_selection
        && args
            .out
            .as_ref()
            .and_then(real)
            .is_some_and(|out| args.folders.iter().any(|own| real(own) == Some(out.clone())))
    {
        return Err(usage("a selection would replace the whole report; give --out another folder"));
    }
    let mut records = Vec::new();
    let mut whole = true;
    for folder in &args.folders {
        folder
            .read_dir()
            .with_context(|| format!("{}: cannot open the folder", folder.display()))?;
        let loaded = store::load_all(folder);
        if loaded.is_empty() {
            bail!(
                "{}: no saved runs here; expected the --out folder of a comparison, with runs/ in it",
                folder.display()
            );
        }
        for record in loaded {
            whole &= record.map(|record| records.push(record)).map_err(console::error).is_ok();
        }
    }
    if records.is_empty() {
        bail!("no run could be read");
    }
    let records = selected(records, args)?;
    let methods = args.methods.iter().map(|name| name.trim().into()).collect();
    let view = View { methods, renamings: args.rename.clone(), ..args.judging.view() };
    let comparison = Results::new([], &records).viewed(&view).map_err(usage)?;
    whole &= present(&comparison, args.printing.format)?;
    let only =
        args.folders.first().filter(|_| args.folders.len() == 1 && !args.no_save && !is_selection);
    match args
        .out
        .as_ref()
        .or(only)
        .map(|folder| (folder, report::write_folder(&comparison, folder)))
    {
        Some((folder, Ok(()))) => {
            console::say(format_args!("report: {}", folder.join("report.md").display()))
        }
        Some((folder, Err(error))) if args.out.is_some() => {
            bail!("cannot write the report in {}: {error}", folder.display())
        }
        Some((folder, Err(error))) => console::warn(format_args!(
            "cannot write the report in {}: {error}; --out names another folder",
            folder.display()
        )),
        None if args.no_save || is_selection => {}
        None => console::note("--out DIR would also write the merged report.md and its charts"),
    }
    Ok(if whole { Exit::Done } else { Exit::Failed })
}
