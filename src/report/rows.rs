//! Rows of CSV that are safe to open in a spreadsheet.

use super::document::printable;
use std::io::{self, Write};

/// Text that a spreadsheet will not run as a formula.
pub fn guarded(text: &str) -> String {
    format!(
        "{}{}",
        if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" },
        printable(text)
    )
}

/// A writer of CSV whose errors keep their kind, so that a closed pipe is known for one.
pub struct Rows<'a>(csv::Writer<&'a mut dyn Write>);

impl<'a> Rows<'a> {
    pub fn to(out: &'a mut dyn Write) -> Self {
        Self(csv::Writer::from_writer(out))
    }

    pub fn write(&mut self, row: impl IntoIterator<Item = impl AsRef<[u8]>>) -> io::Result<()> {
        self.0.write_record(row).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            other => io::Error::other(format!("{other:?}")),
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.0.flush()
    }
}
