//! Whether numbers that stand on both sides of a table are codes, or weights that happen to be equal.

use super::frame::{Frame, Level};
use crate::cell::{is_number, is_placeholder, is_value, number};
use crate::decode::{Row, Table};
use crate::error::Fault;
use crate::flags::{Labels, Options};

/// Whole numbers from here up, on both sides, are more likely codes than chance.
const LONG_CODE: i64 = 100;

pub fn are_labels(frame: &Frame, table: &Table) -> Result<bool, Fault> {
    let Level { header, side } = frame.inner();
    let has_values = |row: &&Row| row.len() > 1 && row.cells().skip(side + 1).take(4).any(is_value);
    let rows: Vec<&Row> = frame.below.iter().filter(has_values).collect();
    let count = frame.count();
    let columns = frame.columns.len();
    let full = count == columns && count == rows.len();
    let corner = if frame.shift == 1 { "" } else { header.cell(side) };
    let worded = !is_value(corner) || frame.column_labels.iter().any(|label| !is_value(label));
    let ambiguous = || {
        let cause = "ambiguous: the first row and column may be numeric labels or weights";
        Err(table
            .place(header, side)
            .fault(cause)
            .proposing([Labels::Both, Labels::None].map(Options::labelled)))
    };
    let diagonal = || rows.iter().zip(frame.columns.clone()).map(|(row, column)| row.cell(column));
    if is_number(corner) {
        let codes: Option<Vec<i64>> =
            frame.column_labels.iter().map(|label| number::code(label)).collect();
        let in_order = frame.pairing.pairs.is_sorted_by_key(|pair| pair.column);
        let telling = codes.is_some_and(|codes| {
            (in_order && count >= 3) || codes.iter().all(|&code| code >= LONG_CODE)
        });
        let mirrored = |(at, row): (usize, &&Row)| {
            (0..at).all(|other| row.cell(side + 1 + other) == rows[other].cell(side + 1 + at))
        };
        let doubtful = full && count > 1 && telling && !rows.iter().enumerate().all(mirrored);
        return if doubtful { ambiguous() } else { Ok(false) };
    }
    // Codes that count up beside a worded header stand out from any number of extra rows.
    let run = frame
        .pairing
        .pairs
        .windows(2)
        .all(|two| two[1].row == two[0].row + 1 && two[1].column == two[0].column + 1);
    let enough = 2 * count >= columns.min(rows.len()) || (run && count > 3);
    if full || (worded && enough) {
        // A sign in the corner that runs down the diagonal is no corner.
        return Ok(worded || corner.is_empty() || !diagonal().all(|cell| cell == corner));
    }
    let hollow = diagonal().all(is_placeholder) && rows.len() <= columns + 1;
    if hollow || frame.shift == 1 || !enough { Ok(false) } else { ambiguous() }
}
