//! Signals.

use super::Exit;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// `timeout` and schedulers deliver one request several times. Only a later one insists.
const ECHO: Duration = Duration::from_secs(2);

/// A flag that Ctrl-C or SIGTERM raises from now on. Asked again later, the program exits at once.
pub fn flag() -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    if let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) {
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
