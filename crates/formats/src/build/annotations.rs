//! What a source says of its arcs besides their ends and weights.

use foldhash::HashMap;

/// It separates the cells of a row, which are held as one text.
const SEPARATOR: &str = "\0";

#[derive(Debug)]
struct Annotated {
    ends: [u32; 2],
    cells: Box<str>,
}

#[derive(Debug, Default)]
pub struct Annotations {
    /// The arcs that `--keep` marks.
    pub kept: Vec<[u32; 2]>,
    /// The other columns or attributes, if they were asked for.
    pub headings: Vec<String>,
    rows: Vec<Annotated>,
}

impl Annotations {
    /// Notes one row of an arc, with a cell for each heading.
    pub(crate) fn add<'a>(&mut self, ends: [u32; 2], cells: impl Iterator<Item = &'a str>) {
        let cells = Vec::from_iter(cells.map(|cell| cell.replace(SEPARATOR, " ")));
        self.rows.push(Annotated { ends, cells: cells.join(SEPARATOR).into() });
    }

    /// Gives each item its new number. An arc goes if an end has none, or if it becomes a loop.
    pub(crate) fn renumber(&mut self, item_of: impl Fn(u32) -> Option<u32>) {
        let stays = |ends: &mut [u32; 2]| match ends.map(&item_of) {
            [Some(from), Some(to)] if from != to => {
                *ends = [from, to];
                true
            }
            _ => false,
        };
        self.kept.retain_mut(stays);
        self.rows.retain_mut(|row| stays(&mut row.ends));
    }

    pub fn kept_pairs(&self) -> Vec<[usize; 2]> {
        self.kept.iter().map(|ends| ends.map(|end| end as usize)).collect()
    }

    /// A cell for each heading of the `wanted` arcs. The rows of one arc stand in it in their order.
    pub fn cells_of(&self, wanted: impl Fn([u32; 2]) -> bool) -> HashMap<[u32; 2], Vec<String>> {
        let mut rows: HashMap<_, Vec<&str>> = HashMap::default();
        for row in self.rows.iter().filter(|row| wanted(row.ends)) {
            rows.entry(row.ends).or_default().push(&row.cells);
        }
        let joined = |rows: &[&str], column: usize| {
            let cells = rows.iter().map(|row| row.split(SEPARATOR).nth(column).unwrap_or_default());
            let is_empty = cells.clone().all(str::is_empty);
            if is_empty { String::new() } else { Vec::from_iter(cells).join("; ") }
        };
        let cells = |rows: &[&str]| (0..self.headings.len()).map(|at| joined(rows, at)).collect();
        rows.into_iter().map(|(ends, rows)| (ends, cells(&rows))).collect()
    }
}
