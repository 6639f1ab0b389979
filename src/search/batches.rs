//! Divides a pass over the nodes into batches, so that several threads can share it.
//!
//! The nodes of a batch first make their choices in parallel, against the state that the batch began with. One thread
//! then checks and applies those choices in order. The batches depend only on the problem, so the result is the same on
//! any number of threads.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use rayon::prelude::*;
use web_time::Instant;

use super::config::SearchConfig;
use super::context::SearchContext;
use super::kernel::scratch::{Scratch, with_scratch};
use super::model::graph::Graph;
use crate::csr::scaled;
use crate::vectorized::vectorized;

/// A batch has this many tasks for each thread beyond the first, so that a thread which finishes early finds more work.
const TASKS_PER_HELPER: usize = 8;
/// With less work than this, handing a task to another thread would take a large part of its time.
const MIN_TASK_WORK: usize = 600;

/// The number of batches for a pass over this many `nodes` of a graph. That number is always a power of two. Returns
/// `None` if the nodes should simply be visited in turn.
///
/// Each batch ends by waiting for its slowest task, but in a large one more choices are outdated when they are applied.
/// So the number and the size of the batches both grow with the square root of the work.
pub fn batch_count(graph: &Graph, nodes: usize, context: &SearchContext) -> Option<usize> {
    let (config, whole_work) = (context.config, graph.sweep_work(context.config));
    // Batches add work, which is wasted if the other threads have searches of their own.
    if context.runs_beside_others && whole_work < config.min_work_to_batch_beside_others {
        return None;
    }
    let work = (whole_work as f64 * nodes as f64 / graph.len() as f64) as usize;
    (work >= config.min_work_to_batch).then(|| (work / config.batch_work_per_batch).isqrt().next_power_of_two())
}

/// Lets `choose` work on consecutive parts of a batch in parallel, and returns its results in order.
#[inline(always)]
pub fn choose_in_parallel<R: Send>(
    graph: &Graph,
    config: &SearchConfig,
    batch: &[u32],
    choose: impl Fn(&[u32], &mut Scratch) -> R + Sync,
) -> Vec<R> {
    let tasks = 1 + TASKS_PER_HELPER * (rayon::current_num_threads() - 1);
    let choose = |nodes: &[u32]| {
        with_scratch(|scratch| {
            vectorized(
                #[inline(always)]
                || choose(nodes, scratch),
            )
        })
    };
    let fewest = 1 + scaled(MIN_TASK_WORK, graph.len(), graph.sweep_work(config));
    batch.par_chunks(batch.len().div_ceil(tasks).max(fewest)).with_max_len(1).map(choose).collect()
}

/// Runs the serial step of a batch, while an idle thread spins instead of going to sleep. Waking a thread for each
/// batch can take as long as the batch itself, especially in a virtual machine.
#[inline(always)]
pub fn apply_in_order(apply: impl FnOnce(&mut Scratch) + Send) {
    const LONGEST_WAIT: Duration = Duration::from_millis(2);
    let (done, start) = (AtomicBool::new(false), Instant::now());
    let wait = || {
        while !done.load(Relaxed) && start.elapsed() < LONGEST_WAIT {
            std::thread::yield_now();
        }
    };
    let work = || {
        with_scratch(|scratch| {
            vectorized(
                #[inline(always)]
                || apply(scratch),
            )
        });
        done.store(true, Relaxed);
    };
    rayon::join(work, wait);
}
