//! The system allocator, tuned for Linux: huge pages under large arrays, and when to give memory back.
//!
//! The search reads large arrays at random, and with small pages most of those reads also miss the
//! address cache. This is part of the binary, as a library should not choose its user's allocator.

use std::alloc::{GlobalAlloc, Layout, System};

const HUGE_PAGE: usize = 2 << 20;
/// In a run with arrays of this size, memory counts for more than the time to fault it in.
const LARGE_ARRAY: usize = 48 << 20;

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// Lets glibc keep freed memory for the next step, which saves faulting it in again. That ends with the first large array.
pub fn keep_freed_memory() {
    set_thresholds(32 << 20, 256 << 20);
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
    if size >= 2 * HUGE_PAGE && !block.is_null() {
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

// SAFETY: every call goes to `System` with the caller's own guarantees, and its result is returned as it is.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
