//! `lop-compare solve FILE`.

use super::output::Output;
use super::single::{self, Single, Task};
use super::{Exit, args, console};
use crate::exact::certificate::{Certificate, Extent};
use crate::experiment::inquiry::{Inquiry, Questions};
use crate::problem::{Decimal, Instance, MAX_ITEMS, Vertex};
use crate::process::machine::show_bytes;
use crate::report::{Answer, chart, guarded};
use anyhow::{Context, Result};
use std::io::{self, Write};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lop-compare solve economy.xlsx --matrix triangular.csv --plot triangular.svg\n  lop-compare solve ballots.soc --time 60 --certificate proof.txt\n  lop-compare solve season.csv --ranges --before Otters,Herons"
)]
pub struct Args {
    /// The instance; - is standard input
    file: PathBuf,
    /// List the optimal orderings, at most N
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1000", value_parser = args::count(100_000_000))]
    all: Option<usize>,
    /// Give each item's first and last place over all optimal orderings
    #[arg(long)]
    ranges: bool,
    /// Write the ordering, one item to a line
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the arcs that point backward, as CSV
    #[arg(long, value_name = "OUT.csv")]
    backward: Option<PathBuf>,
    /// Write the reordered table as CSV
    #[arg(long, value_name = "OUT.csv")]
    matrix: Option<PathBuf>,
    /// Draw the matrix before and after as a heat map; with --ranges, draw those
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Write the proof, or the root bound if time runs out, for `verify`
    #[arg(long, value_name = "PROOF")]
    certificate: Option<PathBuf>,
    /// The largest certificate; past it only the root bound is kept
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = args::bytes, requires = "certificate")]
    certificate_limit: u64,
    #[command(flatten)]
    single: single::Args,
}

/// One item to a line. A CSV file gets the quotes and guards that a spreadsheet needs.
fn write_order(
    instance: &Instance,
    order: &[Vertex],
    as_csv: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut names = order.iter().map(|&item| instance.item_name(item as usize));
    if !as_csv {
        return names.try_for_each(|name| writeln!(out, "{name}"));
    }
    let mut writer = csv::Writer::from_writer(out);
    names.try_for_each(|name| writer.write_record([guarded(&name)]))?;
    writer.flush()
}

fn write_backward(answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(["from", "to", "weight"])?;
    answer.backward_arcs().try_for_each(|arc| {
        writer.write_record([guarded(&arc.from), guarded(&arc.to), arc.weight.to_string()])
    })?;
    writer.flush()
}

fn write_matrix(single: &Single, order: &[Vertex], out: &mut dyn Write) -> io::Result<()> {
    let instance = &single.instance;
    let items = || order.iter().map(|&item| item as usize);
    let name = |item: usize| guarded(&instance.item_name(item));
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record([String::new()].into_iter().chain(items().map(name)))?;
    for from in items() {
        let cell = |to: usize| {
            if to == from {
                single.diagonal.get(from).copied().unwrap_or(Decimal::ZERO)
            } else {
                instance.in_user_units(instance.weight(from, to))
            }
        };
        writer
            .write_record([name(from)].into_iter().chain(items().map(|to| cell(to).to_string())))?;
    }
    writer.flush()
}

fn seal(certificate: Certificate, file: Output, inquiry: &Inquiry, limit: u64) -> Result<()> {
    let path = file.path().display().to_string();
    let crate::exact::certificate::Certified { extent, bound } =
        certificate.finish(&[]).with_context(|| format!("cannot write {path}"))?;
    file.finish(|_| Ok(()))?;
    let bound = inquiry.users_bound(inquiry.posed().in_user_units(bound));
    match extent {
        Extent::Proof => {
            console::say(format_args!("{path}: the proof that {bound} is the optimum"))
        }
        Extent::RootInTime => console::say(format_args!(
            "{path}: the root bound {bound} only, since the search ended without a proof"
        )),
        Extent::RootInSize => console::warn(format_args!(
            "{path}: the bound {bound} only, since the proof passed the size limit of {}; raise --certificate-limit",
            show_bytes(limit)
        )),
    }
    Ok(())
}

pub fn run(args: &Args) -> Result<Exit> {
    let single = Single::load(&args.file, &args.single)?;
    if args.matrix.is_some() && single.instance.n() > MAX_ITEMS {
        return Err(super::usage(format!(
            "--matrix writes at most {MAX_ITEMS} items; --output and --backward take any number"
        )));
    }
    let inquiry = Inquiry::new(&single.instance, &single.constraints)?;
    let paths = [&args.output, &args.backward, &args.matrix, &args.plot, &args.certificate];
    if let Some(twice) = paths
        .iter()
        .enumerate()
        .find_map(|(at, path)| path.as_ref().filter(|_| paths[..at].contains(path)))
    {
        return Err(super::usage(format!("two outputs have the name {}", twice.display())));
    }
    let [output, backward, matrix, plot, proof] = paths
        .map(|path| path.as_ref().map(|path| Output::claim(path, Some(&args.file))).transpose());
    let output = output?;
    let backward = backward?;
    let matrix = matrix?;
    let plot = plot?;
    let proof = proof?;
    let certificate = proof
        .as_ref()
        .map(Output::file)
        .transpose()?
        .map(|file| Certificate::new(inquiry.posed(), file, false, args.certificate_limit));

    let questions = Some(Questions { all: args.all, ranges: args.ranges });
    let finding = single.run(
        &inquiry,
        &Task { start: None, certificate: certificate.as_ref(), questions },
        |_| false,
    );
    let answer = single.answer(&finding);
    let instance = &single.instance;
    let exit = single.print(std::slice::from_ref(&finding.record), &answer);
    let order = answer.items();
    if order.is_empty() {
        return exit;
    }
    // Each output is tried, so that one failure does not lose the others.
    let written = [
        output.map(|file| {
            let as_csv = file
                .path()
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
            file.finish(|out| write_order(instance, &order, as_csv, out))
        }),
        backward.map(|file| file.finish(|out| write_backward(&answer, out))),
        matrix.map(|file| file.finish(|out| write_matrix(&single, &order, out))),
        plot.map(|file| {
            let svg = answer.standings().map_or_else(
                || chart::heat_map(instance, &order),
                |(standings, title)| chart::ranges(&standings, title),
            );
            file.finish(|out| out.write_all(svg.as_bytes()))
        }),
        certificate
            .zip(proof)
            .map(|(certificate, file)| seal(certificate, file, &inquiry, args.certificate_limit)),
    ];
    let failures = written
        .into_iter()
        .flatten()
        .filter_map(Result::err)
        .inspect(|error| console::error(format_args!("{error:#}")))
        .count();
    exit.map(|exit| if failures > 0 { Exit::Failed } else { exit })
}
