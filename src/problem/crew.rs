//! The threads of one run.

use rayon::prelude::*;

/// Runs numbered pieces of work and returns their results in order, whatever the thread count.
pub struct Crew(Option<rayon::ThreadPool>);

impl Crew {
    /// Falls back to the calling thread where the system refuses more.
    pub fn new(threads: usize) -> Self {
        let pool = || rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok();
        Self((threads > 1).then(pool).flatten())
    }

    /// The number of threads.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |pool| pool.current_num_threads())
    }

    /// The index of the calling thread, below `size`, for scratch space that is kept per thread.
    pub fn member(&self) -> usize {
        let index = self.0.as_ref().and_then(|pool| pool.current_thread_index());
        index.unwrap_or(0)
    }

    /// `work(0)` to `work(count - 1)`.
    pub fn map<R: Send>(&self, count: usize, work: impl Fn(usize) -> R + Sync + Send) -> Vec<R> {
        match &self.0 {
            Some(pool) => {
                pool.install(|| (0..count).into_par_iter().with_max_len(1).map(work).collect())
            }
            None => (0..count).map(work).collect(),
        }
    }
}
