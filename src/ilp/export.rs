//! The integer program as a file. Both writers stream, so memory does not grow with the rows.

use super::program::{arcs, cycles, pairs};
use lop_core::Instance;
use std::fmt;
use std::io::{self, Write};

/// A file format for linear programs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ModelFormat {
    /// CPLEX LP
    Lp,
    /// Free MPS, which minimises the negated weights
    Mps,
}

/// A letter and item numbers from 1, such as `x3_12`.
struct Name<const N: usize>(char, [usize; N]);

impl<const N: usize> fmt::Display for Name<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.0, self.1[0] + 1)?;
        self.1[1..].iter().try_for_each(|item| write!(f, "_{}", item + 1))
    }
}

fn x(i: usize, j: usize) -> Name<2> {
    Name('x', [i, j])
}

/// Writes the program for `instance`, in its own units.
pub fn export(instance: &Instance, format: ModelFormat, out: impl Write) -> io::Result<()> {
    let mut out = io::BufWriter::with_capacity(1 << 16, out);
    match format {
        ModelFormat::Lp => write_lp(instance, &mut out)?,
        ModelFormat::Mps => write_mps(instance, &mut out)?,
    }
    out.flush()
}

fn write_lp(instance: &Instance, out: &mut impl Write) -> io::Result<()> {
    let n = instance.n();
    writeln!(
        out,
        "\\ Linear ordering of {n} items: xi_j = 1 puts item i before item j\nMaximize\n value:"
    )?;
    if n == 1 {
        // Readers refuse a program without a variable or a row.
        return writeln!(out, " 0 x1_1\nSubject To\n p1_1: x1_1 = 0\nBinary\n x1_1\nEnd");
    }
    // Zero weights are written too: a reader numbers its columns as it meets them.
    for (i, j) in arcs(n) {
        let weight = instance.weight(i, j);
        writeln!(
            out,
            " {} {} {}",
            if weight < 0 { '-' } else { '+' },
            instance.in_user_units(weight.abs()),
            x(i, j)
        )?;
    }
    writeln!(out, "Subject To")?;
    for (i, j) in pairs(n) {
        writeln!(out, " {}: {} + {} = 1", Name('p', [i, j]), x(i, j), x(j, i))?;
    }
    for [i, j, k] in cycles(n) {
        writeln!(out, " {}: {} + {} + {} <= 2", Name('c', [i, j, k]), x(i, j), x(j, k), x(k, i))?;
    }
    writeln!(out, "Binary")?;
    arcs(n).try_for_each(|(i, j)| writeln!(out, " {}", x(i, j)))?;
    writeln!(out, "End")
}

fn write_mps(instance: &Instance, out: &mut impl Write) -> io::Result<()> {
    let n = instance.n();
    // The fields stand in the columns of fixed MPS for as long as the names fit them.
    let entry = |out: &mut dyn Write, column: &str, row: String, value: &dyn fmt::Display| {
        writeln!(out, "    {column:8}  {row:8}  {value}")
    };
    writeln!(out, "* Linear ordering of {n} items: xi_j = 1 puts item i before item j.")?;
    writeln!(
        out,
        "* MPS minimises, so the weights are negated: the optimum is minus the objective."
    )?;
    writeln!(out, "NAME          LOP\nROWS\n N  negated")?;
    pairs(n).try_for_each(|(i, j)| writeln!(out, " E  {}", Name('p', [i, j])))?;
    cycles(n).try_for_each(|cycle| writeln!(out, " L  {}", Name('c', cycle)))?;
    writeln!(out, "COLUMNS\n    MARKER    'MARKER'                 'INTORG'")?;
    for (i, j) in arcs(n) {
        let column = x(i, j).to_string();
        entry(out, &column, "negated".into(), &instance.in_user_units(-instance.weight(i, j)))?;
        entry(out, &column, Name('p', [i.min(j), i.max(j)]).to_string(), &1)?;
        for k in (0..n).filter(|&k| k != i && k != j) {
            let cycle = [i, j, k].min([j, k, i]).min([k, i, j]);
            entry(out, &column, Name('c', cycle).to_string(), &1)?;
        }
    }
    writeln!(out, "    MARKER    'MARKER'                 'INTEND'\nRHS")?;
    pairs(n).try_for_each(|(i, j)| entry(out, "RHS", Name('p', [i, j]).to_string(), &1))?;
    cycles(n).try_for_each(|cycle| entry(out, "RHS", Name('c', cycle).to_string(), &2))?;
    writeln!(out, "BOUNDS")?;
    arcs(n).try_for_each(|(i, j)| writeln!(out, " UP BOUND     {:8}  1", x(i, j).to_string()))?;
    writeln!(out, "ENDATA")
}
