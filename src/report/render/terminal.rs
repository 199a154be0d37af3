//! Plain text within 100 columns.

use crate::report::document::{Align, Block, Table, printable};
use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, LineStyle, TableStyle, Width,
};

const WIDTH: usize = 100;

pub fn render(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Title(text)
        | Block::Heading(text)
        | Block::Paragraph(text)
        | Block::Legend(text) => wrapped("", text),
        Block::List(items) => items.iter().map(|item| wrapped("- ", item)).collect(),
        Block::Facts(facts) => {
            facts.iter().map(|(term, text)| wrapped(&format!("{term:11}"), text)).collect()
        }
        Block::Verbatim(text) => format!("{text}\n"),
        Block::Table(content) => wrapped("", &content.title) + &table(content),
        Block::Image(..) => String::new(),
    };
    blocks.iter().map(block).filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
}

/// `text` after `lead`, with its further lines indented as far.
fn wrapped(lead: &str, text: &str) -> String {
    let room = WIDTH - lead.len();
    let text = printable(text);
    let mut lines = vec![String::new()];
    for word in text.split_whitespace() {
        for piece in word.chars().collect::<Vec<_>>().chunks(room) {
            match lines.last_mut() {
                Some(line) if line.is_empty() => line.extend(piece),
                Some(line) if line.chars().count() + 1 + piece.len() <= room => {
                    line.extend([&' '].into_iter().chain(piece))
                }
                _ => lines.push(piece.iter().collect()),
            }
        }
    }
    format!("{lead}{}\n", lines.join(&format!("\n{}", " ".repeat(lead.len()))))
}

fn table(content: &Table) -> String {
    let mut table = comfy_table::Table::new();
    let rule = LineStyle::none().fill('─').junction('─');
    table.load_style(TableStyle::new().top_border(rule).header_separator(rule).bottom_border(rule));
    table.set_header(content.columns.iter().map(|(heading, _)| heading));
    table.add_rows(content.rows.iter().map(|row| row.iter().map(|cell| printable(cell))));
    let widths = table.column_max_content_widths();
    let needed = |of: &dyn Fn(Align) -> bool| -> usize {
        let columns = widths.iter().zip(&content.columns);
        columns
            .map(|(&width, (_, align))| usize::from(if of(*align) { width } else { width.min(11) }))
            .sum()
    };
    // The table adds a space of its own between two columns.
    let spaces = |gap: usize| (gap + 1) * widths.len().saturating_sub(1);
    let gap = if needed(&|_| true) + spaces(2) <= WIDTH { 2 } else { 1 };
    // Names wrap before numbers do.
    let numbers_fit = needed(&|align| align == Align::Right) + spaces(gap) <= WIDTH;
    table.set_content_arrangement(ContentArrangement::Dynamic).set_width(WIDTH as u16);
    for (at, (column, (_, align))) in table.column_iter_mut().zip(&content.columns).enumerate() {
        column.set_padding((if at == 0 { 0 } else { gap as u16 }, 0));
        if *align == Align::Right {
            column.set_cell_alignment(CellAlignment::Right);
        }
        if numbers_fit && (*align == Align::Right || widths[at] <= 11) {
            column.set_constraint(ColumnConstraint::Absolute(Width::Fixed(
                widths[at] + column.padding_width(),
            )));
        }
    }
    table.trim_fmt() + "\n"
}
