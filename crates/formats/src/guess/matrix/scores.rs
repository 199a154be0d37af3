//! A square table whose rows are not named after its columns may hold judges' scores of items.

use crate::cell::{number, words};
use crate::decode::Table;
use crate::error::Fault;
use crate::flags::{Best, Format, Options};
use crate::plan::Block;
use foldhash::HashSet;

/// The top of the usual scales of agreement.
const SCALE: i64 = 7;

/// Refuses a block whose `corner` speaks of judges, or whose rows look like ranks or marks.
pub fn refuse(block: &Block, corner: &str, table: &Table, options: &Options) -> Result<(), Fault> {
    let n = block.rows.len();
    let marks = |from: usize, top: i64| {
        let mark = move |to: usize| {
            number::code(block.cell(from, to)).filter(|mark| (1..=top).contains(mark))
        };
        (0..n).map(mark).collect::<Option<HashSet<i64>>>()
    };
    // A ballot may leave items blank.
    let is_ballot = |from: usize| {
        let mut ranks = Vec::from_iter(
            (0..n)
                .map(|to| block.cell(from, to))
                .filter(|cell| !number::is_placeholder(cell))
                .map(number::code),
        );
        ranks.sort_unstable();
        ranks.iter().zip(1..).all(|(&rank, place)| rank == Some(place))
    };
    let ranked = || (0..n).all(is_ballot);
    let marked = || (0..n).all(|from| marks(from, SCALE).is_some());
    let told = options.labels.is_some() || options.input_format.is_some();
    if told
        || block.is_hollow()
        || !(words::mentions(corner, words::JUDGES) || (n > 2 && (ranked() || marked())))
    {
        return Ok(());
    }
    let ends = if ranked() { [Best::Low, Best::High] } else { [Best::High, Best::Low] };
    let ends = ends.map(Options::preferring);
    let cause = "ambiguous: the rows may be judges or respondents, and the cells their scores or ranks of the columns";
    Err(table
        .place(block.rows[0], block.columns[0])
        .fault(cause)
        .proposing(ends)
        .proposing([Options::of(Format::Matrix)]))
}
