//! The layout under a header that names the two sides.

use super::layout::Layout;
use super::sides;
use crate::error::Fault;
use crate::label;
use crate::list::{self, List, SAMPLE, SEARCHED_ROWS};
use crate::options::{Delimiter, Options};
use crate::results::Decider;
use crate::source::table::{Table, mode};
use crate::words::{self, ENDS, NAMES, PLAYERS, Relation};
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
    headings
        .iter()
        .enumerate()
        .rev()
        .filter_map(|(at, heading)| Some((at, fit(heading)?)))
        .max_by_key(|&(_, fit)| fit)
        .map(|(at, _)| at)
}

/// Under `from_region`, `from_sector`, `to_region` and `to_sector`, an item is a region and a sector.
/// A further pair of columns is part of the name if it tells rows apart that the name so far does not.
fn add_levels(layout: &mut Layout, headings: &[String], phrases: [&str; 2]) {
    let list = &layout.list;
    let level = |column: usize| {
        headings[column].strip_prefix(phrases[0]).filter(|rest| rest.starts_with(' '))
    };
    if level(layout.sides[0][0]).is_none_or(|rest| words::mentions(rest, &NAMES[..3])) {
        return;
    }
    let count = |columns: &[usize]| {
        list.rows().take(SAMPLE).map(|row| list.joined(row, columns)).collect::<HashSet<_>>().len()
    };
    for first in list.columns().filter(|&column| !list.is_numeric(column)) {
        let Some(second) = level(first).and_then(|rest| {
            headings.iter().position(|heading| *heading == format!("{}{rest}", phrases[1]))
        }) else {
            continue;
        };
        let finer = [0, 1].map(|side| [&layout.sides[side][..], &[[first, second][side]]].concat());
        if !layout.sides[0].contains(&first)
            && (0..2).any(|side| count(&finer[side]) > count(&layout.sides[side]))
        {
            let mut levels: Vec<(usize, usize)> =
                finer[0].iter().copied().zip(finer[1].iter().copied()).collect();
            levels.sort_unstable();
            let (firsts, seconds) = levels.into_iter().unzip();
            layout.sides = [firsts, seconds];
        }
    }
}

/// Under a header such as `winner` and `loser`.
pub fn directed<'a>(list: &List<'a>) -> Option<Layout<'a>> {
    let headings: Vec<String> =
        (0..list.columns().end).map(|column| words::of(list.heading(column)).join(" ")).collect();
    ENDS.iter().find_map(|ends| {
        let sides = [column_of(&headings, ends.first)?, column_of(&headings, ends.second)?];
        // Under "Winner/tie" only the scores tell a draw.
        let may_tie = words::mentions(list.heading(sides[0]), words::DRAWS);
        let decider =
            sides::score_pair(list).filter(|_| may_tie).map_or(Decider::Direction, Decider::Scores);
        let mut layout = Layout::new(list.clone(), sides, ends.relation, decider);
        if ends.relation == Relation::WeightedArc {
            add_levels(&mut layout, &headings, [ends.first, ends.second]);
        }
        Some(layout)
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
    let prose = table.delimiter == Some(Delimiter::Space) && width > 3 && from + 1 < to;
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

pub fn find<'a>(table: &'a Table, options: &Options) -> Option<Result<Layout<'a>, Fault>> {
    let mut found: Option<Result<Layout, Fault>> = None;
    for header in list::headers(table, options).filter(|row| row.cells().any(words::may_name_side))
    {
        let list = List::under(table, Some(header));
        // The same header again, as between pages, is not where the list starts.
        if found
            .iter()
            .flatten()
            .any(|known| known.list.header.is_some_and(|known| known.cells().eq(header.cells())))
        {
            break;
        }
        let named = directed(&list).filter(|layout| is_header(&list, layout.ends()));
        let played = sides::find(&list, options).filter(|pair| is_header(&list, pair.columns));
        let layout = match (named, played) {
            (Some(layout), Some(pair))
                if layout.relation == Relation::Contest || !pair.is_match =>
            {
                Ok(layout)
            }
            (Some(layout), None) => Ok(layout),
            (_, Some(pair)) => pair.layout(list),
            (None, None) => continue,
        };
        found = Some(layout);
    }
    Some(found?.and_then(|mut layout| {
        layout.decider = Decider::told(&layout.list, options)?.unwrap_or(layout.decider);
        Ok(layout)
    }))
}
