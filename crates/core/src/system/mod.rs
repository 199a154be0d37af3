//! What the solvers take from the machine: vector instructions, threads, memory and files.

mod draft;
pub mod facts;
mod helpers;
mod memory;
pub mod processor_time;
pub mod simd;
mod thread_pool;

pub use draft::{Draft, read_replaceable};
pub use helpers::beside;
pub use memory::{available_memory, total_memory};
pub use thread_pool::ThreadPool;
