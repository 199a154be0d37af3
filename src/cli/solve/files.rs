//! The files that `solve` writes besides the ordering.

use super::Args;
use crate::cli::output::{self, Output};
use crate::cli::single::{Answered, Single};
use crate::cli::{console, usage};
use crate::process::machine::show_bytes;
use crate::report::chart;
use crate::report::files::{Coverage, Ordered};
use anyhow::{Result, bail};
use lop_core::internal::certificate::Extent;
use lop_core::internal::{Certification, InstanceInternals, MAX_ITEMS};
use lop_formats::internal::Reading;
use std::io::{self, Write};
use std::path::Path;

/// Refuses outputs that would overwrite each other, or the baseline.
pub fn check_names(args: &Args) -> Result<()> {
    let Args { single, backward, matrix, dot, dot_cycles, plot, certificate, baseline, .. } = args;
    let outputs = [&single.output, backward, matrix, dot, dot_cycles, plot, certificate];
    output::check_distinct(&outputs)?;
    let is_baseline = |output: &&_| output::check_distinct(&[output, baseline]).is_err();
    match baseline.as_ref().is_some_and(|file| file.is_file()) && outputs.iter().any(is_baseline) {
        true => Err(usage(
            "an output would overwrite the baseline; to renew that, run --backward without --baseline",
        )),
        false => Ok(()),
    }
}

pub struct Files<'a> {
    args: &'a Args,
    backward: Option<Output>,
    matrix: Option<Output>,
    dot: Option<Output>,
    dot_cycles: Option<Output>,
    plot: Option<Output>,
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

impl<'a> Files<'a> {
    /// Tries each file before the work starts.
    pub fn claim(args: &'a Args, single: &Single) -> Result<Self> {
        let instance = &single.reading.instance;
        if args.matrix.is_some() && instance.n() > MAX_ITEMS {
            return Err(usage(format!(
                "--matrix writes at most {MAX_ITEMS} items; --output and --backward take any number"
            )));
        }
        if args.dot_cycles.is_some() && instance.is_drawing() {
            return Err(usage("--dot-cycles draws a graph's cycles, but a drawing has crossings"));
        }
        single.claim(&args.certificate)?;
        Ok(Self {
            args,
            backward: single.claim(&args.backward)?,
            matrix: single.claim(&args.matrix)?,
            dot: single.claim(&args.dot)?,
            dot_cycles: single.claim(&args.dot_cycles)?,
            plot: single.claim(&args.plot)?,
        })
    }

    fn tell_of_certificate(&self, certification: &Certification) -> Result<()> {
        let path = self.args.certificate.as_deref().unwrap_or(Path::new("")).display();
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
                    show_bytes(self.args.certificate_limit)
                ))
            }
        }
        Ok(())
    }

    /// Each file is tried, so that one failure does not lose the others.
    pub fn write(
        &self,
        reading: &Reading,
        Answered { active, answer, .. }: &Answered,
    ) -> Vec<Result<()>> {
        let solved = Ordered { instance: active.instance(), order: answer.order() };
        // The arcs of a baseline are no cuts, but they are a part of the graph.
        let instance =
            if self.args.baseline.is_some() { &reading.instance } else { solved.instance };
        let whole = Ordered { instance, ..solved };
        let picture = || chart::of_answer(instance, &answer.solution);
        let written = [
            answer
                .certification
                .as_ref()
                .map(|certification| self.tell_of_certificate(certification)),
            self.plot.as_ref().map(|file| file.write(|out| out.write_all(picture().as_bytes()))),
            self.backward.as_ref().map(|file| {
                write_arcs(file, |out| {
                    solved.write_backward(&reading.annotations, &active.with_grace(), out)
                })
            }),
            self.dot
                .as_ref()
                .map(|file| write_arcs(file, |out| whole.write_dot(&active.with_grace(), out))),
            self.dot_cycles.as_ref().map(|file| file.write(|out| solved.write_dot_cycles(out))),
            self.matrix
                .as_ref()
                .map(|file| file.write(|out| whole.write_matrix(&reading.diagonal, out))),
        ];
        written.into_iter().flatten().collect()
    }
}
