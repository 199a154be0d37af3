//! `lop-compare solve FILE`.

use super::output::{self, Output};
use super::single::{self, Answered, Single};
use super::{Exit, args, console, usage};
use crate::experiment::methods::parameter::bytes;
use crate::process::machine::show_bytes;
use crate::report::files::{Coverage, Ordered};
use crate::report::{chart, places};
use anyhow::{Context, Result, bail};
use lop_core::internal::certificate::Extent;
use lop_core::internal::{Certification, MAX_ITEMS};
use lop_core::{Decimal, Near};
use lop_formats::internal as input;
use lop_formats::internal::Reading;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// What `--near` takes for the order of the items in the file.
const INPUT_ORDER: &str = "input";

#[derive(clap::Args)]
#[command(after_help = "Examples:
  lop-compare solve economy.csv --matrix triangular.csv --plot triangular.svg
  lop-compare solve lunch.toi --time 60 --certificate proof.txt.gz
  lop-compare solve league.csv --ranges --before Otters,Herons
  lop-compare solve season.csv --prior 1 --bootstrap 200 --plot places.svg
  lop-compare solve imports.dot --near input --max-backward 2 --dot cycles.dot")]
pub struct Args {
    /// The instance; - is standard input
    file: PathBuf,
    /// Begin from this ordering, and never return a worse one
    #[arg(long, value_name = "FILE")]
    start: Option<PathBuf>,
    /// Of equally good orderings, give the nearest to this one; "input" is the order in the
    /// instance's file [default: by rating for results and ballots]
    #[arg(long, value_name = "FILE")]
    near: Option<PathBuf>,
    /// Give each item's weight for and against, and its rating
    #[arg(long)]
    standings: bool,
    /// Solve N resamples of the matches or ballots, for an interval around each place
    #[arg(long, value_name = "N", value_parser = args::count(1_000_000))]
    bootstrap: Option<usize>,
    /// List the optimal orderings, at most N
    #[arg(long, value_name = "N", num_args = 0..=1, require_equals = true, default_missing_value = "1000", value_parser = args::count(100_000_000))]
    all: Option<usize>,
    /// Give K different orderings: the best values first, and among those as far apart as can be found
    #[arg(long, value_name = "K", value_parser = args::count(1000))]
    diverse: Option<usize>,
    /// Give each item's first and last place over all optimal orderings
    #[arg(long)]
    ranges: bool,
    /// Exit with status 3 unless an ordering with at most this backward weight is found
    #[arg(long, value_name = "W", allow_negative_numbers = true, value_parser = args::decimal)]
    max_backward: Option<Decimal>,
    /// Write the arcs that point backward, as CSV
    #[arg(long, value_name = "OUT.csv")]
    backward: Option<PathBuf>,
    /// Write the reordered table as CSV
    #[arg(long, value_name = "OUT.csv")]
    matrix: Option<PathBuf>,
    /// Write the graph for Graphviz, with the backward arcs marked
    #[arg(long, value_name = "OUT.dot")]
    dot: Option<PathBuf>,
    /// Draw the matrix before and after as a heat map; with --bootstrap or --ranges, the places
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    /// Write the proof, or the root bound if time runs out, for `verify`; a .gz name compresses it
    #[arg(long, value_name = "PROOF")]
    certificate: Option<PathBuf>,
    /// The largest certificate; past it only the root bound is kept
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = bytes, requires = "certificate")]
    certificate_limit: u64,
    #[command(flatten)]
    single: single::Args,
}

impl Args {
    /// Adds the questions that only `solve` has.
    fn ask(&self, single: &mut Single) -> Result<()> {
        let instance = &single.reading.instance;
        if self.matrix.is_some() && instance.n() > MAX_ITEMS {
            return Err(usage(format!(
                "--matrix writes at most {MAX_ITEMS} items; --output and --backward take any number"
            )));
        }
        let search = &mut single.search;
        search.start = self
            .start
            .as_ref()
            .map(|file| input::read_order(file, instance))
            .transpose()
            .context("--start")?;
        search.near = match &self.near {
            None => Near::Default,
            Some(word) if word == Path::new(INPUT_ORDER) => Near::Input,
            Some(file) => Near::Ordering(input::read_order(file, instance).context("--near")?),
        };
        search.optima = self.all;
        search.diverse = self.diverse;
        search.ranges = self.ranges;
        search.standings = self.standings;
        search.bootstrap = self.bootstrap;
        search.certificate.clone_from(&self.certificate);
        search.certificate_limit = self.certificate_limit;
        Ok(())
    }

