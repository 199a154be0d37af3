//! A slope chart: each item's place in several orderings, joined by a line.

use super::canvas::{Anchor, Canvas, LETTER, colour};
use super::names;
use lop_core::SideBySide;

const TITLE: &str = "Places side by side";
const TOP: f64 = 92.0;
const ROW_HEIGHT: f64 = 15.0;
const LEAST_STEP: f64 = 130.0;
const LONGEST_NAME: usize = 40;
/// Only so many places are drawn.
const MOST_PLACES: usize = 200;
/// So many of the items that move most get a colour.
const COLOURED: usize = 6;
const PALE: &str = "#b4b4b4";

pub fn slopes(orderings: &SideBySide) -> String {
    let all = orderings.places();
    let is_drawn = |place: &usize| *place < MOST_PLACES;
    let items =
        Vec::from_iter((0..all.len()).filter(|&item| all[item].iter().flatten().any(is_drawn)));
    let names = names::distinct(
        &Vec::from_iter(items.iter().map(|&item| orderings.items()[item].clone())),
        LONGEST_NAME,
    );
    let headings = names::distinct(orderings.names(), LONGEST_NAME / 2);
    let width = |texts: &[String]| {
        LETTER * texts.iter().map(|text| text.chars().count()).max().unwrap_or(0) as f64
    };
    let margin = 52.0 + width(&names);
    let step = LEAST_STEP.max(width(&headings) + 16.0);
    let last = headings.len().saturating_sub(1);
    let point = |column: usize, place: usize| {
        (margin + step * column as f64, TOP + ROW_HEIGHT * place.min(MOST_PLACES) as f64)
    };

    let reach = |item: usize| {
        let places = all[item].iter().flatten();
        places.clone().max().zip(places.min()).map_or(0, |(last, first)| last - first)
    };
    let mut movers = Vec::from_iter(items.iter().copied().filter(|&item| reach(item) > 0));
    movers.sort_by_key(|&item| std::cmp::Reverse(reach(item)));
    movers.truncate(COLOURED);

    let mut canvas = Canvas::default();
    let rows = all.iter().flatten().flatten().max().map_or(0, |last| last + 1);
    let cut = if rows > MOST_PLACES {
        format!(" Only the first {MOST_PLACES} places are drawn.")
    } else {
        String::new()
    };
    canvas.title(
        TITLE,
        &format!("A line follows one item, whose place is in brackets. Those that move most have a colour.{cut}"),
    );
    for (column, heading) in headings.iter().enumerate() {
        canvas.bold((point(column, 0).0, TOP - 20.0), Anchor::Middle, heading);
    }
    // The coloured lines are drawn last, over the others.
    let mut lines = Vec::from_iter(
        items
            .iter()
            .zip(&names)
            .map(|(item, name)| (movers.iter().position(|own| own == item), &all[*item], name)),
    );
    lines.sort_by_key(|(series, ..)| series.is_some());
    for (series, places, name) in lines {
        for column in 0..last {
            let (Some(from), Some(to)) = (places[column], places[column + 1]) else { continue };
            let ends = [point(column, from), point(column + 1, to)];
            match series {
                Some(series) => canvas.curve(&ends, series, false),
                None => canvas.rule(&ends, PALE),
            }
        }
        let style = series.map_or(String::new(), |series| {
            format!(" font-weight=\"bold\" fill=\"{}\"", colour(series))
        });
        for (column, place) in places
            .iter()
            .enumerate()
            .filter_map(|(column, place)| Some((column, place.filter(is_drawn)?)))
        {
            let (x, y) = point(column, place);
            canvas.rectangle((x - 2.0, y - 2.0), (4.0, 4.0), series.map_or(PALE, colour));
            if column == 0 {
                canvas.styled(
                    (x - 8.0, y),
                    Anchor::End,
                    &style,
                    &format!("{name} ({})", place + 1),
                );
            } else if column == last {
                canvas.styled(
                    (x + 8.0, y),
                    Anchor::Start,
                    &style,
                    &format!("({}) {name}", place + 1),
                );
            } else if places[0].is_none() && places[last].is_none() && places[column - 1].is_none()
            {
                canvas.styled((x - 8.0, y), Anchor::End, &style, name);
            }
        }
    }
    let (right, bottom) = point(last, rows);
    canvas.finish("", TITLE, ((right + margin).max(640.0), bottom + 12.0)).svg
}
