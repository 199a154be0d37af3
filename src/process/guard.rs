//! The guard: a copy of this program that stands between it and a solver.
//!
//! The guard holds a pipe from its parent. A byte on the pipe asks it to stop the solver. The end
//! of the pipe means that the parent is gone, even by SIGKILL, and then the guard also removes the
//! scratch folder. Either way, and when the solver exits, it kills all that the solver started.

use super::machine;
use super::usage::Usage;
use rustix::process::{Pid, Signal, WaitOptions, getpid, kill_process, kill_process_group, wait};
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use std::ffi::OsString;
use std::io::{self, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};
use std::{fmt, fs, thread};

/// The hidden subcommand that runs `guard`.
pub const GUARD_COMMAND: &str = "internal-guard";
/// The file in the scratch folder that tells the parent how the solver ended, and what it used.
pub(super) const EXIT_FILE: &str = "exit.json";
/// How long a solver has between SIGTERM and SIGKILL.
const LAST_WORDS: Duration = Duration::from_millis(150);

/// How a solver's process ended.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Exit {
    Code(i32),
    Signal(i32),
    /// The solver was stopped at the parent's request.
    Stopped,
    /// The guard stopped the solver at the memory limit.
    OutOfMemory,
    NotStarted(String),
}

impl fmt::Display for Exit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => write!(f, "exited with status {code}"),
            Self::Signal(signal) => write!(f, "was killed by signal {signal}"),
            Self::Stopped => write!(f, "was stopped"),
            Self::OutOfMemory => write!(f, "outgrew the memory limit"),
            Self::NotStarted(why) => write!(f, "could not be started: {why}"),
        }
    }
}

/// What the guard runs, and under which limit.
pub struct GuardArgs {
    pub scratch: PathBuf,
    /// Resident bytes.
    pub memory: u64,
    pub program: OsString,
    pub arguments: Vec<OsString>,
}

/// Runs the solver to its end, and cleans up after it.
pub fn guard(args: &GuardArgs) -> io::Result<()> {
    // Orphans of the solver become children of the guard, wherever they put themselves.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::set_child_subreaper(Some(getpid()));
    let signalled = Arc::new(AtomicBool::new(false));
    let orphaned = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM, SIGHUP] {
        signal_hook::flag::register(signal, signalled.clone())?;
    }
    let (request, requests) = mpsc::channel();
    let parent_gone = orphaned.clone();
    thread::spawn(move || {
        while io::stdin().read_exact(&mut [0]).is_ok() {
            _ = request.send(());
        }
        parent_gone.store(true, SeqCst);
    });

    let started = Command::new(&args.program)
        .args(&args.arguments)
        .stdin(Stdio::null())
        .process_group(0)
        .spawn();
    let exit = match started {
        Err(error) => Exit::NotStarted(error.to_string()),
        Ok(mut solver) => {
            let exit = loop {
                let asked = requests.recv_timeout(Duration::from_millis(4))
                    != Err(mpsc::RecvTimeoutError::Timeout);
                match solver.try_wait() {
                    _ if signalled.load(SeqCst) => break Exit::Stopped,
                    Ok(Some(status)) => {
                        break status
                            .code()
                            .map_or(Exit::Signal(status.signal().unwrap_or(0)), Exit::Code);
                    }
                    _ if asked => break Exit::Stopped,
                    _ if args.memory < u64::MAX
                        && machine::resident_bytes(solver.id()) > args.memory =>
                    {
                        break Exit::OutOfMemory;
                    }
                    _ => {}
                }
            };
            kill_all(&mut solver);
            exit
        }
    };
    if orphaned.load(SeqCst) {
        return fs::remove_dir_all(&args.scratch);
    }
    fs::write(args.scratch.join(EXIT_FILE), serde_json::to_vec(&(exit, Usage::of_children()))?)
}

fn kill_all(solver: &mut Child) {
    let group = Pid::from_child(solver);
    let start = Instant::now();
    _ = kill_process_group(group, Signal::TERM);
    while matches!(solver.try_wait(), Ok(None)) && start.elapsed() < LAST_WORDS {
        thread::sleep(Duration::from_millis(1));
    }
    _ = kill_process_group(group, Signal::KILL);
    // `wait` fails once no child is left. Each one that dies hands its own children to the guard.
    while let Ok(reaped) = wait(WaitOptions::NOHANG) {
        if start.elapsed() > Duration::from_secs(5) {
            break;
        }
        if reaped.is_none() {
            children().for_each(|child| _ = kill_process(child, Signal::KILL));
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// The guard's own children, where the system lists processes under /proc.
fn children() -> impl Iterator<Item = Pid> {
    let own = getpid().as_raw_nonzero().to_string();
    fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(move |entry| {
        let pid = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
        let stat = fs::read_to_string(entry.path().join("stat")).ok()?;
        (stat.rsplit_once(')')?.1.split_whitespace().nth(1)? == own).then_some(pid)
    })
}
