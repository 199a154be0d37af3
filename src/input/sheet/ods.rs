//! OpenDocument spreadsheets. A row or cell there may say that it repeats a million times, and
//! calamine would expand it before anyone could refuse; so the XML is streamed here.

use super::builder::{Builder, number_cell};
use super::{Workbook, damaged};
use crate::input::error::Fault;
use crate::input::table::Table;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};
use std::io::{BufReader, Cursor};
use zip::ZipArchive;

pub struct Ods<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    escape::unescape(&found.value).ok().map(String::from)
}

fn repeats(element: &BytesStart, name: &str) -> usize {
    attribute(element, name).map_or(1, |count| count.parse().unwrap_or(usize::MAX))
}

impl<'a> Ods<'a> {
    pub fn open(archive: ZipArchive<Cursor<&'a [u8]>>) -> Result<Self, Fault> {
        let (mut ods, mut names) = (Self { archive, names: Vec::new() }, Vec::new());
        ods.stream(|event| {
            if let Event::Start(element) = event
                && element.local_name().as_ref() == "table"
            {
                names.push(attribute(&element, "name").unwrap_or_default());
            }
            Ok(())
        })?;
        Ok(Self { names, ..ods })
    }

    fn stream(&mut self, mut handle: impl FnMut(Event) -> Result<(), Fault>) -> Result<(), Fault> {
        let content = self.archive.by_name("content.xml").map_err(damaged)?;
        let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(content)), Vec::new());
        reader.config_mut().expand_empty_elements = true;
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Eof => return Ok(()),
                event => handle(event)?,
            }
        }
    }
}

/// Where the stream stands in one sheet.
#[derive(Default)]
struct Pen {
    builder: Builder,
    /// The row and column, and how often each repeats.
    at: (usize, usize),
    repeats: (usize, usize),
    /// The cell's value, if it is a number; its text is then only how it is displayed.
    number: Option<f64>,
    text: String,
    in_comment: bool,
}

impl Pen {
    fn handle(&mut self, event: Event) -> Result<(), Fault> {
        match event {
            Event::Start(element) => match element.local_name().as_ref() {
                "table-row" => {
                    (self.at.1, self.repeats.0) = (0, repeats(&element, "number-rows-repeated"))
                }
                "table-cell" | "covered-table-cell" => {
                    self.repeats.1 = repeats(&element, "number-columns-repeated");
                    self.number = attribute(&element, "value").and_then(|value| value.parse().ok());
                    self.text.clear();
                }
                "annotation" => self.in_comment = true,
                "p" | "s" | "tab" | "line-break" => self.text.push(' '),
                _ => {}
            },
            Event::End(element) => match element.local_name().as_ref() {
                "table-row" => {
                    self.builder.repeat(self.at.0, self.repeats.0)?;
                    self.at.0 = self.at.0.saturating_add(self.repeats.0);
                }
                "table-cell" | "covered-table-cell" => {
                    let text = self.number.map_or_else(|| self.text.clone(), number_cell);
                    self.builder.put(self.at, self.repeats.1, &text)?;
                    self.at.1 = self.at.1.saturating_add(self.repeats.1);
                }
                "annotation" => self.in_comment = false,
                _ => {}
            },
            Event::Text(text) if !self.in_comment => self.text.push_str(&text),
            Event::GeneralRef(name) if !self.in_comment => {
                self.text.push_str(&escape::unescape(&format!("&{};", &*name)).map_err(damaged)?);
            }
            _ => {}
        }
        Ok(())
    }
}

impl Workbook for Ods<'_> {
    fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn sheet(&mut self, index: usize) -> Result<Table, Fault> {
        let (mut cursor, mut tables) = (Pen::default(), 0);
        self.stream(|event| {
            tables += usize::from(
                matches!(&event, Event::Start(element) if element.local_name().as_ref() == "table"),
            );
            if tables == index + 1 { cursor.handle(event) } else { Ok(()) }
        })?;
        Ok(cursor.builder.finish())
    }
}
