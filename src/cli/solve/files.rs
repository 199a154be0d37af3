//! The files that `solve` writes.

use super::Args;
use crate::cli::{console, usage};
use crate::output::{self, Inputs, Output};
use crate::process::machine::show_bytes;
use crate::report::files::{Coverage, Ordered};
use crate::report::{Solved, chart};
use anyhow::Result;
use lop_core::Instance;
use lop_core::internal::certificate::Extent;
use lop_core::internal::{Budget, MAX_ITEMS};
use lop_formats::internal::Reading;
use std::io::{self, Write};
use std::path::PathBuf;

pub struct Files {
    pub output: Option<Output>,
    pub plot: Option<Output>,
    backward: Option<Output>,
    matrix: Option<Output>,
    dot: Option<Output>,
    dot_cycles: Option<Output>,
}

/// Writes a list of arcs within the time of `grace`, and says so if it is not whole.
fn write_arcs(
    file: &Output,
    grace: &Budget,
    write: impl FnOnce(&Budget, &mut dyn Write) -> io::Result<Coverage>,
) -> io::Result<()> {
    file.write(|out| {
        if write(&grace.anew(grace.limit()), out)? == Coverage::CutShort {
            let path = file.path().display();
            console::warn(format_args!(
                "{path} is incomplete: the time ran out before all its arcs were written"
            ));
        }
        Ok(())
    })
}

fn tell_of_certificate(Solved { search, solution, .. }: &Solved) -> Option<()> {
    let (path, bound) = (search.certificate.as_ref()?.display(), solution.certified_bound?);
    match solution.certified? {
        Extent::Proof => {
            console::say(format_args!("{path}: the proof that {bound} is the optimum"))
        }
        Extent::OutOfTime => console::say(format_args!(
            "{path}: the bound {bound} only, since the search ended without a proof"
        )),
        Extent::OutOfRoom => console::warn(format_args!(
            "{path}: the bound {bound} only, since the proof passed the size limit of {}; raise --certificate-limit",
            show_bytes(search.certificate_limit)
        )),
    }
    Some(())
}

impl Files {
    /// Tries each file before the work starts. None may replace another, or an input.
    pub fn claim(args: &Args) -> Result<Self> {
        let Args { single, backward, matrix, dot, dot_cycles, plot, certificate, .. } = args;
        let outputs = [&single.output, backward, matrix, dot, dot_cycles, plot, certificate];
        if let Some(twice) = output::first_repeated(outputs.into_iter().flatten()) {
            return Err(usage(format!("two outputs have the name {}", twice.display())));
        }
        let state = args.state.clone();
        let mut inputs = Inputs { state, ..single.inputs(args.files.iter().chain(&args.baseline)) };
        // The ordering may renew an earlier one.
        let output = single.claim_output(&inputs)?;
        inputs.files.extend(args.start.iter().chain(&args.near).cloned());
        let claim = |path: &Option<PathBuf>| {
            path.as_ref().map(|path| Output::claim(path, &inputs)).transpose()
        };
        claim(certificate)?;
        Ok(Self {
            output,
            plot: claim(plot)?,
            backward: claim(backward)?,
            matrix: claim(matrix)?,
            dot: claim(dot)?,
            dot_cycles: claim(dot_cycles)?,
        })
    }

    /// Refuses a file that cannot show this `instance`.
    pub fn check(&self, instance: &Instance) -> Result<()> {
        if self.matrix.is_some() && instance.n() > MAX_ITEMS {
            return Err(usage(format!(
                "--matrix writes at most {MAX_ITEMS} items; --output and --backward take any number"
            )));
        }
        if self.dot_cycles.is_some() && instance.is_drawing() {
            return Err(usage("--dot-cycles draws a graph's cycles, but a drawing has crossings"));
        }
        Ok(())
    }

    /// Each file besides the ordering is tried, so that one failure does not lose the others.
    pub fn write(&self, reading: &Reading, solved: &Solved) -> Vec<io::Result<()>> {
        let Solved { search, solution, grace, .. } = solved;
        tell_of_certificate(solved);
        let rest = Ordered { instance: &solved.instance, order: solution.order() };
        // The arcs of a baseline are no cuts, but they are a part of the graph.
        let instance = if search.baseline.is_some() { &reading.instance } else { rest.instance };
        let whole = Ordered { instance, ..rest };
        let picture = || chart::of_answer(instance, solution);
        let written = [
            self.plot.as_ref().map(|file| file.write(|out| out.write_all(picture().as_bytes()))),
            self.backward.as_ref().map(|file| {
                write_arcs(file, grace, |time, out| {
                    rest.write_backward(&reading.annotations, time, out)
                })
            }),
            self.dot
                .as_ref()
                .map(|file| write_arcs(file, grace, |time, out| whole.write_dot(time, out))),
            self.dot_cycles.as_ref().map(|file| file.write(|out| rest.write_dot_cycles(out))),
            self.matrix
                .as_ref()
                .map(|file| file.write(|out| whole.write_matrix(&reading.diagonal, out))),
        ];
        written.into_iter().flatten().collect()
    }
}
