//! Threads that work beside the caller's for one turn.

use super::processor_time;
use std::thread;

/// Does `work` on this thread and each of the `helpers` on one of its own, and returns what those found. A helper is left
/// out if the system refuses its thread.
pub fn beside<T: Send>(
    helpers: impl IntoIterator<Item = impl FnOnce() -> T + Send>,
    work: impl FnOnce(),
) -> Vec<T> {
    thread::scope(|scope| {
        let timed = helpers.into_iter().map(|help| move || (help(), processor_time::spent()));
        let started = timed.flat_map(|help| thread::Builder::new().spawn_scoped(scope, help));
        let running = Vec::from_iter(started);
        work();
        let finish = |helper: thread::ScopedJoinHandle<_>| {
            let (found, time) =
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            processor_time::add(time);
            found
        };
        running.into_iter().map(finish).collect()
    })
}
