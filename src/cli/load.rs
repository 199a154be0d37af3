//! Reads inputs for a user: says how each was understood, and on a terminal lets them pick a reading.

use super::console;
use crate::experiment::load::Notice;
use crate::report::counted;
use anyhow::Result;
use lop_formats::ReadError;
use lop_formats::internal::{self as input, Options, Reading, command_line};
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

const LONG_READ: Duration = Duration::from_secs(1);

pub fn tell(notice: Notice) {
    match notice {
        Notice::Read { file, reading } => {
            let name = input::shown(file)
                + &reading.group().map_or(String::new(), |group| format!(", {group}"));
            console::say(format_args!("{name}: read as {}", reading.sentence()));
            reading.warnings().for_each(|note| console::warn(format_args!("{name}: {note}")));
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
        Notice::Warning(text) => console::warn(text),
    }
}

/// The reading that the user picks among those of a `refusal`, if they are there to ask.
fn pick(refusal: &ReadError, file: &Path) -> Option<Options> {
    let offers = refusal.readings();
    // A pipe cannot be read a second time.
    if offers.is_empty()
        || !file.is_file()
        || input::is_stdin(file)
        || !io::stdin().is_terminal()
        || !io::stderr().is_terminal()
    {
        return None;
    }
    refusal.to_string().lines().for_each(console::say);
    loop {
        _ = write!(
            io::stderr(),
            "Which is yours? Type 1 to {}, or just Enter for none: ",
            offers.len()
        );
        let answer = io::stdin().lines().next()?.ok().filter(|answer| !answer.trim().is_empty())?;
        if let Some(offer) = answer
            .trim()
            .parse::<usize>()
            .ok()
            .and_then(|number| offers.get(number.checked_sub(1)?))
        {
            console::note(format_args!("next time, add: {}", command_line(&offer.flags)));
            return Options::from_flags(offer.flags.clone()).ok();
        }
    }
}

/// Reads a file. If that takes long, says so meanwhile and afterwards.
fn patiently(file: &Path, options: &Options) -> Result<Reading, ReadError> {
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
        input::read(file, options)
    });
    if read.is_ok() && started.elapsed() > LONG_READ {
        console::note(format_args!(
            "{name}: reading took {}, which --time does not count",
            elapsed()
        ));
    }
    read
}

/// Reads a file, and asks if that is needed and possible.
pub fn asking(file: &Path, options: &Options) -> Result<Reading, ReadError> {
    patiently(file, options).or_else(|refusal| {
        pick(&refusal, file).map_or(Err(refusal), |picked| patiently(file, &picked))
    })
}

pub fn one(file: &Path, options: &Options) -> Result<Reading> {
    Ok(asking(file, options).inspect(|reading| tell(Notice::Read { file, reading }))?)
}
