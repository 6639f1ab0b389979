//! A stand-in for the crate `rayon-core`, which measures how many cores a run could use.
//!
//! Every parallel loop divides its work through `join`, `join_context` or `in_place_scope`. Here the two halves run one
//! after the other, and are timed. That gives two measures:
//!
//! - The *serial fraction* is the part of the work during which a second core would have nothing to do.
//! - The *longest serial path* is what would remain with any number of cores, because the shorter half of each division
//!   would then take no time of its own. It is longer, since it includes the slowest task of every parallel loop.

use std::sync::LazyLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

pub use real_rayon_core::*;

/// The program divides its work as it would for this many threads.
const THREADS: usize = 32;
/// Handing a task to another thread and waiting for it is assumed to take this long.
const HANDOVER_NANOSECONDS: u64 = 2000;

/// The work so far that lies off the longest serial path.
static HIDDEN_NANOSECONDS: AtomicU64 = AtomicU64::new(0);
/// The work so far that two cores could have shared.
static SHARED_NANOSECONDS: AtomicU64 = AtomicU64::new(0);
static START: LazyLock<Instant> = LazyLock::new(|| {
    unsafe extern "C" {
        safe fn atexit(callback: extern "C" fn()) -> i32;
    }
    atexit(report);
    Instant::now()
});

extern "C" fn report() {
    let work = START.elapsed().as_secs_f64();
    let path = work - HIDDEN_NANOSECONDS.load(Relaxed) as f64 / 1e9;
    let alone = work - SHARED_NANOSECONDS.load(Relaxed) as f64 / 1e9;
    // By Brent's theorem, a scheduler that never leaves a core idle beside a waiting task does at least this well.
    let speed_up = |cores: f64| work / (path + (work - path) / cores);
    eprintln!(
        "The work is {work:.3} s, and its serial fraction is {:.1}%. The longest serial path is {path:.3} s, or {:.1}%. \
         That allows {:.2} times the speed on 2 cores, {:.1} on 8 and {:.1} on 32.",
        100.0 * alone / work,
        100.0 * path / work,
        speed_up(2.0),
        speed_up(8.0),
        speed_up(32.0)
    );
}

/// The nanoseconds that a task took, those on its longest serial path, and those that it could not share.
struct Timing {
    work: u64,
    path: u64,
    alone: u64,
}

fn timed<R>(task: impl FnOnce() -> R) -> (R, Timing) {
    let counters = || [&HIDDEN_NANOSECONDS, &SHARED_NANOSECONDS].map(|counter| counter.load(Relaxed));
    let (start, [hidden_before, shared_before]) = (Instant::now(), counters());
    let result = task();
    let (work, [hidden, shared]) = (start.elapsed().as_nanos() as u64, counters());
    let (path, alone) = (work.saturating_sub(hidden - hidden_before), work.saturating_sub(shared - shared_before));
    (result, Timing { work, path, alone })
}

pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    let ((a, first), (b, second)) = (timed(a), timed(b));
    count_as_parallel(first, second);
    (a, b)
}

/// On one thread, the tasks that `task` spawns run after it has ended.
pub fn in_place_scope<'scope, R>(task: impl FnOnce(&Scope<'scope>) -> R) -> R {
    let ((result, own), whole) = timed(|| real_rayon_core::in_place_scope(|scope| timed(|| task(scope))));
    let spawned = Timing { work: whole.work - own.work, path: whole.path - own.path, alone: whole.alone - own.alone };
    count_as_parallel(own, spawned);
    result
}

fn count_as_parallel(first: Timing, second: Timing) {
    HIDDEN_NANOSECONDS.fetch_add(first.path.min(second.path).saturating_sub(HANDOVER_NANOSECONDS), Relaxed);
    // While one half cannot use the second core, that core works on the other half, for as long as that lasts.
    let alone = first.alone.saturating_sub(second.work).max(second.alone.saturating_sub(first.work));
    SHARED_NANOSECONDS.fetch_add(first.alone + second.alone - alone, Relaxed);
}

pub struct FnContext;

impl FnContext {
    pub fn migrated(&self) -> bool {
        false
    }
}

pub fn join_context<A: Send, B: Send>(
    a: impl FnOnce(FnContext) -> A + Send,
    b: impl FnOnce(FnContext) -> B + Send,
) -> (A, B) {
    join(|| a(FnContext), || b(FnContext))
}

pub fn current_num_threads() -> usize {
    assert_eq!(real_rayon_core::current_num_threads(), 1, "the tasks can only be timed with --num-threads 1");
    THREADS
}

/// The clock starts when the program builds its pool of threads, which it does before it opens the input.
pub struct ThreadPoolBuilder;

impl ThreadPoolBuilder {
    #[expect(clippy::new_ret_no_self, reason = "the program goes on with the real builder")]
    pub fn new() -> real_rayon_core::ThreadPoolBuilder {
        LazyLock::force(&START);
        real_rayon_core::ThreadPoolBuilder::new()
    }
}
