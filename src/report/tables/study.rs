//! Today's results beside those that the 2013 study printed.

use crate::experiment::catalogue::STUDY;
use crate::report::document::{Block, Table, deviation, or_nothing, visible};
use crate::report::results::Results;
use crate::report::statistics::mean;

/// The study's tables 2 to 5, in the order of `STUDY`. Zero stands for no solution.
const OBTAINED: [(&str, [i64; 11]); 4] = [
    (
        "memetic-no-ls",
        [16719, 42186, 91380, 102388, 1453, 227561, 73219, 2007, 143474, 2309824, 2300565],
    ),
    (
        "local-search",
        [16630, 41250, 91259, 102785, 1428, 226609, 73262, 1978, 143660, 2357212, 2353313],
    ),
    ("memetic", [16719, 43634, 91553, 106369, 1488, 233130, 73586, 2056, 144246, 2387373, 2382813]),
    ("ilp", [16719, 42612, 91554, 0, 0, 0, 0, 0, 0, 0, 0]),
];

/// Under the paper preset: each method's deviation then and now, on the study's instances.
pub fn beside_2013(comparison: &Results) -> Vec<Block> {
    let mut table = Table::new(
        "Deviation from the 2013 reference (%): the study's figure, then today's",
        &["<Instance"],
    );
    let series_of = |method: &str| comparison.series.iter().find(|series| series.method == method);
    let columns: Vec<_> =
        OBTAINED.iter().filter_map(|(method, values)| Some((series_of(method)?, values))).collect();
    for (series, _) in &columns {
        let name = series.method.replacen('-', "-\n", 1);
        table
            .columns
            .extend(Table::new("", &[&format!("{name}\n2013"), &format!("{name}\ntoday")]).columns);
    }
    let mut figures = vec![Vec::new(); 2 * columns.len()];
    for (row, entry) in comparison.entries.iter().enumerate().filter(|_| comparison.paper) {
        let Some(reference) = entry.profile.study_reference else { continue };
        let Some(place) = STUDY.iter().position(|&(_, value)| reference == value.into()) else {
            continue;
        };
        let mut cells = vec![entry.name.clone()];
        for ((series, values), figures) in columns.iter().zip(figures.chunks_mut(2)) {
            let then = Some(values[place]).filter(|&value| value > 0).map(Into::into);
            let now = entry.mean_deviation(&series.runs[row]);
            let is_solved = series.runs[row].iter().any(|record| record.run.value.is_some());
            let then_counted = reference.percent_above(values[place].into(), reference);
            figures[0].extend(then_counted.filter(|_| now.is_some()));
            figures[1].extend(now);
            cells.push(then.map_or("none".into(), |value| deviation(reference, value)));
            cells.push(or_nothing(
                now.map(|now| if is_solved { visible(now, 2) } else { "none".into() }),
            ));
        }
        table.rows.push(cells);
    }
    if table.rows.is_empty() || columns.is_empty() {
        return Vec::new();
    }
    let means = figures.iter().map(|column| {
        let is_whole = column.len() == table.rows.len();
        or_nothing(mean(column.iter().copied()).filter(|_| is_whole).map(|mean| visible(mean, 2)))
    });
    let means: Vec<String> = means.collect();
    table.rows.push(["Mean".into()].into_iter().chain(means).collect());
    let note = "The study gave each run 1800 s, and its integer program to GLPK 4.52. In a mean, no solution counts as 100%.";
    vec![table.into_block(), Block::Paragraph(note.into())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_study_s_deviations_follow_from_its_values() {
        let printed: Vec<String> = STUDY
            .iter()
            .zip(OBTAINED[2].1)
            .map(|(&(_, reference), value)| deviation(reference.into(), value.into()))
            .collect();
        assert_eq!(printed.join(" "), "0.00 0.18 0.001 0.45 0.47 0.44 0.05 0.82 0.10 0.76 0.75");
        // Its mean of 0.37 is that of these rounded figures; unrounded they give 0.365.
        assert_eq!(
            visible(mean(printed.iter().map(|figure| figure.parse().unwrap())).unwrap(), 2),
            "0.37"
        );
        let shown: Vec<String> = OBTAINED
            .iter()
            .map(|(_, values)| deviation(STUDY[1].1.into(), values[1].into()))
            .collect();
        assert_eq!(shown, ["3.49", "5.63", "0.18", "2.51"]);
    }
}
