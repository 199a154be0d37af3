//! Random matrices come back from every format as they went in.

use super::workbooks::{ods, xlsx};
use super::*;
use lop_core::internal::Random;
use proptest::prelude::*;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 200,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A matrix with a zero diagonal, and distinct labels with signs that need quotes.
fn tables() -> impl Strategy<Value = (Vec<Vec<Decimal>>, Vec<String>)> {
    (2..9_usize, -2..=0_i32).prop_flat_map(|(n, exponent)| {
        let rows = prop::collection::vec(prop::collection::vec(-999..99_999_i64, n), n);
        (rows, prop::collection::vec("[b-dÄé][a-z,;|\"&<#]{0,4}( [a-z])?", n)).prop_map(
            move |(rows, names)| {
                let row = |(i, row): (usize, Vec<i64>)| {
                    row.into_iter()
                        .enumerate()
                        .map(|(j, weight)| Decimal::new(weight * i64::from(i != j), exponent))
                        .collect()
                };
                (
                    rows.into_iter().enumerate().map(row).collect(),
                    names
                        .iter()
                        .enumerate()
                        .map(|(at, name)| format!("{name}{}", char::from(b'a' + at as u8)))
                        .collect(),
                )
            },
        )
    })
}

fn joined<T: ToString>(cells: impl IntoIterator<Item = T>, by: &str) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(by)
}

fn text(cells: &[Vec<String>], delimiter: u8) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(delimiter)
        .quote_style(csv::QuoteStyle::NonNumeric)
        .flexible(true)
        .from_writer(Vec::new());
    cells.iter().for_each(|row| writer.write_record(row).unwrap());
    writer.into_inner().unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn unlabelled((rows, _) in tables(), width in 1..30_usize) {
        let expected = joined(rows.iter().map(|row| joined(row, " ")), " / ");
        let wrapped = joined(rows.concat().chunks(width).map(|line| joined(line, "  ")), "\n");
        let table = |by: &str| joined(rows.iter().map(|row| joined(row, by)), "\r\n");
        let numpy = joined(rows.iter().map(|row| joined(row.iter().map(|weight| format!("{:.18e}", weight.to_f64())), " ")), "\n");
        let lolib = format!("{}\n{wrapped}", rows.len());
        all_read_as(&expected, "", &[format!("Title 1\n{lolib}"), lolib, table(","), table("\t"), table(" "), table(";").replace('.', ","), numpy]);
    }

    #[test]
    fn labelled((rows, labels) in tables(), seed: u64) {
        let expected = format!("{}: {}", labels.join("|"), joined(rows.iter().map(|row| joined(row, " ")), " / "));
        let columns: Vec<usize> = Random::new(seed, 0).sample(rows.len(), rows.len());
        let header = [String::new()].into_iter().chain(columns.iter().map(|&at| labels[at].clone())).collect();
        let body = rows.iter().zip(&labels).map(|(row, label)| [label.clone()].into_iter().chain(columns.iter().map(|&at| row[at].to_string())).collect());
        let mut cells: Vec<Vec<String>> = [header].into_iter().chain(body).collect();
        all_read_as(&expected, "", &[text(&cells, b','), text(&cells, b';'), text(&cells, b'\t'), xlsx(&[&cells]), ods(&cells)]);
        cells[0].remove(0);
        all_read_as(&expected, "", &[text(&cells, b','), text(&cells, b' ')]);

        let arcs = labels.iter().zip(&rows).flat_map(|(from, row)| labels.iter().zip(row).map(|(to, weight)| vec![from.clone(), to.clone(), weight.to_string()]));
        let arcs: Vec<Vec<String>> = arcs.collect();
        all_read_as(&expected, "", &[text(&arcs, b','), text(&arcs, b'\t'), xlsx(&[&arcs])]);
    }

    #[test]
    fn ballots(ranks in (2..7_usize).prop_flat_map(|n| prop::collection::vec((1..50_i64, prop::collection::vec(0..5_u8, n)), 1..8))) {
        // Rank 4 stands for unranked.
        let n = ranks[0].1.len();
        let ballot = |(count, ranks): &(i64, Vec<u8>)| {
            let groups = (0..4).map(|rank| joined((1..=n).filter(|item| ranks[item - 1] == rank), ",")).filter(|group| !group.is_empty());
            format!("{count}: {}\n", joined(groups.map(|group| if group.contains(',') { format!("{{{group}}}") } else { group }), ","))
        };
        let file = format!("# DATA TYPE: toi\n# NUMBER ALTERNATIVES: {n}\n{}", ranks.iter().map(ballot).collect::<String>());
        for (flags, lowest) in [("", 3), ("--unranked last", 4)] {
            let votes = |i: usize, j: usize| ranks.iter().filter(|(_, ranks)| ranks[i] < ranks[j] && ranks[j] <= lowest).map(|ballot| ballot.0).sum::<i64>();
            all_read_as(&joined((0..n).map(|i| joined((0..n).map(|j| votes(i, j)), " ")), " / "), flags, &[&file]);
        }
    }
}
