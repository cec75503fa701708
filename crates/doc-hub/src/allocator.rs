//! The system's allocator, with a request for huge pages under large buffers.
//!
//! A document and its output are a few long buffers that are filled once. Faulting them in 4 KiB at
//! a time takes a third of a large conversion, and most systems give huge pages only when asked.
//! This is the only unsafe code in the workspace, and no library depends on it.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use rustix::mm::{Advice, madvise};

/// A smaller buffer may not span one whole huge page.
const LARGE: usize = 3 << 20;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

struct HugePages;

// SAFETY: each call passes its arguments to `System` and its result back, unchanged.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, buffer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(buffer, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, buffer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(buffer, layout) }
    }
}

#[inline]
fn advised(buffer: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE && !buffer.is_null() {
        advise(buffer, size);
    }
    buffer
}

#[cold]
fn advise(buffer: *mut u8, size: usize) {
    // From the start of its page: a mapping that is advised only in part is split, and can then
    // grow only by being copied.
    let lead = buffer.addr() % 4096;
    // SAFETY: this advice changes neither the contents of memory nor the access to it. If the
    // kernel refuses it, the buffer keeps small pages.
    _ = unsafe { madvise(buffer.wrapping_sub(lead).cast(), lead + size, Advice::LinuxHugepage) };
}
