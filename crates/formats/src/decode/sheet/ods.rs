//! OpenDocument spreadsheets. A row or cell there may say that it repeats a million times, and
//! calamine would expand it before anyone could refuse; so the XML is streamed here.

use super::builder::{At, Builder, date_cell, number_cell};
use super::{Sheet, Workbook, damaged};
use crate::cell::number::UNCALCULATED;
use crate::decode::Table;
use crate::decode::xml::{attribute, push_text};
use crate::error::Fault;
use foldhash::HashSet;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufReader, Cursor};
use zip::ZipArchive;

pub struct Ods<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    sheets: Vec<Sheet>,
}

fn repeats(element: &BytesStart, name: &str) -> usize {
    attribute(element, name).map_or(1, |count| count.parse().unwrap_or(usize::MAX))
}

/// Whether an element floats over the cells: a comment, a shape, a chart.
fn floats(element: &BytesStart) -> bool {
    element.name().as_ref().starts_with("draw:")
        || matches!(element.local_name().as_ref(), "annotation" | "shapes")
}

impl<'a> Ods<'a> {
    pub fn open(archive: ZipArchive<Cursor<&'a [u8]>>) -> Result<Self, Fault> {
        let mut ods = Self { archive, sheets: Vec::new() };
        let mut sheets = Vec::new();
        let mut style = None;
        let mut hiding_styles = HashSet::default();
        ods.stream(|event| {
            let Event::Start(element) = event else { return Ok(()) };
            let hides = || attribute(&element, "display").as_deref() == Some("false");
            match element.local_name().as_ref() {
                "style" => style = attribute(&element, "name"),
                "table-properties" if hides() => hiding_styles.extend(style.take()),
                "table" => sheets.push(Sheet {
                    name: attribute(&element, "name").unwrap_or_default(),
                    hidden: attribute(&element, "style-name")
                        .is_some_and(|style| hiding_styles.contains(&style)),
                }),
                _ => {}
            }
            Ok(())
        })?;
        Ok(Self { sheets, ..ods })
    }

    /// Hands over every event, but for those of what floats over the cells.
    fn stream(&mut self, mut handle: impl FnMut(Event) -> Result<(), Fault>) -> Result<(), Fault> {
        let content = self.archive.by_name("content.xml").map_err(damaged)?;
        let mut reader = Reader::from_reader(BufReader::new(content));
        let mut buffer = Vec::new();
        reader.config_mut().expand_empty_elements = true;
        let mut floating = 0_usize;
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Eof => return Ok(()),
                Event::Start(element) if floating > 0 || floats(&element) => floating += 1,
                Event::End(_) if floating > 0 => floating -= 1,
                _ if floating > 0 => {}
                event => handle(event)?,
            }
        }
    }
}

/// Where the stream stands in one sheet.
#[derive(Default)]
struct Pen {
    builder: Builder,
    at: At,
    row_repeats: usize,
    cell_repeats: usize,
    /// The cell's typed value; its text is then only how it is displayed.
    value: Option<String>,
    /// The cell has a formula, and no type of value.
    uncalculated: bool,
    text: String,
}

impl Pen {
    fn begin_cell(&mut self, element: &BytesStart) {
        self.cell_repeats = repeats(element, "number-columns-repeated");
        let error = element.attributes().flatten().any(|attribute| {
            attribute.key.local_name().as_ref() == "value-type" && attribute.value == "error"
        });
        let number =
            attribute(element, "value").and_then(|value| value.parse().ok()).map(number_cell);
        let date = || attribute(element, "date-value").map(|date| date_cell(&date));
        let typed =
            || attribute(element, "boolean-value").or_else(|| attribute(element, "string-value"));
        self.value = number.or_else(date).or_else(typed).filter(|_| !error);
        self.uncalculated = attribute(element, "formula").is_some()
            && self.value.is_none()
            && attribute(element, "value-type").as_deref() != Some("string");
        self.builder.merge(self.at, repeats(element, "number-rows-spanned"));
        self.text.clear();
    }

    fn handle(&mut self, event: Event) -> Result<(), Fault> {
        match event {
            Event::Start(element) => match element.local_name().as_ref() {
                "table-row" => {
                    self.at.column = 0;
                    self.row_repeats = repeats(&element, "number-rows-repeated");
                }
                "table-cell" | "covered-table-cell" => self.begin_cell(&element),
                "p" | "s" | "tab" | "line-break" => self.text.push(' '),
                _ => {}
            },
            Event::End(element) => match element.local_name().as_ref() {
                "table-row" => {
                    self.builder.repeat(self.at.row, self.row_repeats)?;
                    self.at.row = self.at.row.saturating_add(self.row_repeats);
                }
                "table-cell" => {
                    let text = match self.value.as_deref().unwrap_or(&self.text) {
                        "" if self.uncalculated => UNCALCULATED,
                        text => text,
                    };
                    self.builder.put(self.at, self.cell_repeats, text)?;
                    self.at.column = self.at.column.saturating_add(self.cell_repeats);
                }
                // A cell under a merge can keep a value that nobody sees.
                "covered-table-cell" => {
                    self.at.column = self.at.column.saturating_add(self.cell_repeats)
                }
                _ => {}
            },
            other => push_text(&other, &mut self.text),
        }
        Ok(())
    }
}

impl Workbook for Ods<'_> {
    fn sheets(&self) -> Vec<Sheet> {
        self.sheets.clone()
    }

    fn table(&mut self, index: usize) -> Result<Table, Fault> {
        let mut pen = Pen::default();
        let mut tables = 0;
        self.stream(|event| {
            tables += usize::from(
                matches!(&event, Event::Start(element) if element.local_name().as_ref() == "table"),
            );
            if tables == index + 1 { pen.handle(event) } else { Ok(()) }
        })?;
        Ok(pen.builder.finish())
    }
}
