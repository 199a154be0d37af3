//! The sides under a header that names the two sides.

use super::{Draft, sides};
use crate::cell::words::{NAMES, PLAYERS, Relation};
use crate::cell::{label, words};
use crate::decode::{Row, Table, mode};
use crate::error::{Fault, Holds};
use crate::flags::Options;
use crate::plan::{Decider, List, SEARCHED_ROWS, headers};
use foldhash::HashSet;

/// The column whose heading is `phrase`, or starts with it as in `winner_name`. A name is better
/// than an id, and both are better than whatever else is told about a side.
fn column_of(headings: &[String], phrase: &str) -> Option<usize> {
    let fit = |heading: &String| {
        let rest =
            heading.strip_prefix(phrase).filter(|rest| rest.is_empty() || rest.starts_with(' '))?;
        (!words::mentions(rest, words::COORDINATES)
            && !words::is_one_of(rest, &["date", "time", "year"]))
        .then_some(())?;
        let naming =
            rest.split_whitespace().all(|word| NAMES.contains(&word) || PLAYERS.contains(&word));
        // Beside `winner` with ids there may be `winner_name`.
        Some([
            rest.ends_with(NAMES[0]) && naming,
            rest.is_empty(),
            rest.ends_with(NAMES[0]),
            naming,
        ])
    };
    let fitting = headings.iter().enumerate().filter_map(|(at, heading)| Some((at, fit(heading)?)));
    fitting.rev().max_by_key(|&(_, fit)| fit).map(|(at, _)| at)
}

/// Under `from_region`, `from_sector`, `to_region` and `to_sector`, an item is a region and a sector.
/// A further pair of columns is part of the name if it tells items apart that the name so far does
/// not. In a contest it may also describe the side, so the user is asked. Beside `winner` or
/// `home_team` it must be a part of a person's name, or else a side meets itself without it.
pub fn complete_names(draft: &mut Draft, options: &Options) -> Result<(), Fault> {
    let list = &draft.list;
    let [own, other] = draft.ends().map(|column| words::of(list.heading(column)));
    let Some(at) = own.iter().zip(&other).position(|(own, other)| own != other) else {
        return Ok(());
    };
    let marks = [&*own[at], &*other[at]];
    let is_whole = own.iter().all(|word| {
        word == marks[0] || NAMES[..3].contains(&word.as_str()) || PLAYERS.contains(&word.as_str())
    });
    let count = |sides: &[Vec<usize>; 2]| {
        let names = |row| sides.each_ref().map(|side| list.joined(row, side));
        HashSet::from_iter(list.first_rows().flat_map(names)).len()
    };
    let has_loop = |[first, second]: &[Vec<usize>; 2]| {
        list.first_rows().any(|row| list.joined(row, first) == list.joined(row, second))
    };
    let mut levels = draft.sides.clone();
    for twins in sides::twins(list, &[marks]) {
        let finer = [0, 1].map(|side| [&levels[side][..], &[twins.columns[side]]].concat());
        let may_name = !is_whole || has_loop(&levels) && !has_loop(&finer);
        let is_part = twins.columns.iter().all(|&column| {
            (may_name || words::mentions(list.heading(column), words::NAME_PARTS))
                && list.holds(column) == Holds::Text
        });
        if is_part && count(&finer) > count(&levels) {
            let mut pairs = Vec::from_iter(finer[0].iter().copied().zip(finer[1].iter().copied()));
            pairs.sort_unstable();
            let (firsts, seconds) = pairs.into_iter().unzip();
            levels = [firsts, seconds];
        }
    }
    let is_open = levels != draft.sides && draft.relation == Relation::Contest;
    let alone = draft.written(options);
    draft.sides = levels;
    if !is_open {
        return Ok(());
    }
    let shown = draft.list.shown_all(&draft.sides[0]);
    let cause = format!(
        "ambiguous: {shown} may name a side together, since one of them alone has fewer items"
    );
    Err(draft.list.table.fault(cause).proposing([draft.written(options), alone]))
}

/// Under a header such as `winner` and `loser`.
pub fn directed<'a>(list: &List<'a>) -> Option<Draft<'a>> {
    let headings: Vec<String> =
        (0..list.columns().end).map(|column| words::of(list.heading(column)).join(" ")).collect();
    words::ENDS.iter().find_map(|ends| {
        let sides = [column_of(&headings, ends.first)?, column_of(&headings, ends.second)?];
        // Under "Winner/tie" only the scores tell a draw.
        let may_tie = words::mentions(list.heading(sides[0]), words::DRAWS);
        let decider =
            sides::score_pair(list).filter(|_| may_tie).map_or(Decider::Direction, Decider::Scores);
        Some(Draft::new(list.clone(), sides, ends.relation, decider))
    })
}

/// A title such as "Flows from A to B" is no header: the rows below have another width, or by
/// chance the same and form a square. Nor is a row whose words stand in the rows below as items.
pub fn is_header(list: &List, [from, to]: [usize; 2]) -> bool {
    let (Some(header), table) = (list.header, list.table) else { return false };
    if table.has_fixed_header() {
        return true;
    }
    let rows = || list.rows().take(SEARCHED_ROWS);
    let width = mode(rows().map(|row| row.len()));
    let prose = table.is_spaced() && width > 3 && from + 1 < to;
    let square = || {
        list.rows().take(2 * width).filter(|row| row.len() + 1 >= width).count().abs_diff(width)
            <= 1
    };
    let fits = (header.width()..=header.len() + 1).contains(&width) || width == 0;
    let is_title = table.delimiter.is_some() && (!fits || (prose && square()));
    // A winner column holds the headings of the sides.
    let first = if words::is_one_of(list.heading(0), words::WINNERS) { from } else { 0 };
    let is_item = |&side: &usize| {
        let heading = label::key(list.heading(side));
        rows().any(|row| {
            [first, from, to].iter().any(|&column| {
                label::key(row.cell(column)) == heading && row.cells().ne(header.cells())
            })
        })
    };
    !is_title && ![from, to].iter().all(is_item)
}

pub fn find<'a>(table: &'a Table, options: &Options) -> Option<Result<Draft<'a>, Fault>> {
    let mut found: Option<Result<Draft, Fault>> = None;
    for header in headers(table, options).filter(|row| row.cells().any(words::may_name_side)) {
        let list = List::under(table, Some(header));
        // The same header again, as between pages, is not where the list starts.
        let is_same = |known: Row| known.cells().eq(header.cells());
        if found.iter().flatten().any(|known| known.list.header.is_some_and(is_same)) {
            break;
        }
        let named = directed(&list).filter(|draft| is_header(&list, draft.ends()));
        let played = sides::find(&list, options).filter(|pair| is_header(&list, pair.columns));
        let draft = match (named, played) {
            (Some(draft), Some(pair)) if draft.relation == Relation::Contest || !pair.is_match => {
                Ok(draft)
            }
            (Some(draft), None) => Ok(draft),
            (_, Some(pair)) => pair.draft(list, options),
            (None, None) => continue,
        };
        found = Some(draft);
    }
    found
}
