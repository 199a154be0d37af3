//! Says on standard error how each input was understood.

use super::console;
use crate::experiment::load::Notice;
use crate::input::{self, Options, Reading};
use anyhow::Result;
use std::path::Path;

pub fn tell(notice: Notice) {
    match notice {
        Notice::Read { file, reading } => {
            let name = input::shown(file);
            console::say(format_args!("{name}: read as {}", reading.sentence()));
            reading.warnings().for_each(|note| console::warn(format_args!("{name}: {note}")));
        }
        Notice::Unreadable(error) => console::error(error),
        Notice::Note(text) => console::note(text),
        Notice::Warning(text) => console::warn(text),
    }
}

pub fn one(file: &Path, options: &Options) -> Result<Reading> {
    Ok(input::read(file, options).inspect(|reading| tell(Notice::Read { file, reading }))?)
}
