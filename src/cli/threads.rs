//! [`Threads`] decides how many threads to use, and builds a pool with as many of them as the system allows.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, Result};
use crate::options::parse_threads;
use crate::run::address_room;

const VARIABLES: [&str; 3] = ["INFOMAP_NUM_THREADS", "SLURM_CPUS_PER_TASK", "OMP_NUM_THREADS"];
/// The search recurses once for each level of a map, and rayon may stack several searches on a thread.
const STACK_BYTES: usize = 64 << 20;
const MIN_STACK_BYTES: usize = 8 << 20;
/// Under a limit such as `ulimit -v`, stacks count in full although little of them is used. Together they may take the
/// limit divided by this number.
const STACKS_FRACTION: u64 = 8;

#[derive(Clone, Copy, Debug)]
pub struct Threads {
    pub wanted: usize,
    /// The flag or the environment variable that gave the number.
    pub source: &'static str,
}

impl Threads {
    pub fn new(asked: Option<usize>) -> Self {
        // OMP_NUM_THREADS may list a count for each level of nesting.
        let from_variable =
            |name| Some((parse_threads(&std::env::var(name).ok()?.split(',').next()?.trim().into())?, name));
        let given = asked
            .map(|threads| (threads, "--num-threads"))
            .into_iter()
            .chain(VARIABLES.into_iter().filter_map(from_variable))
            .find(|&(threads, _)| threads > 0);
        let (wanted, source) =
            given.unwrap_or_else(|| (std::thread::available_parallelism().map_or(1, usize::from), "hardware"));
        Self { wanted, source }
    }

    /// Does `work` in a new pool.
    pub fn install<T: Send>(self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.pool()?.install(work)
    }

    pub fn pool(self) -> Result<ThreadPool> {
        let for_stacks =
            address_room().and_then(|room| usize::try_from(room / STACKS_FRACTION).ok()).unwrap_or(usize::MAX);
        let stack = (for_stacks / self.wanted).clamp(MIN_STACK_BYTES, STACK_BYTES);
        let mut count = (for_stacks / stack).clamp(1, self.wanted);
        loop {
            match ThreadPoolBuilder::new().num_threads(count).stack_size(stack).build() {
                Ok(pool) => return Ok(pool),
                Err(error) if count == 1 => {
                    return Err(Error::of_options(format!(
                        "cannot start a thread: {error}; see ulimit -u and ulimit -v"
                    )));
                }
                Err(_) => count /= 2,
            }
        }
    }
}
