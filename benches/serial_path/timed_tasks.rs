//! A stand-in for the crate `rayon-core`, which measures how many cores a run could use.
//!
//! Every parallel loop divides its work through `join` or `join_context`. Here the two halves run one after the other,
//! and are timed. With enough cores, the shorter half would take no time of its own. The *longest serial path* is what
//! remains of the run after all those halves are taken away.

use std::sync::LazyLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

pub use real_rayon_core::*;

/// The program divides its work as it would for this many threads.
const THREADS: usize = 32;
/// Handing a task to another thread and waiting for it is assumed to take this long.
const HANDOVER_NANOSECONDS: u64 = 2000;

static HIDDEN_NANOSECONDS: AtomicU64 = AtomicU64::new(0);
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
    // By Brent's theorem, a scheduler that never leaves a core idle beside a waiting task does at least this well.
    let speed_up = |cores: f64| work / (path + (work - path) / cores);
    eprintln!(
        "The work is {work:.3} s, and the longest serial path is {path:.3} s, or {:.1}%. \
         That allows {:.2} times the speed on 2 cores, {:.1} on 8 and {:.1} on 32.",
        100.0 * path / work,
        speed_up(2.0),
        speed_up(8.0),
        speed_up(32.0)
    );
}

/// Runs a task, and returns its result and its longest serial path.
fn timed<R>(task: impl FnOnce() -> R) -> (R, u64) {
    let (start, hidden_before) = (Instant::now(), HIDDEN_NANOSECONDS.load(Relaxed));
    let result = task();
    let hidden = HIDDEN_NANOSECONDS.load(Relaxed) - hidden_before;
    (result, (start.elapsed().as_nanos() as u64).saturating_sub(hidden))
}

pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    let ((a, path_of_a), (b, path_of_b)) = (timed(a), timed(b));
    HIDDEN_NANOSECONDS.fetch_add(path_of_a.min(path_of_b).saturating_sub(HANDOVER_NANOSECONDS), Relaxed);
    (a, b)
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
