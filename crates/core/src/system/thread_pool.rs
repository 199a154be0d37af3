//! The threads of one run.
//!
//! A generation can take less than a millisecond, and waking a sleeping thread a good part of that,
//! above all on a virtual machine. So the threads stay awake between generations.

use super::processor_time;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError, TryLockError};
use std::thread;
use std::time::{Duration, Instant};

/// How long the leader polls for the last pieces of work before it sleeps.
const POLLING: Duration = Duration::from_millis(5);

/// Runs numbered pieces of work and returns their results in order, whatever the thread count.
pub struct ThreadPool(Option<rayon::ThreadPool>);

impl ThreadPool {
    /// Runs `lead` with a pool of `threads`, or of one where the system refuses more.
    pub fn with<R: Send>(threads: usize, lead: impl FnOnce(&Self) -> R + Send) -> R {
        let build = || rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok();
        let pool = Self((threads > 1).then(build).flatten());
        let Some(inner) = &pool.0 else { return lead(&pool) };
        let leading = Mutex::new(());
        let result = inner.install(|| {
            let leader = pool.member();
            rayon::scope(|scope| {
                // Released however `lead` ends, which sends the others home.
                let _lock = leading.lock();
                let pool = &pool;
                let leading = &leading;
                scope.spawn_broadcast(move |_, _| {
                    while pool.member() != leader
                        && matches!(leading.try_lock(), Err(TryLockError::WouldBlock))
                    {
                        if rayon::yield_now() == Some(rayon::Yield::Idle) {
                            thread::yield_now();
                        }
                    }
                });
                lead(pool)
            })
        });
        inner.broadcast(|_| processor_time::spent()).into_iter().for_each(processor_time::add);
        result
    }

    /// The number of threads.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |inner| inner.current_num_threads())
    }

    /// The index of the calling thread, below `size`, for scratch space that is kept per thread.
    pub fn member(&self) -> usize {
        let index = self.0.as_ref().and_then(|inner| inner.current_thread_index());
        index.unwrap_or(0)
    }

    /// Hands each of the `parts` to one thread, which does the `work` on it with the state that it has from `begin`.
    /// Returns those states, of which there are as many as threads.
    pub fn share<P, S: Send + Sync>(
        &self,
        parts: impl Iterator<Item = P> + Send,
        begin: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, P) + Sync,
    ) -> Vec<S> {
        let parts = Mutex::new(parts);
        let next = || parts.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.map(self.size(), |_| {
            let mut state = begin();
            std::iter::from_fn(next).for_each(|part| work(&mut state, part));
            state
        })
    }

    /// Does the `work` on each of the `parts`.
    pub fn for_each<P>(&self, parts: impl Iterator<Item = P> + Send, work: impl Fn(P) + Sync) {
        self.share(parts, || (), |(), part| work(part));
    }

    /// `work(0)` to `work(count - 1)`.
    pub fn map<R: Send + Sync>(&self, count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
        let Some(inner) = &self.0 else { return (0..count).map(work).collect() };
        let results: Vec<OnceLock<R>> = (0..count).map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let working = AtomicUsize::new(0);
        let drain = || {
            working.fetch_add(1, Relaxed);
            let turns = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            turns
                .take_while(|&index| index < count)
                .for_each(|index| _ = results[index].set(work(index)));
            working.fetch_sub(1, Relaxed);
        };
        inner.in_place_scope(|scope| {
            (1..self.size().min(count)).for_each(|_| scope.spawn(|_| drain()));
            drain();
            let start = Instant::now();
            while working.load(Relaxed) > 0 && start.elapsed() < POLLING {
                thread::yield_now();
            }
        });
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }
}
