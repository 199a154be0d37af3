//! GitHub-flavoured markdown.

use crate::report::document::{Align, Block, Table, printable};

pub fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Title(text) => format!("# {}\n", escaped(text)),
        Block::Heading(text) => format!("## {}\n", escaped(text)),
        Block::Paragraph(text) | Block::Legend(text) => format!("{}\n", opening(text)),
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
            // GitHub makes a link of a bare address, and shows any backslash within it.
            ':' if characters[at + 1..].starts_with(&['/', '/']) => out += "\\:",
            '.' if at >= 3
                && characters[at - 3..at].iter().all(|c| c.eq_ignore_ascii_case(&'w')) =>
            {
                out += "\\."
            }
            // It would close a heading.
            '#' if at + 1 == characters.len() => out += "\\#",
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
    let text = escaped(text.trim_start());
    let (number, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    let opens_list =
        !number.is_empty() && rest.starts_with(['.', ')']) && !rest[1..].starts_with(|c| c != ' ');
    let marked = opens_list || text.starts_with(['#', '-', '+', '=']);
    format!("{number}{}{rest}", if marked { "\\" } else { "" })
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
    let cell = |row: usize, column: usize| match escaped(&table.rows[row][column]) {
        text if table.is_bold(row, column) => format!("**{text}**"),
        text => text,
    };
    let cells = |row: usize| (0..table.columns.len()).map(|column| cell(row, column)).collect();
    out.extend((0..table.rows.len()).map(|row| line(cells(row))));
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use pulldown_cmark::{Event, Options, Parser, Tag};

    #[test]
    fn any_name_renders_as_itself() {
        let names = [
            "1. a.csv",
            "2) b",
            "1.5",
            "- c",
            "# d #",
            "#",
            "https://x.org/a_b_/~c*",
            "www.x.org/_a",
            "<b>&amp;",
            "a|b\\",
            "`[x](y)`",
            "> q",
            "---",
        ];
        for name in names {
            let mut table = Table::new(name, &["<x"]);
            table.rows.push(vec![name.into()]);
            let text = render(&[
                Block::Paragraph(name.into()),
                Block::List(vec![name.into()]),
                Block::Table(table),
            ]);
            let events: Vec<Event> =
                Parser::new_ext(&text, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH)
                    .collect();
            let shown: String = events
                .iter()
                .filter_map(
                    |event| if let Event::Text(text) = event { Some(&**text) } else { None },
                )
                .collect();
            assert_eq!(shown, format!("{name}{name}{name}x{name}"), "{text}");
            assert_eq!(
                events.iter().filter(|event| matches!(event, Event::Start(Tag::List(_)))).count(),
                1,
                "{text}"
            );
            // The parser lacks GitHub's bare links, which open with one of these.
            assert!(!text.contains("s://") && !text.contains("www."), "{text}");
        }
    }
}
