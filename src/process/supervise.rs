//! The parent's side: starts a solver under a guard, reads its output and ends it on time.

use super::guard::{EXIT_FILE, Exit, GUARD_COMMAND};
use super::usage::Usage;
use lop_core::internal::Budget;
use signal_hook::consts::SIGTERM;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

/// The bytes of standard error that are kept.
const TAIL: usize = 600;
/// Longer lines of standard output are cut in pieces. An ordering takes at most 70,000 bytes.
const LONGEST_LINE: u64 = 128 << 20;
/// How long to wait for a guard that was asked to stop. It goes on cleaning up by itself.
const PATIENCE: Duration = Duration::from_millis(400);

/// This program, even if its file has been replaced since it started.
pub fn own_program() -> PathBuf {
    std::env::current_exe()
        .ok()
        .filter(|path| path.exists())
        .unwrap_or_else(|| "/proc/self/exe".into())
}

/// How long after the solver this process may get a scheduler's signal.
const SIGNAL_DELAY: Duration = Duration::from_secs(3);
/// A shell exits with this plus the signal that killed its command.
const KILLED_BY: i32 = 128;

/// A command to run without a shell.
pub struct Job<'a> {
    pub command: Vec<OsString>,
    /// A folder of this run's own, which the guard removes if this process dies.
    pub scratch: &'a Path,
    /// The most resident bytes.
    pub memory: Option<u64>,
    /// Seconds past the budget's limit at which the command is stopped.
    pub grace: f64,
}

pub struct Finished {
    pub exit: Exit,
    /// The end of the command's standard error.
    pub errors: String,
}

impl Finished {
    /// A sentence on what became of `who`, with what it last wrote to standard error.
    pub fn explain(&self, who: &str, what: impl std::fmt::Display) -> String {
        match self.errors.as_str() {
            "" => format!("{who} {what}"),
            errors => format!("{who} {what}; its standard error ends: {errors}"),
        }
    }
}

impl Job<'_> {
    /// Runs the command and passes on each line of its standard output.
    pub fn run(&self, budget: &Budget, mut on_line: impl FnMut(&str)) -> io::Result<Finished> {
        let exit_file = self.scratch.join(EXIT_FILE);
        _ = fs::remove_file(&exit_file);
        let mut guard = Command::new(own_program())
            .args([GUARD_COMMAND, "--"])
            .arg(self.scratch)
            .arg(self.memory.unwrap_or(u64::MAX).to_string())
            .args(&self.command)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            // Ctrl-C at the terminal is for the parent, which decides what to keep.
            .process_group(0)
            .spawn()?;
        let (Some(mut leash), Some(output), Some(errors)) =
            (guard.stdin.take(), guard.stdout.take(), guard.stderr.take())
        else {
            return Err(io::Error::other("no pipes to the solver"));
        };
        let (sender, lines) = mpsc::sync_channel(256);
        let tail = Arc::new(Mutex::new(Vec::new()));
        let still_open = sender.clone();
        thread::Builder::new().spawn(move || forward_lines(output, &sender))?;
        let shared = tail.clone();
        thread::Builder::new().spawn(move || {
            keep_tail(errors, &shared);
            drop(still_open);
        })?;

        let mut asked: Option<Instant> = None;
        while asked.is_none_or(|when| when.elapsed() < PATIENCE) {
            match lines.recv_timeout(Duration::from_millis(5)) {
                Ok(line) => on_line(line.trim_end()),
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) => {}
            }
            if asked.is_none()
                && (budget.halted() || budget.elapsed().as_secs_f64() > budget.limit() + self.grace)
            {
                _ = leash.write_all(b"s");
                asked = Some(Instant::now());
            }
        }
        let stated = fs::read(&exit_file).ok().and_then(|json| serde_json::from_slice(&json).ok());
        let (stated, usage): (Option<Exit>, Option<Option<Usage>>) = Option::unzip(stated);
        Usage::note(usage.flatten());
        let exit = match stated {
            Some(exit) => guard.wait().map(|_| exit)?,
            None if asked.is_some() => {
                thread::Builder::new().spawn(move || guard.wait()).map(|_| Exit::Stopped)?
            }
            None => Exit::NotStarted(format!("its guard ended with {}", guard.wait()?)),
        };
        // A scheduler signals a job's processes one by one, children first. If the solver or its
        // guard was hit, the run has not ended by itself, and the signal is on its way here.
        let terminated = matches!(exit, Exit::Stopped | Exit::Signal(SIGTERM))
            || exit == Exit::Code(KILLED_BY + SIGTERM);
        let start = Instant::now();
        while asked.is_none() && terminated && !budget.halted() && start.elapsed() < SIGNAL_DELAY {
            thread::sleep(Duration::from_millis(5));
        }
        let tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
        let text = String::from_utf8_lossy(&tail);
        let words = text
            .split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|word| !word.is_empty());
        Ok(Finished { exit, errors: words.collect::<Vec<_>>().join(" ") })
    }
}

fn forward_lines(output: impl Read, lines: &mpsc::SyncSender<String>) {
    let mut output = BufReader::new(output);
    let mut line = Vec::new();
    while matches!(output.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line), Ok(1..))
        && lines.send(String::from_utf8_lossy(&line).into_owned()).is_ok()
    {
        line.clear();
    }
}

fn keep_tail(mut errors: impl Read, tail: &Mutex<Vec<u8>>) {
    let mut block = [0; 1 << 14];
    while let Ok(count @ 1..) = errors.read(&mut block) {
        let mut tail = tail.lock().unwrap_or_else(PoisonError::into_inner);
        tail.extend(&block[..count]);
        let surplus = tail.len().saturating_sub(TAIL);
        tail.drain(..surplus);
    }
}
