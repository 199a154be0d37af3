//! Pajek's `.net`: `*Vertices`, and then `*Arcs`, `*Arcslist` or `*Matrix`.

use super::declared::{self, undirected};
use crate::input::arcs::{Arcs, Items};
use crate::input::error::Fault;
use crate::input::label;
use crate::input::number::{Number, is_number};
use crate::input::options::{Format, Options, Weight};
use crate::input::reading::{Claim, Evidence, Reading};
use crate::input::source::lines::{self, Line};
use crate::input::weights::check_size;

const COMMENTS: &[char] = &['%', '#'];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Network,
    Vertices,
    Arcs,
    ArcsList,
    Edges,
    Matrix,
    /// A partition, a vector or the like, in a project file.
    Other,
}

fn section(line: Line) -> Option<Section> {
    Some(match &*line.fields().next()?.strip_prefix('*')?.to_lowercase() {
        "network" => Section::Network,
        "vertices" => Section::Vertices,
        "arcs" => Section::Arcs,
        "arcslist" => Section::ArcsList,
        "edges" | "edgeslist" => Section::Edges,
        "matrix" => Section::Matrix,
        _ => Section::Other,
    })
}

pub fn claim<'a>(text: &'a str, options: &'a Options) -> Option<Claim<'a>> {
    let opens =
        lines::filled(text, COMMENTS).take(3).any(|line| section(line) == Some(Section::Vertices));
    Claim::of(Format::Pajek, options, opens.then_some(Evidence::Syntax), || read(text, options))
}

/// The label after a vertex's number: a word, or words in quotes.
fn name(line: Line<'_>) -> &str {
    let rest =
        line.text.trim().split_once(char::is_whitespace).map_or("", |(_, rest)| rest.trim_start());
    rest.strip_prefix('"')
        .map_or_else(|| rest.split_whitespace().next(), |inside| inside.split('"').next())
        .unwrap_or_default()
}

fn read(text: &str, options: &Options) -> Result<Reading, Fault> {
    let mut lines =
        lines::filled(text, COMMENTS).skip_while(|line| section(*line) != Some(Section::Vertices));
    let first = lines.next().ok_or_else(|| lines::end(text).fault("expected `*Vertices n`"))?;
    let n = first.count(first.fields().nth(1).unwrap_or(first.text), "the number of vertices")?;
    check_size(n, first.start())?;
    if first.fields().nth(2).is_some_and(is_number) {
        return Err(first
            .start()
            .fault("a two-mode network joins items of two kinds, and has no order to find"));
    }
    let (mut names, mut arcs, mut current) = (Vec::new(), Arcs::default(), Section::Vertices);
    let (mut edges, mut first_edge, mut cells) = (0, None, 0);
    let weighed = options.weight != Some(Weight::None);
    for line in lines {
        let (mut fields, place) = (line.fields(), line.start());
        match (section(line), current) {
            (Some(Section::Network), _) => {
                return Err(place.fault("expected one network, found a second"));
            }
            (Some(_), Section::Other) | (None, Section::Other | Section::Network) => {}
            (Some(next), _) => current = next,
            (None, Section::Vertices) => {
                names.resize(n, "");
                names[line.item(fields.next().unwrap_or_default(), 1, n)?] = name(line);
            }
            (None, Section::Arcs) => {
                // `2: 1 3` is an arc of the second relation.
                let mut fields = fields.skip_while(|field| field.ends_with(':'));
                let mut end =
                    || line.item(fields.next().unwrap_or(&line.text[line.text.len()..]), 1, n);
                let (from, to) = (end()?, end()?);
                let weight = fields.next().filter(|field| {
                    weighed && !field.starts_with(|c: char| c.is_alphabetic() || c == '[')
                });
                arcs.push(
                    from,
                    to,
                    weight.map_or(Ok(Number::ONE), |field| line.weight(field))?,
                    place,
                );
            }
            (None, Section::ArcsList) => {
                let from = line.item(fields.next().unwrap_or_default(), 1, n)?;
                fields.try_for_each(|field| {
                    line.item(field, 1, n).map(|to| arcs.push(from, to, Number::ONE, place))
                })?;
            }
            (None, Section::Matrix) => {
                for field in fields {
                    let weight = line.weight(field)?;
                    (weight != Number::ZERO)
                        .then(|| arcs.push(cells / n % n, cells % n, weight, place));
                    cells += 1;
                }
            }
            (None, Section::Edges) => (edges, first_edge) = (edges + 1, first_edge.or(Some(place))),
        }
    }
    if cells % (n * n) != 0 {
        return Err(lines::end(text)
            .fault(format!("expected {} numbers under *Matrix, found {cells}", n * n)));
    }
    if let Some(place) = first_edge.filter(|_| arcs.len() == 0) {
        return Err(undirected(place));
    }
    let items = if names.iter().all(|name| name.is_empty()) {
        Items::Numbered(n)
    } else {
        Items::Named(label::told_apart(&names, 1..))
    };
    let note = (edges > 0).then(|| {
        format!(
            "left out {edges} line(s) of undirected edges, which count the same in every ordering"
        )
    });
    Ok(declared::reading(arcs, items, Format::Pajek, "a Pajek network")?.leaving_out(note))
}
