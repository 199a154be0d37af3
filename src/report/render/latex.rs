//! A fragment of LaTeX that needs no package.

use super::latex_text::escaped;
use crate::report::document::{Align, Block, Table};
use std::collections::HashSet;

/// The rows that fit a page. A longer table continues in another float.
const PAGE: usize = 40;
/// The columns that fit a page. A wider table continues in another float, with its first column.
const MOST_COLUMNS: usize = 11;
/// A table with more columns than this is set smaller.
const FEW_COLUMNS: usize = 6;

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
fn column_parts(table: &Table) -> Vec<Vec<usize>> {
    let others = Vec::from_iter(1..table.columns.len());
    let mut parts = vec![vec![0]];
    for group in others.chunk_by(|_, next| table.attached.contains(next)) {
        match parts.last_mut() {
            Some(part) if part.len() + group.len() <= MOST_COLUMNS => part.extend(group),
            _ => parts.push([&[0], group].concat()),
        }
    }
    parts
}

/// A label made of the `title`'s words, and of a number if that is `taken`.
fn label(title: &str, taken: &mut HashSet<String>) -> String {
    let words = title.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let stem = format!("tab:{}", words.collect::<Vec<_>>().join("-").to_lowercase());
    let numbered = (2..).map(|number| format!("{stem}-{number}"));
    let mut candidates = std::iter::once(stem.clone()).chain(numbered);
    candidates.find(|label| taken.insert(label.clone())).unwrap_or_default()
}

fn floats(table: &Table, labels: &mut HashSet<String>) -> String {
    // LaTeX numbers tables itself.
    let unnumbered = table.title.strip_prefix("Table ").and_then(|rest| rest.split_once(". "));
    let title = unnumbered.map_or(&*table.title, |(_, title)| title);
    let rows = Vec::from_iter(0..table.rows.len());
    let parts = column_parts(table);
    let mut floats = Vec::new();
    for columns in &parts {
        for rows in rows.chunks(PAGE) {
            let caption = match (floats.is_empty(), table.legend.as_str()) {
                (true, "") => title.to_owned(),
                (true, legend) => format!("{title}. {legend}"),
                (false, _) => format!("{title} (continued)"),
            };
            floats.push(format!(
                "\\begin{{table}}[!htbp]\n\\centering{}\n\\caption{{{}}}\n\\label{{{}}}\n\\makebox[\\linewidth]{{{}}}\n\\end{{table}}\n",
                if columns.len() > FEW_COLUMNS { "\\scriptsize\\setlength{\\tabcolsep}{3pt}" } else { "\\small" },
                escaped(&caption),
                label(title, labels),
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
