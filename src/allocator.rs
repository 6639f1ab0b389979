//! The system allocator, tuned for Linux. It puts large arrays on huge pages, returns them to the system when they are
//! freed, and ends the program with a clear message when memory runs out.
//!
//! The search reads large arrays in random order, and with small pages most of those reads also miss the processor's
//! cache of address translations. The allocator belongs to the binary, because a library should not choose one for its
//! users.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

const HUGE_PAGE: usize = 2 << 20;
/// A block of this size holds a whole huge page wherever it starts.
const LARGE_BLOCK: usize = 2 * HUGE_PAGE;
/// Before an array of this size is filled, the small blocks that earlier steps have freed are returned to the system.
#[cfg(target_env = "gnu")]
const HUGE_ARRAY: usize = 48 << 20;
const OUT_OF_MEMORY: i32 = 4;
const OUT_OF_MEMORY_MESSAGE: &str = "error: out of memory; allow more (ulimit -v, or --mem in Slurm), \
    or run one trial at a time with --num-threads 1\n";

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Sets how glibc manages its memory.
///
/// # Safety
///
/// The process must have only one thread, because other threads read these settings without a lock.
#[cfg(target_env = "gnu")]
pub unsafe fn tune() {
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the pointer is to a value of the type that is asked for, and the caller vouches for the threads.
    unsafe {
        // By default, glibc would keep freed arrays of up to 32 MiB, which raises the peak of a large run by a sixth.
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGE_BLOCK as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * LARGE_BLOCK as i32);
        // Each arena reserves 64 MiB of addresses, so many threads could exhaust `ulimit -v`.
        libc::getrlimit(libc::RLIMIT_AS, &mut limit);
        if limit.rlim_cur != libc::RLIM_INFINITY {
            libc::mallopt(libc::M_ARENA_MAX, (limit.rlim_cur >> 30).clamp(1, 1024) as i32);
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

/// Asks for huge pages under a large block. Only whole huge pages inside the block are advised, so that no memory
/// outside it becomes resident.
#[inline]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE_BLOCK {
        #[cfg(target_env = "gnu")]
        if size >= HUGE_ARRAY {
            // SAFETY: any thread may call this, because it takes the locks of the arenas.
            unsafe { libc::malloc_trim(0) };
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
