//! The layout under a header that names the two sides.

use super::layout::{Layout, Verdict};
use super::{shape, sides};
use crate::input::error::Fault;
use crate::input::label;
use crate::input::list::{self, List, SEARCHED_ROWS};
use crate::input::options::{Delimiter, Options};
use crate::input::source::table::{Table, mode};
use crate::input::words::{self, ENDS, NAMES, PLAYERS, Relation};

/// The column whose heading is `phrase`, or starts with it as in `winner_name`. A name is better
/// than an id, and both are better than whatever else is told about a side.
fn column_of(headings: &[String], phrase: &str) -> Option<usize> {
    let fit = |heading: &String| {
        let rest =
            heading.strip_prefix(phrase).filter(|rest| rest.is_empty() || rest.starts_with(' '))?;
        let naming =
            rest.split_whitespace().all(|word| NAMES.contains(&word) || PLAYERS.contains(&word));
        Some([rest.is_empty(), rest.ends_with(NAMES[0]), naming])
    };
    headings
        .iter()
        .enumerate()
        .rev()
        .filter_map(|(at, heading)| Some((at, fit(heading)?)))
        .max_by_key(|&(_, fit)| fit)
        .map(|(at, _)| at)
}

/// Under a header such as `winner` and `loser`.
pub fn directed<'a>(list: &List<'a>) -> Option<Layout<'a>> {
    let headings: Vec<String> =
        (0..list.columns().end).map(|column| words::of(list.heading(column)).join(" ")).collect();
    ENDS.iter().find_map(|ends| {
        let sides = [column_of(&headings, ends.first)?, column_of(&headings, ends.second)?];
        // Under "Winner/tie" only the scores tell a draw.
        let may_tie = words::mentions(list.heading(sides[0]), words::DRAWS);
        let verdict =
            sides::score_pair(list).filter(|_| may_tie).map_or(Verdict::Arc, Verdict::Scores);
        Some(Layout { list: list.clone(), sides, relation: ends.relation, verdict })
    })
}

/// A title such as "Flows from A to B" is no header: the rows below have another width, or by
/// chance the same and form a square. Nor is a row whose words stand in the rows below as items.
pub fn is_header(list: &List, [from, to]: [usize; 2]) -> bool {
    let (Some(header), table) = (list.header, list.table) else { return false };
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
        let named = directed(&list).filter(|layout| is_header(&list, layout.sides));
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
        layout.verdict = Verdict::told(&layout.list, options)?.unwrap_or(layout.verdict);
        shape::trim(&mut layout.list, layout.sides, None);
        Ok(layout)
    }))
}
