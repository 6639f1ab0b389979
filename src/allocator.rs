//! The system allocator, tuned for Linux. It puts large arrays on huge pages, decides when freed memory is returned to
//! the system, and ends the program with a clear message when memory runs out.
//!
//! The search reads large arrays in random order, and with small pages most of those reads also miss the processor's
//! cache of address translations. The allocator belongs to the binary, because a library should not choose one for its
//! users.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

const HUGE_PAGE: usize = 2 << 20;
/// Once a run allocates an array of this size, saving memory matters more than the time that page faults take.
const LARGE_ARRAY: usize = 48 << 20;
const OUT_OF_MEMORY: i32 = 4;
const OUT_OF_MEMORY_MESSAGE: &str = "error: out of memory; allow more (ulimit -v, or --mem in Slurm), \
    or run one trial at a time with --num-threads 1\n";

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Lets glibc keep freed memory for the next step, which avoids new page faults. The first large array turns this off.
pub fn keep_freed_memory() {
    set_thresholds(32 << 20, 256 << 20);
}

/// Limits the number of glibc's arenas. Each reserves 64 MiB of addresses, so many threads could exhaust `ulimit -v`.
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

/// Exits if an allocation has failed. Rust would otherwise abort, with an exit status that looks like a crash.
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
            infomap::remove_temporary_files();
        }
        libc::_exit(OUT_OF_MEMORY)
    }
}

/// Tells glibc to return a freed block at once if it has at least `own_mapping` bytes, and to shrink the heap when
/// `free_end` bytes at its end are free.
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

/// Asks for huge pages under a large block. Only whole huge pages inside the block are advised, so that no memory
/// outside it becomes resident.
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
