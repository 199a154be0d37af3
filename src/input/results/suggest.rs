//! Works out flags for a list whose columns nothing explains.

use super::outcome;
use crate::input::error::{Fault, pasteable};
use crate::input::list::{List, SAMPLE};
use crate::input::number::is_number;
use crate::input::source::table::Table;
use foldhash::HashSet;

/// The columns among which the two sides are looked for.
const SEARCHED: usize = 24;

/// The two columns that draw on the same names, and never have the same one in a row.
fn likely_sides(list: &List, names: &[HashSet<&str>]) -> Option<[usize; 2]> {
    let pairs = (0..names.len())
        .flat_map(|first| (first + 1..names.len()).map(move |second| [first, second]));
    let common = |&[first, second]: &[usize; 2]| names[first].intersection(&names[second]).count();
    let rivals = |&[first, second]: &[usize; 2]| {
        common(&[first, second]) >= 3
            && 2 * common(&[first, second]) >= names[first].len().max(names[second].len())
            && list.rows().take(SAMPLE).all(|row| row.cell(first) != row.cell(second))
    };
    pairs.filter(rivals).max_by_key(|pair| (!list.is_numeric(pair[0]), common(pair)))
}

/// The refusal of a table that looks like a list with two sides, or that the user has `told` is one.
pub fn refusal(table: &Table, told: bool) -> Option<Fault> {
    let mut list = List::under(table, None);
    let first = list.rows().next();
    let is_title = |column: usize| {
        first.is_some_and(|row| !is_number(row.cell(column))) && list.is_numeric(column)
    };
    if list.columns().any(is_title) {
        list = List::under(table, first);
    }
    let names: Vec<HashSet<&str>> =
        (0..list.width.min(SEARCHED)).map(|column| list.sample(column).collect()).collect();
    let long = list.rows().nth(list.width + 2).is_some();
    let Some([from, to]) =
        likely_sides(&list, &names).filter(|sides| long || !list.is_numeric(sides[0]))
    else {
        let cause = "expected rows of from, to and an optional weight, or a header that names them, such as `winner` and `loser`. --from COL and --to COL name any two columns";
        return told.then(|| table.fault(cause));
    };
    let name = |column: usize| pasteable(&list.name(column));
    let free = |column: &usize| *column != from && *column != to;
    let numeric: Vec<usize> =
        (0..names.len()).filter(|column| free(column) && list.is_numeric(*column)).collect();
    let pairs = numeric.iter().flat_map(|&first| {
        numeric.iter().filter(move |&&second| second > first).map(move |&second| [first, second])
    });
    let scores =
        pairs.max_by_key(|&[first, second]| names[first].intersection(&names[second]).count());
    let result = match (
        (0..names.len()).filter(free).find(|&column| outcome::holds_scores(&list, column)),
        scores,
    ) {
        (Some(column), _) => format!(" --scores {}", name(column)),
        (None, Some([first, second])) => format!(
            " --scores {}",
            pasteable(&format!("{},{}", list.name(first), list.name(second)))
        ),
        (None, None) => String::new(),
    };
    Some(table.fault(format!(
        "{} and {} look like the two sides of a row, but no header says what the columns hold. If that is right, give --from {} --to {}{result}; --weight COL or --winner COL reads a weight or a winner instead. If the rows are judges, give --best high or --best low",
        list.shown(from), list.shown(to), name(from), name(to)
    )))
}
