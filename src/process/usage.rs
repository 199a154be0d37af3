//! What the processes of a run have used.

use lop_core::internal::facts::kilobytes;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// Of a command with all that it started.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Usage {
    pub cpu_seconds: f64,
    /// Of its largest process.
    pub peak_bytes: u64,
}

thread_local!(static OF_JOBS: RefCell<Vec<Option<Usage>>> = const { RefCell::new(Vec::new()) });

impl Usage {
    /// Of the children that this process has waited for.
    pub(super) fn of_children() -> Option<Self> {
        let usage = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
        let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
        Some(Self {
            cpu_seconds: (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6,
            peak_bytes: usage.max_rss() as u64 * unit,
        })
    }

    /// Notes a job that this thread has run. Its usage is `None` if its guard did not tell it.
    pub(super) fn note(job: Option<Self>) {
        OF_JOBS.with_borrow_mut(|jobs| jobs.push(job));
    }

    /// Takes what has been noted on this thread.
    pub fn of_jobs() -> Vec<Option<Self>> {
        OF_JOBS.take()
    }
}

/// Has the system count this process's peak of memory anew. It is false where it cannot.
pub fn reset_own_peak() -> bool {
    std::fs::write("/proc/self/clear_refs", "5").is_ok()
}

pub fn own_peak_bytes() -> Option<u64> {
    kilobytes("/proc/self/status", "VmHWM")
}
