//! What the columns of a list are like, and how they depend on each other. It costs a pass over the
//! list, so only a question uses it.

use crate::ballots::score;
use crate::list::List;
use crate::list::content::Content;
use crate::number::is_placeholder;
use crate::options::{Mark, Options};
use crate::words;
use foldhash::{HashMap, HashSet};

/// The most cells that are looked at.
const MOST_CELLS: usize = 4 << 20;

/// A reading that may be meant.
pub struct Proposal {
    pub options: Options,
    /// 0 where the table has all the signs of it, and one more for each that it lacks.
    pub unlikelihood: usize,
}

/// Rows in classes, such as those with the same cell in a column.
#[derive(Clone)]
pub struct Partition {
    pub class_of: Vec<u32>,
    pub classes: usize,
}

impl Partition {
    fn of<K: std::hash::Hash + Eq>(keys: impl Iterator<Item = K>) -> (Self, HashMap<K, u32>) {
        let mut known = HashMap::default();
        let class = |key| {
            let next = known.len() as u32;
            *known.entry(key).or_insert(next)
        };
        let class_of = keys.map(class).collect();
        (Self { class_of, classes: known.len() }, known)
    }

    /// All `rows` in one class.
    pub fn whole(rows: usize) -> Self {
        Self { class_of: vec![0; rows], classes: 1 }
    }

    /// The rows that agree in both.
    pub fn and(&self, other: &Self) -> Self {
        Self::of(
            self.class_of
                .iter()
                .zip(&other.class_of)
                .map(|(&own, &other)| u64::from(own) << 32 | u64::from(other)),
        )
        .0
    }

    /// Whether rows that agree here also agree in `other`.
    pub fn determines(&self, other: &Self) -> bool {
        let mut image = vec![None; self.classes];
        self.class_of
            .iter()
            .zip(&other.class_of)
            .all(|(&own, &other)| *image[own as usize].get_or_insert(other) == other)
    }
}

pub struct Column<'a> {
    pub at: usize,
    pub heading: &'a str,
    pub content: Content,
    pub rows: Partition,
    /// Its different cells, but for those that stand for nothing.
    pub values: HashSet<&'a str>,
    /// Most of its cells are scores, as numbers or as results print them.
    pub is_scored: bool,
}

impl Column<'_> {
    pub fn mentions(&self, list: &[&str]) -> bool {
        words::mentions(self.heading, list)
    }

    /// Whether the two draw on the same names.
    pub fn shares_values(&self, other: &Self) -> bool {
        let common = self.values.intersection(&other.values).count();
        common > 0 && 2 * common >= self.values.len().min(other.values.len())
    }
}

pub struct Profile<'a> {
    pub list: List<'a>,
    /// The number of rows that were looked at.
    pub rows: usize,
    pub columns: Vec<Column<'a>>,
}

/// Whether most of the first cells of a column are scores.
pub fn is_scored(list: &List, column: usize) -> bool {
    let cells = list.sample(column).filter(|cell| !is_placeholder(cell));
    let is_score = |cell: &&str| {
        [Mark::Point, Mark::Comma].iter().any(|&mark| score::parse(cell, mark).is_some())
    };
    // `T1`, `T2` and so on are names, unless plain places stand among them.
    let is_plain = |cell: &str| cell.starts_with(|c: char| !c.is_alphabetic());
    list.is_numeric(column)
        || (2 * cells.clone().filter(is_score).count() > cells.clone().count()
            && cells.into_iter().any(is_plain))
}

impl<'a> Profile<'a> {
    pub fn of(mut list: List<'a>, options: &Options) -> Option<Self> {
        list.select(options, &[]).ok()?;
        let rows = || list.rows().take(MOST_CELLS / list.columns().len().max(1));
        let may_name = |at: usize| if list.is_numeric(at) { vec![at] } else { list.whole_name(at) };
        let names = Vec::from_iter(list.columns().map(may_name));
        let column = |at: usize| {
            let (mut classes, known) = Partition::of(rows().map(|row| list.table.shown(row, at)));
            if let name @ [_, _] = &*names[at - list.columns().start] {
                classes = Partition::of(rows().map(|row| list.joined(row, name))).0;
            }
            let values = known.into_keys().filter(|cell| !is_placeholder(cell)).collect();
            Column {
                at,
                heading: list.heading(at),
                content: Content::of(&list, at),
                rows: classes,
                values,
                is_scored: is_scored(&list, at),
            }
        };
        let columns: Vec<Column> = list
            .columns()
            .map(column)
            .filter(|column| column.content != Content::Nothing)
            .collect();
        let rows = columns.first()?.rows.class_of.len();
        Some(Self { list, rows, columns })
    }

    /// The columns of names.
    pub fn texts(&self) -> impl Iterator<Item = &Column<'a>> + Clone {
        self.columns.iter().filter(|column| column.content == Content::Text && !column.is_scored)
    }

    /// The columns of numbers that are neither times nor ids.
    pub fn amounts(&self) -> impl Iterator<Item = &Column<'a>> + Clone {
        self.columns.iter().filter(|column| column.content <= Content::ShortRun)
    }
}
