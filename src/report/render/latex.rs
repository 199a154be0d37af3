//! A fragment of LaTeX that needs no package.

use super::latex_text::escaped;
use crate::report::document::{Align, Block, Table};

/// The rows that fit a page. A longer table continues in another float.
const PAGE: usize = 40;

pub fn render(blocks: &[Block]) -> String {
    let environment =
        |name: &str, body: String| format!("\\begin{{{name}}}\n{body}\\end{{{name}}}\n");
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
        Block::Table(content) => {
            (0..content.rows.len().div_ceil(PAGE)).map(|page| table(content, page)).collect()
        }
        Block::Image(..) => String::new(),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

fn table(table: &Table, page: usize) -> String {
    let line = |cells: Vec<String>| format!("{} \\\\\n", cells.join(" & "));
    let letter = |align: Align| if align == Align::Right { 'r' } else { 'l' };
    let heading = |(heading, align): &(String, Align)| {
        format!(
            "\\shortstack[{}]{{{}}}",
            letter(*align),
            heading.lines().map(escaped).collect::<Vec<_>>().join("\\\\")
        )
    };
    let cell = |row: usize, column: usize| {
        let text = escaped(&table.rows[row][column]);
        if table.is_best(row, column) { format!("\\textbf{{{text}}}") } else { text }
    };
    let rows = (0..table.rows.len())
        .skip(page * PAGE)
        .take(PAGE)
        .map(|row| line((0..table.rows[row].len()).map(|column| cell(row, column)).collect()));
    // LaTeX numbers tables itself.
    let title = table
        .title
        .strip_prefix("Table ")
        .and_then(|rest| rest.split_once(". "))
        .map_or(&*table.title, |(_, title)| title);
    format!(
        "\\begin{{table}}[!htbp]\n\\centering\\small\n\\caption{{{}{}}}\n\\begin{{tabular}}{{{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{table}}\n{}",
        escaped(title),
        if page > 0 { " (continued)" } else { "" },
        table.columns.iter().map(|(_, align)| letter(*align)).collect::<String>(),
        line(table.columns.iter().map(heading).collect()),
        rows.collect::<String>(),
        // LaTeX holds only so many floats back.
        if table.rows.len() > PAGE { "\\clearpage\n" } else { "" },
    )
}
