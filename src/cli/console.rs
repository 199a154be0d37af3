//! Standard output and standard error, without the panics of `println!`.

use crate::report::printable;
use lop_formats::ReadError;
use std::fmt::Display;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// A line on standard error. If that is closed, the work goes on.
pub fn say(line: impl Display) {
    _ = io::stderr().write_all(format!("{}\n", printable(&line.to_string())).as_bytes());
}

pub fn note(text: impl Display) {
    say(format_args!("note: {text}"));
}

static WARNED: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// A warning that a report finds by itself.
pub fn show_warning(text: impl Display) {
    say(format_args!("warning: {text}"));
}

/// A warning that is kept for the report.
pub fn warn(text: impl Display) {
    show_warning(&text);
    WARNED.lock().unwrap_or_else(PoisonError::into_inner).push(text.to_string());
}

/// Those so far.
pub fn warnings() -> Vec<String> {
    WARNED.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

pub fn error(text: impl Display) {
    say(format_args!("error: {text}"));
}

/// An error with a line for each reading that it offers.
pub fn refusal(refusal: &ReadError) {
    let text = refusal.to_string();
    let (cause, offers) = text.split_at(refusal.cause().len());
    let mut lines = offers.lines();
    error(format_args!("{cause}{}", lines.next().unwrap_or_default()));
    lines.for_each(say);
}

/// A duration for people.
pub fn duration(seconds: f64) -> String {
    match seconds {
        ..10.0 => format!("{seconds:.1} s"),
        ..120.0 => format!("{seconds:.0} s"),
        ..7200.0 => format!("{:.0} min", seconds / 60.0),
        ..172_800.0 => format!("{:.1} h", seconds / 3600.0),
        _ => format!("{:.1} days", seconds / 86400.0),
    }
}
