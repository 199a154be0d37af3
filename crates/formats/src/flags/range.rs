//! Cells as a spreadsheet names them.

use super::Value;
use std::fmt;
use std::ops::Range;

/// A rectangle of cells, written as in a spreadsheet.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CellRange {
    /// Counted from 1, as the lines of a text or the rows of a sheet are.
    pub lines: Range<usize>,
    /// Counted from 0.
    pub columns: Range<usize>,
}

/// A spreadsheet's name for the column at `index`: A, B, ..., Z, AA.
pub fn column_letters(index: usize) -> String {
    let mut letters = String::new();
    let mut rest = index.saturating_add(1);
    while rest > 0 {
        letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    letters
}

impl Value for CellRange {
    fn parse(text: &str) -> Result<Self, String> {
        let corner = |cell: &str| {
            let (letters, digits) = cell.split_at(cell.find(|c: char| !c.is_ascii_alphabetic())?);
            let column = letters.bytes().take(4).fold(0, |sum, b| 26 * sum + usize::from(b & 31));
            let line = digits.parse::<u32>().ok()? as usize;
            (line > 0 && (1..=3).contains(&letters.len())).then(|| [line, column - 1])
        };
        let text = text.trim().replace('$', "");
        match text.split_once(':').and_then(|(first, last)| corner(first).zip(corner(last))) {
            Some(([top, left], [bottom, right])) if top <= bottom && left <= right => {
                Ok(Self { lines: top..bottom + 1, columns: left..right + 1 })
            }
            _ => Err("expected the top left and the bottom right cell, such as C6:DC110".into()),
        }
    }

    fn text(&self) -> String {
        self.to_string()
    }
}

impl fmt::Display for CellRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = [self.columns.start, self.columns.end - 1].map(column_letters);
        write!(f, "{left}{}:{right}{}", self.lines.start, self.lines.end - 1)
    }
}
