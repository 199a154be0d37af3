//! GitHub-flavoured markdown.

use crate::report::document::{Align, Block, Table, printable};

pub fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Title(text) => format!("# {}\n", escaped(text)),
        Block::Heading(text) => format!("## {}\n", escaped(text)),
        Block::Paragraph(text) => format!("{}\n", opening(text)),
        Block::List(items) => items.iter().map(|item| format!("- {}\n", opening(item))).collect(),
        Block::Facts(facts) => {
            facts.iter().map(|(term, text)| format!("- **{term}:** {}\n", escaped(text))).collect()
        }
        Block::Verbatim(text) => format!("```\n{text}\n```\n"),
        Block::Table(content) => table(content),
        Block::Image(file, caption) => format!("![{}]({file})\n", escaped(caption)),
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

/// Text that no reader takes for markup or HTML.
fn escaped(text: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let mut out = String::new();
    for (at, &c) in characters.iter().enumerate() {
        let in_word = at > 0
            && characters[at - 1].is_alphanumeric()
            && characters.get(at + 1).is_some_and(|next| next.is_alphanumeric());
        match c {
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '&' => out += "&amp;",
            // An underscore inside a word marks nothing.
            '_' if in_word => out.push(c),
            '\\' | '|' | '_' | '*' | '`' | '[' | ']' | '~' | '$' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

/// The same at the start of a line, where more signs have a meaning.
fn opening(text: &str) -> String {
    format!("{}{}", if text.starts_with(['#', '-', '+', '=']) { "\\" } else { "" }, escaped(text))
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let mut out = format!("## {}\n\n", escaped(&table.title));
    out += &line(
        table.columns.iter().map(|(heading, _)| escaped(&heading.replace("-\n", "-"))).collect(),
    );
    out += &line(
        table
            .columns
            .iter()
            .map(|(_, align)| if *align == Align::Right { "--:" } else { "---" }.into())
            .collect(),
    );
    out.extend(table.rows.iter().map(|row| line(row.iter().map(|cell| escaped(cell)).collect())));
    out
}
