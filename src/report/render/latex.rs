//! A fragment of LaTeX that needs no package.

use super::latex_text::escaped;
use crate::report::document::{Align, Block, Table};
use std::collections::HashSet;

/// The rows that fit a page. A longer table continues in another float.
const PAGE: usize = 40;
/// The points of a line in LaTeX's article. A wider table continues in another float, with its first column.
const LINE: f64 = 345.0;

/// A size of type, with the points of a digit in it and of the space on each side of a cell.
struct Size {
    commands: &'static str,
    digit: f64,
    padding: f64,
}

/// The first in which a table fits is taken. The last serves only where one method's columns need it.
const SIZES: [Size; 3] = [
    Size { commands: "\\small", digit: 4.7, padding: 6.0 },
    Size { commands: "\\scriptsize\\setlength{\\tabcolsep}{3pt}", digit: 4.0, padding: 3.0 },
    Size { commands: "\\tiny\\setlength{\\tabcolsep}{2pt}", digit: 3.4, padding: 2.0 },
];

/// The width of each column in digits, on the safe side.
fn widths(table: &Table) -> Vec<f64> {
    const BOLD: f64 = 1.15;
    let letter = |sign: char| match sign {
        '.' | ',' | ' ' | 'i' | 'l' | 'j' => 0.6,
        '-' | '(' | ')' | 't' | 'r' | 'f' | 's' => 0.8,
        '0'..='9' | '/' | 'a' | 'c' | 'e' | 'g' | 'o' => 1.0,
        'm' | 'M' | 'W' | '%' => 1.9,
        'w' | 'A'..='Z' => 1.5,
        'a'..='z' | '_' => 1.15,
        _ => 2.0,
    };
    let width = |text: &str| text.chars().map(letter).sum::<f64>();
    let of = |(column, (heading, _)): (usize, &(String, Align))| {
        let cell = |row: usize| {
            width(&table.rows[row][column]) * if table.is_bold(row, column) { BOLD } else { 1.0 }
        };
        heading.lines().map(width).chain((0..table.rows.len()).map(cell)).fold(0.0, f64::max)
    };
    table.columns.iter().enumerate().map(of).collect()
}

impl Size {
    fn fits<'a>(&self, widths: &[f64], columns: impl IntoIterator<Item = &'a usize>) -> bool {
        let points = |&column: &usize| widths[column] * self.digit + 2.0 * self.padding;
        columns.into_iter().map(points).sum::<f64>() <= LINE
    }
}

/// Each table by itself, under the name of its label.
pub fn tables(blocks: &[Block]) -> Vec<(String, String)> {
    let mut labels = HashSet::new();
    let mut names = HashSet::new();
    let file = |block: &Block| {
        let Block::Table(table) = block else { return None };
        let name = unique_name(title(table), &mut names);
        Some((name, floats(table, &mut labels)))
    };
    blocks.iter().filter_map(file).collect()
}

pub fn render(blocks: &[Block]) -> String {
    let environment =
        |name: &str, body: String| format!("\\begin{{{name}}}\n{body}\\end{{{name}}}\n");
    let mut labels = HashSet::new();
    let block = |block: &Block| match block {
        Block::Title(text) => format!("\\section*{{{}}}\n", escaped(text)),
        Block::Heading(text) => format!("\\subsection*{{{}}}\n", escaped(text)),
        Block::Paragraph(text) | Block::Verbatim(text) => format!("{}\n", escaped(text)),
        Block::List(items) if items.is_empty() => String::new(),
        Block::List(items) => environment(
            "itemize",
            items.iter().map(|item| format!("\\item {}\n", escaped(item))).collect(),
        ),
        Block::Facts(facts) => environment(
            "description",
            facts
                .iter()
                .map(|(term, text)| format!("\\item[{term}] {}\n", escaped(text)))
                .collect(),
        ),
        Block::Table(content) => floats(content, &mut labels),
        Block::Image(..) | Block::Legend(_) => String::new(),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

/// The columns of each float. Each starts with the first, and keeps attached ones together.
fn column_parts(table: &Table, widths: &[f64]) -> Vec<Vec<usize>> {
    let others = Vec::from_iter(1..table.columns.len());
    let mut parts = vec![vec![0]];
    for group in others.chunk_by(|_, next| table.attached.contains(next)) {
        match parts.last_mut() {
            Some(part) if part.len() == 1 || SIZES[1].fits(widths, part.iter().chain(group)) => {
                part.extend(group)
            }
            _ => parts.push([&[0], group].concat()),
        }
    }
    parts
}

/// A name made of the `title`'s words, and of a number if that is `taken`.
pub fn unique_name(title: &str, taken: &mut HashSet<String>) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = words.collect::<Vec<_>>().join("-").to_lowercase();
    let numbered = (2..).map(|number| format!("{stem}-{number}"));
    let mut candidates = std::iter::once(stem.clone()).chain(numbered);
    candidates.find(|label| taken.insert(label.clone())).unwrap_or_default()
}

/// LaTeX numbers tables itself.
fn title(table: &Table) -> &str {
    let unnumbered = table.title.strip_prefix("Table ").and_then(|rest| rest.split_once(". "));
    unnumbered.map_or(&*table.title, |(_, title)| title)
}

fn floats(table: &Table, labels: &mut HashSet<String>) -> String {
    let (title, widths) = (title(table), widths(table));
    let rows = Vec::from_iter(0..table.rows.len());
    let parts = column_parts(table, &widths);
    let mut floats = Vec::new();
    for columns in &parts {
        for rows in rows.chunks(PAGE) {
            let caption = match (floats.is_empty(), table.legend.as_str()) {
                (true, "") => title.to_owned(),
                (true, legend) => format!("{title}. {legend}"),
                (false, _) => format!("{title} (continued)"),
            };
            floats.push(format!(
                "\\begin{{table}}[!htbp]\n\\centering{}\n\\caption{{{}}}\n\\label{{tab:{}}}\n{}\n\\end{{table}}\n",
                SIZES.iter().find(|size| size.fits(&widths, columns)).unwrap_or(&SIZES[2]).commands,
                escaped(&caption),
                unique_name(title, labels),
                tabular(table, rows, columns),
            ));
        }
    }
    // LaTeX holds only so many floats back.
    let flush = if table.rows.len() > PAGE / 2 { "\\clearpage\n" } else { "" };
    floats.iter().map(|float| format!("{float}{flush}")).collect()
}

fn tabular(table: &Table, rows: &[usize], columns: &[usize]) -> String {
    let line = |cell: &dyn Fn(usize) -> String| {
        format!("{} \\\\\n", Vec::from_iter(columns.iter().copied().map(cell)).join(" & "))
    };
    let letter = |column: usize| if table.columns[column].1 == Align::Right { 'r' } else { 'l' };
    let heading = |column: usize| {
        let lines: Vec<String> = table.columns[column].0.lines().map(escaped).collect();
        format!("\\shortstack[{}]{{{}}}", letter(column), lines.join("\\\\"))
    };
    let cell = |row: usize, column: usize| {
        let text = escaped(&table.rows[row][column]);
        if table.is_bold(row, column) { format!("\\textbf{{{text}}}") } else { text }
    };
    format!(
        "\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}",
        columns.iter().copied().map(letter).collect::<String>(),
        line(&heading),
        rows.iter().map(|&row| line(&|column| cell(row, column))).collect::<String>(),
    )
}
