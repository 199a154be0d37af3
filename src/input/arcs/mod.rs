//! Arc lists: rows of `from, to` and perhaps a weight. Repeated arcs add up; loops are ignored.

mod layout;

use super::error::{Fault, listed, quoted};
use super::options::Options;
use super::table::Table;
use super::weights::{Weights, check_size};
use super::{Format, Reading, label, number};
use layout::Layout;
pub use layout::find;
use std::collections::HashMap;

pub fn read(table: &Table, layout: &Layout, options: &Options) -> Result<Reading, Fault> {
    let Layout { header, rows, ends, weight, width } = layout;
    let Some(first) = rows.first() else {
        return Err(Fault::new("expected arcs, found none").blank());
    };
    let mut notes = Vec::new();
    let mark = table.mark(
        weight.iter().flat_map(|&column| rows.iter().map(move |&row| (row, column))),
        options,
        &mut notes,
    )?;
    // numpy writes the item 3 as 3.000000000000000000e+00.
    let numbered =
        rows.iter().all(|row| ends.iter().all(|&end| number::code(row.cell(end)).is_some()));
    let (mut items, mut labels) = (HashMap::new(), Vec::new());
    let (mut arcs, mut weights) = (Vec::new(), Weights::default());
    for &row in rows {
        if row.width() > *width {
            return Err(table.ragged(row, *width));
        }
        let mut arc = [0; 2];
        for (item, &end) in arc.iter_mut().zip(ends) {
            let (cell, place) = (row.cell(end), table.place(row, end));
            let code = number::code(cell).filter(|_| numbered && cell.contains('e'));
            let name = code.map_or_else(|| table.label(cell), |code| code.to_string());
            if name.is_empty() {
                return Err(place.fault("expected the name of an item, found nothing"));
            }
            *item = *items.entry(label::key(&name)).or_insert(labels.len());
            if *item == labels.len() {
                labels.push(name);
                check_size(labels.len(), place)?;
            }
        }
        let amount = weight.map_or(Ok((1.into(), false)), |column| match row.cell(column) {
            "" => Err(table
                .place(row, column)
                .fault("expected a weight, as in the other rows, found nothing")),
            cell => number::parse(cell, mark)
                .ok_or_else(|| number::not_a_number(cell, table.place(row, column))),
        })?;
        weights.push(if arc[0] == arc[1] { (0.into(), false) } else { amount });
        arcs.push(arc);
    }
    let n = labels.len();
    let mut sorted: Vec<usize> = (0..n).collect();
    sorted.sort_by_key(|&item| number::code(&labels[item]).filter(|_| numbered));
    let mut index = vec![0; n];
    sorted.iter().enumerate().for_each(|(place, &item)| index[item] = place);

    let mut scaled =
        weights.scale(|at| table.place(rows.get(at).unwrap_or(first), weight.unwrap_or(0)))?;
    let amounts = std::mem::replace(&mut scaled.units, vec![0; n * n]);
    arcs.iter()
        .zip(amounts)
        .for_each(|(&[from, to], amount)| scaled.units[index[from] * n + index[to]] += amount);

    let mut summary =
        format!("an arc list of {} arcs on {n} items{}", arcs.len(), table.style(mark));
    if let Some(header) = header {
        let shift = usize::from(*width > header.len() && ends[0] > 0 && ends[1] > 0);
        let heading = |column: usize| header.cell(column - shift);
        summary += &format!(", from {} to {}", quoted(heading(ends[0])), quoted(heading(ends[1])));
        summary += &weight
            .map_or(String::new(), |column| format!(", weighted by {}", quoted(heading(column))));
        let unused =
            (shift..*width).filter(|column| !ends.contains(column) && *weight != Some(*column));
        let unused: Vec<&str> = unused.map(heading).filter(|name| !name.is_empty()).collect();
        notes.extend(
            (!unused.is_empty()).then(|| format!("left out the columns {}", listed(&unused))),
        );
    }
    let loops = arcs.iter().filter(|[from, to]| from == to).count();
    notes.extend((loops > 0).then(|| format!("ignored {loops} loop(s) from an item to itself")));
    let labels = sorted.iter().map(|&item| labels[item].clone()).collect();
    Ok(scaled.into_reading(n, Some(labels), Format::Arcs, summary)?.with_notes(notes))
}
