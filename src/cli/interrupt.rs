//! Signals.

use super::Exit;
use crate::process::machine;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

/// `timeout` and schedulers deliver one request several times. Only a later one insists.
const ECHO: Duration = Duration::from_secs(2);

/// Under `nohup` a run has to outlive its terminal. Where the system does not tell, that is assumed
/// of any run whose standard error is no terminal, as `nohup` sees to.
fn ignores_hangup() -> bool {
    machine::ignores_signal(SIGHUP).unwrap_or_else(|| !std::io::stderr().is_terminal())
}

/// A flag that Ctrl-C, SIGTERM or SIGHUP raises from now on. Asked again later, the program exits at once.
pub fn flag() -> Arc<AtomicBool> {
    static FLAG: LazyLock<Arc<AtomicBool>> = LazyLock::new(listen);
    FLAG.clone()
}

fn listen() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let hangup = (!ignores_hangup()).then_some(SIGHUP);
    if let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup)) {
        let raised = flag.clone();
        let mut first = None;
        _ = std::thread::Builder::new().spawn(move || {
            for _ in signals.forever() {
                raised.store(true, Relaxed);
                if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                    std::process::exit(Exit::Interrupted as i32);
                }
            }
        });
    }
    flag
}

/// Makes a write past `ulimit -f` an error like a full disk, where it would kill the program.
pub fn survive_file_size_limit() {
    _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}