    fn tell_of_certificate(&self, certification: &Certification) -> Result<()> {
        let path = self.certificate.as_deref().unwrap_or(Path::new("")).display();
        match certification {
            Certification::Failed(why) => bail!("{why}"),
            Certification::Written { extent: Extent::Proof, bound } => {
                console::say(format_args!("{path}: the proof that {bound} is the optimum"))
            }
            Certification::Written { extent: Extent::RootInTime, bound } => {
                console::say(format_args!(
                    "{path}: the root bound {bound} only, since the search ended without a proof"
                ))
            }
            Certification::Written { extent: Extent::RootInSize, bound } => {
                console::warn(format_args!(
                    "{path}: the bound {bound} only, since the proof passed the size limit of {}; raise --certificate-limit",
                    show_bytes(self.certificate_limit)
                ))
            }
        }
        Ok(())
    }

    /// Whether `--max-backward` holds. If not, says why.
    fn passes_gate(&self, reading: &Reading, answered: &Answered) -> bool {
        let doubt = reading.ledger.doubts.first().or(reading.ledger.reservations.first());
        if let Some(doubt) = doubt.filter(|_| self.max_backward.is_some()) {
            console::error(format_args!(
                "--max-backward does not pass a reading that is in doubt: {doubt}"
            ));
            return false;
        }
        let run = &answered.answer.run;
        let total = answered.active.instance().total_weight();
        let [found, least] = [run.value, run.bound].map(|forward| total.checked_sub(forward?));
        let (Some(most), Some(found)) = (self.max_backward, found) else {
            return self.max_backward.is_none();
        };
        if found > most {
            let outlook = match least.filter(|&least| least > most) {
                Some(least) => format!("no ordering has less than {least}"),
                None => "a longer --time may find an ordering that passes".into(),
            };
            console::error(format_args!(
                "the backward weight {found} is above --max-backward {most}; {outlook}"
            ));
        }
        found <= most
    }
}

/// Writes a list of arcs, and says so if it is not whole.
fn write_arcs(
    file: &Output,
    write: impl FnOnce(&mut dyn Write) -> io::Result<Coverage>,
) -> Result<()> {
    let mut coverage = Coverage::Whole;
    file.write(|out| write(out).map(|written| coverage = written))?;
    if coverage == Coverage::CutShort {
        console::warn(format_args!(
            "{} is incomplete: the time ran out before all its arcs were written",
            file.path().display()
        ));
    }
    Ok(())
}

pub fn run(args: &Args) -> Result<Exit> {
    let sources = [Some(&args.file), args.start.as_ref(), args.near.as_ref()];
    if sources.into_iter().flatten().filter(|path| input::is_stdin(path)).count() > 1 {
        return Err(usage(
            "only one of the instance and the orderings can come from standard input",
        ));
    }
    output::check_distinct(&[
        &args.single.output,
        &args.backward,
        &args.matrix,
        &args.dot,
        &args.plot,
        &args.certificate,
    ])?;
    let mut single = Single::load(&args.file, &args.single)?;
    args.ask(&mut single)?;
    let backward = single.claim(&args.backward)?;
    let matrix = single.claim(&args.matrix)?;
    let dot = single.claim(&args.dot)?;
    let plot = single.claim(&args.plot)?;
    single.claim(&args.certificate)?;

    let answered = single.answer(|active, watch| Ok(active.solve(watch)))?;
    let Answered { active, answer, .. } = &answered;
    let printed = answered.print(None);
    if answer.order().is_empty() {
        return printed.map(|()| answered.exit);
    }
    let instance = active.instance();
    let ordered = Ordered { instance, order: answer.order() };
    let picture = || {
        places::spans(instance, &answer.solution)
            .map_or_else(|| chart::heat_map(instance, answer.order()), |spans| chart::spans(&spans))
    };
    // Each output is tried, so that one failure does not lose the others.
    let written = [
        Some(printed),
        answer.certification.as_ref().map(|certification| args.tell_of_certificate(certification)),
        plot.map(|file| file.write(|out| out.write_all(picture().as_bytes()))),
        backward
            .map(|file| write_arcs(&file, |out| ordered.write_backward(&active.with_grace(), out))),
        dot.map(|file| write_arcs(&file, |out| ordered.write_dot(&active.with_grace(), out))),
        matrix.map(|file| file.write(|out| ordered.write_matrix(&single.reading.diagonal, out))),
    ];
    let failures: Vec<_> = written.into_iter().flatten().filter_map(Result::err).collect();
    failures.iter().for_each(|error| console::error(format_args!("{error:#}")));
    Ok(match answered.exit {
        _ if !failures.is_empty() => Exit::Failed,
        Exit::Done if !args.passes_gate(&single.reading, &answered) => Exit::AboveLimit,
        exit => exit,
    })
}
