//! The processor time of a thread, with that of the threads which have worked for it. Runs side by
//! side share one process, so the process's own time says nothing on any of them.

use std::cell::Cell;
use std::time::Duration;

thread_local!(static OF_HELPERS: Cell<Duration> = const { Cell::new(Duration::ZERO) });

#[cfg(unix)]
fn of_thread() -> Duration {
    use rustix::time::{ClockId, clock_gettime};
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

#[cfg(not(unix))]
fn of_thread() -> Duration {
    Duration::ZERO
}

/// What this thread and its helpers have spent so far.
pub fn spent() -> Duration {
    of_thread() + OF_HELPERS.get()
}

/// Counts what a helper of this thread has spent.
pub fn add(time: Duration) {
    OF_HELPERS.set(OF_HELPERS.get() + time);
}
