//! Plain text within 100 columns, unless a name needs more.

use crate::report::document::{Align, Block, Table, printable};
use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, LineStyle, TableStyle, Width,
};

const WIDTH: usize = 100;
/// The spaces between two columns, where there is room.
const WIDE_GAP: usize = 2;
/// A column that wraps is at least so wide.
const LEAST_ROOM: usize = 40;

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

/// `text` in lines of at most `room` characters, unless a word is longer.
fn lines(text: &str, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace().map(printable) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= room => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    lines
}

/// `text` after `lead`, with its further lines indented as far.
fn wrapped(lead: &str, text: &str) -> String {
    let indent = format!("\n{}", " ".repeat(lead.len()));
    format!("{lead}{}\n", lines(text, WIDTH - lead.len()).join(&indent))
}

/// The cells as they are printed. In a table of names, only the last column wraps, between its words.
fn cells(content: &Table) -> Vec<Vec<String>> {
    let last = content.columns.len().saturating_sub(1);
    let wraps = content.holds_names && content.columns[last].1 == Align::Left;
    let width = |column: usize| {
        let cells =
            content.rows.iter().map(|row| &*row[column]).chain(content.columns[column].0.lines());
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0) + WIDE_GAP + 1
    };
    let room = WIDTH.saturating_sub((0..last).filter(|_| wraps).map(width).sum()).max(LEAST_ROOM);
    let cell = |(at, cell): (usize, &String)| {
        if wraps && at == last { lines(cell, room).join("\n") } else { printable(cell) }
    };
    content.rows.iter().map(|row| row.iter().enumerate().map(cell).collect()).collect()
}

fn table(content: &Table) -> String {
    let mut table = comfy_table::Table::new();
    let rule = LineStyle::none().fill('─').junction('─');
    table.load_style(TableStyle::new().top_border(rule).header_separator(rule).bottom_border(rule));
    table.set_header(content.columns.iter().map(|(heading, _)| heading));
    table.add_rows(cells(content));
    let widths = table.column_max_content_widths();
    let needed = |of: &dyn Fn(Align) -> bool| -> usize {
        let columns = widths.iter().zip(&content.columns);
        columns
            .map(|(&width, (_, align))| usize::from(if of(*align) { width } else { width.min(11) }))
            .sum()
    };
    // The table adds a space of its own between two columns.
    let spaces = |gap: usize| (gap + 1) * widths.len().saturating_sub(1);
    let gap = if needed(&|_| true) + spaces(WIDE_GAP) <= WIDTH { WIDE_GAP } else { 1 };
    // Text wraps before numbers do.
    let numbers_fit = needed(&|align| align == Align::Right) + spaces(gap) <= WIDTH;
    if !content.holds_names {
        table.set_content_arrangement(ContentArrangement::Dynamic).set_width(WIDTH as u16);
    }
    for (at, (column, (_, align))) in table.column_iter_mut().zip(&content.columns).enumerate() {
        column.set_padding((if at == 0 { 0 } else { gap as u16 }, 0));
        if *align == Align::Right {
            column.set_cell_alignment(CellAlignment::Right);
        }
        if !content.holds_names && numbers_fit && (*align == Align::Right || widths[at] <= 11) {
            column.set_constraint(ColumnConstraint::Absolute(Width::Fixed(
                widths[at] + column.padding_width(),
            )));
        }
    }
    table.trim_fmt() + "\n"
}
