//! Random arcs, results, ballots and input-output tables come back from every kind of file.

mod ballots;
mod graphs;
mod input_output_tables;
mod results;

use super::workbooks::xlsx;
use super::*;
use lop_core::internal::Random;
use std::collections::BTreeMap;
use std::io::Write;

const NAMES: [&str; 7] = ["Ash", "Elm", "Fir", "Oak", "Yew", "Birch", "Larch"];
const ROUNDS: u64 = 25;

type Weights = BTreeMap<[usize; 2], f64>;

/// The weights by the places of the labels in `NAMES`, or by the items' numbers.
fn weights(instance: &Instance) -> Weights {
    let id = |item: usize| {
        let name = instance.item_name(item);
        NAMES.iter().position(|known| name.contains(known)).unwrap_or(item)
    };
    let cells = (0..instance.n()).flat_map(|i| (0..instance.n()).map(move |j| [i, j]));
    let weight = |[i, j]: [usize; 2]| instance.in_user_units(instance.weight(i, j)).to_f64();
    cells.filter(|&cell| weight(cell) != 0.0).map(|cell| (cell.map(id), weight(cell))).collect()
}

fn sum(arcs: impl IntoIterator<Item = (usize, usize, f64)>) -> Weights {
    let mut weights = Weights::new();
    arcs.into_iter()
        .for_each(|(from, to, weight)| *weights.entry([from, to]).or_default() += weight);
    weights.retain(|[from, to], weight| from != to && *weight != 0.0);
    weights
}

#[track_caller]
fn reads_as(n: usize, expected: &Weights, flags: &str, files: &[impl AsRef<[u8]>]) {
    for file in files {
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packed.write_all(file.as_ref()).unwrap();
        for bytes in [file.as_ref(), &packed.finish().unwrap()] {
            let read = read_with(bytes, flags)
                .map(|reading| (reading.instance.n(), weights(&reading.instance)));
            assert_eq!(
                read,
                Ok((n, expected.clone())),
                "{}",
                String::from_utf8_lossy(file.as_ref())
            );
        }
    }
}

fn lines<T>(items: impl IntoIterator<Item = T>, line: impl Fn(T) -> String) -> String {
    items.into_iter().map(|item| line(item) + "\n").collect()
}

fn joined<T: ToString>(cells: impl IntoIterator<Item = T>, by: &str) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(by)
}

/// A ring on `n` items, and some further pairs.
fn pairs(n: usize, random: &mut Random) -> Vec<(usize, usize)> {
    let further: Vec<_> =
        (0..2 * n).map(|_| random.sample(2, n)).map(|two| (two[0], two[1])).collect();
    (0..n).map(|item| (item, (item + 1) % n)).chain(further).collect()
}
