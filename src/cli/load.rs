//! Reads inputs for a user: says how each was understood, and on a terminal asks what is open.

use super::{console, questions};
use crate::experiment::load::Notice;
use crate::report::counted;
use anyhow::Result;
use lop_formats::ReadError;
use lop_formats::internal::{self as input, Options, Reading};
use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

const LONG_READ: Duration = Duration::from_secs(1);

pub fn tell(notice: Notice) {
    match notice {
        Notice::Read { file, reading } => {
            let name = input::shown(file)
                + &reading.group.as_ref().map_or(String::new(), |group| format!(", {group}"));
            console::say(format_args!("{name}: read as {}", reading.sentence()));
            reading
                .warnings()
                .for_each(|note| console::show_warning(format_args!("{name}: {note}")));
        }
        Notice::ReadMany { format, sizes } => {
            let [fewest, most] =
                [sizes.iter().min(), sizes.iter().max()].map(|n| n.copied().unwrap_or(0));
            let items =
                if fewest < most { format!("{fewest} to {most}") } else { most.to_string() };
            console::say(format_args!(
                "{} read as {format}, with {items} items; `lop-compare inspect FILE` says more",
                counted(sizes.len(), "file")
            ))
        }
        Notice::Unreadable(error) => console::refusal(error),
        Notice::Note(text) => console::note(text),
        Notice::Mismatch(text) => console::show_warning(text),
        Notice::Warning(text) => console::warn(text),
    }
}

/// Reads a file. If that takes long, says so meanwhile and afterwards.
fn patiently(file: &Path, options: &Options) -> Result<Vec<Reading>, ReadError> {
    let name = input::shown(file);
    let started = Instant::now();
    let elapsed = || console::duration(started.elapsed().as_secs_f64());
    let (reading, ended) = mpsc::channel::<()>();
    let read = thread::scope(|scope| {
        let name = &name;
        _ = thread::Builder::new().spawn_scoped(scope, move || {
            while ended.recv_timeout(started.elapsed().max(LONG_READ))
                == Err(mpsc::RecvTimeoutError::Timeout)
            {
                console::say(format_args!("{name}: still reading, after {}", elapsed()));
            }
        });
        let _reading = reading;
        input::read_groups(file, options)
    });
    if read.is_ok() && started.elapsed() > LONG_READ {
        console::note(format_args!(
            "{name}: reading took {}, which --time does not count",
            elapsed()
        ));
    }
    read
}

/// Reads a file, or each of its groups, and asks if that is needed and possible.
pub fn groups(file: &Path, options: &Options) -> Result<Vec<Reading>, ReadError> {
    let read = |options: &Options| patiently(file, options);
    // A pipe cannot be read a second time.
    let can_ask = file.is_file()
        && !input::is_stdin(file)
        && io::stdin().is_terminal()
        && io::stderr().is_terminal();
    match read(options) {
        Err(refusal) if can_ask => questions::settle(refusal, options, read),
        read => read,
    }
}

/// The same without `--by`.
pub fn asking(file: &Path, options: &Options) -> Result<Reading, ReadError> {
    Ok(groups(file, options)?.swap_remove(0))
}

pub fn one(file: &Path, options: &Options) -> Result<Reading> {
    Ok(asking(file, options).inspect(|reading| tell(Notice::Read { file, reading }))?)
}
