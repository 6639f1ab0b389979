//! The system allocator, tuned for Linux: huge pages under large arrays, when to give memory back, and a plain
//! error when there is no more.
//!
//! The search reads large arrays at random, and with small pages most of those reads also miss the
//! address cache. This is part of the binary, as a library should not choose its user's allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

const HUGE_PAGE: usize = 2 << 20;
/// In a run with arrays of this size, memory counts for more than the time to fault it in.
const LARGE_ARRAY: usize = 48 << 20;
const OUT_OF_MEMORY: i32 = 4;
const OUT_OF_MEMORY_MESSAGE: &str = "error: out of memory; allow more (ulimit -v, or --mem in Slurm), \
    or run one trial at a time with --num-threads 1\n";

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Lets glibc keep freed memory for the next step, which saves faulting it in again. That ends with the first large array.
pub fn keep_freed_memory() {
    set_thresholds(32 << 20, 256 << 20);
}

/// Each of glibc's arenas reserves 64 MiB, and those of many threads would use up a limit such as `ulimit -v`.
pub fn fit_address_limit() {
    #[cfg(target_env = "gnu")]
    {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the pointer is to a value of the type that is asked for.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
        if limit.rlim_cur != libc::RLIM_INFINITY {
            let one_per_gibibyte = (limit.rlim_cur >> 30).clamp(1, 1024);
            // SAFETY: this only sets a bound, and no allocation is under way on this thread.
            unsafe { libc::mallopt(libc::M_ARENA_MAX, one_per_gibibyte as i32) };
        }
    }
}

/// Rust would abort, with an exit status that looks like a crash.
#[inline]
fn or_exit(block: *mut u8) -> *mut u8 {
    if block.is_null() { exit_out_of_memory() } else { block }
}

#[cold]
fn exit_out_of_memory() -> ! {
    static IS_SAID: AtomicBool = AtomicBool::new(false);
    // SAFETY: the message is valid for its length, and none of these calls allocates.
    unsafe {
        if IS_SAID.swap(true, SeqCst) {
            // Another thread is about to end the process.
            libc::sleep(1);
        } else {
            libc::write(libc::STDERR_FILENO, OUT_OF_MEMORY_MESSAGE.as_ptr().cast(), OUT_OF_MEMORY_MESSAGE.len());
        }
        libc::_exit(OUT_OF_MEMORY)
    }
}

/// Blocks from `own_mapping` bytes up are returned when freed, and others once the heap's free end has `free_end`.
#[cold]
fn set_thresholds(own_mapping: i32, free_end: i32) {
    #[cfg(target_env = "gnu")]
    // SAFETY: these only set thresholds, and no allocation is under way on this thread.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, own_mapping);
        libc::mallopt(libc::M_TRIM_THRESHOLD, free_end);
        libc::malloc_trim(0);
    }
    #[cfg(not(target_env = "gnu"))]
    let _ = (own_mapping, free_end);
}

/// Advises on the whole huge pages inside a block, so that no memory beyond it becomes resident.
#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= 2 * HUGE_PAGE {
        if size >= LARGE_ARRAY {
            set_thresholds(1 << 20, 2 << 20);
        }
        let skipped = block.align_offset(HUGE_PAGE);
        // SAFETY: the range lies within the block, and the advice changes no content. Failure is harmless.
        unsafe {
            libc::madvise(block.add(skipped).cast(), (size - skipped) / HUGE_PAGE * HUGE_PAGE, libc::MADV_HUGEPAGE)
        };
    }
    block
}

// SAFETY: every call goes to `System` with the caller's own guarantees, and a block is returned as it is.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(or_exit(unsafe { System.alloc(layout) }), layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(or_exit(unsafe { System.alloc_zeroed(layout) }), layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        or_exit(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
