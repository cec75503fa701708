//! The system's allocator, except that each large buffer is mapped in huge pages.
//!
//! A document and its output are a few long buffers that are filled once. Faulting them in 4 KiB at
//! a time takes a third of a large conversion, and most systems give huge pages only when asked.
//! This is the only unsafe code in the workspace, and no library depends on it.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::c_void;
use std::mem::ManuallyDrop;
use std::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::mm::{self, Advice, MapFlags, MremapFlags, ProtFlags};

/// Linux aligns a mapping for huge pages if its length is a multiple of this.
const HUGE_PAGE: usize = 2 << 20;
/// The alignment that every mapping has.
const PAGE: usize = 4096;
/// The size from which a buffer gets a mapping of its own.
const LARGE: usize = 1 << 20;
/// The size from which the unused part of a last huge page is small beside the buffer.
const VERY_LARGE: usize = 4 * HUGE_PAGE;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// The longest mapping that was freed since a large buffer was last allocated. The next that need
/// not be zeroed takes its pages, which spares the kernel clearing new ones.
static SPARE: Mutex<Option<Mapping>> = Mutex::new(None);

struct HugePages;

/// Why a buffer is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// It may be one of many that stay as they are, such as pictures.
    New,
    /// It takes the place of a smaller one, and will likely grow further.
    Growth,
}

// SAFETY: a buffer's layout alone says whether it is a mapping or belongs to `System`, and a caller
// must pass the layout that the buffer has. A mapping is at least as long and as aligned as that asks.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if is_large(layout) {
            Mapping::reused_or_new(layout.size(), Purpose::New)
        } else {
            unsafe { System.alloc(layout) }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_large(layout) {
            Mapping::zeroed(layout.size(), Purpose::New)
        } else {
            unsafe { System.alloc_zeroed(layout) }
        }
    }

    #[inline]
    unsafe fn realloc(&self, buffer: *mut u8, old: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a valid layout.
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        match (is_large(old), is_large(new)) {
            (false, false) => unsafe { System.realloc(buffer, old, size) },
            (true, true) => {
                let resized = unsafe { Mapping::from_buffer(buffer, old.size()) }.resize(size);
                // After a failure the old buffer is still the caller's.
                resized.unwrap_or_else(|unchanged| {
                    unchanged.into_buffer();
                    ptr::null_mut()
                })
            }
            // SAFETY: both buffers hold at least the bytes that are copied.
            _ => unsafe {
                let moved = if is_large(new) {
                    Mapping::reused_or_new(size, Purpose::Growth)
                } else {
                    System.alloc(new)
                };
                if !moved.is_null() {
                    ptr::copy_nonoverlapping(buffer, moved, size.min(old.size()));
                    self.dealloc(buffer, old);
                }
                moved
            },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, buffer: *mut u8, layout: Layout) {
        if is_large(layout) {
            unsafe { Mapping::from_buffer(buffer, layout.size()) }.free();
        } else {
            unsafe { System.dealloc(buffer, layout) }
        }
    }
}

#[inline]
fn is_large(layout: Layout) -> bool {
    layout.size() >= LARGE && layout.align() <= PAGE
}

fn spare() -> MutexGuard<'static, Option<Mapping>> {
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Pages that nothing else points into. Dropping it unmaps them.
struct Mapping {
    start: *mut c_void,
    length: usize,
}

// SAFETY: the pages belong to no thread.
unsafe impl Send for Mapping {}

impl Mapping {
    /// # Safety
    /// `buffer` must be a large one of this size, which its owner gives up.
    unsafe fn from_buffer(buffer: *mut u8, size: usize) -> Self {
        Self { start: buffer.cast(), length: size.next_multiple_of(HUGE_PAGE) }
    }

    fn into_buffer(self) -> *mut u8 {
        ManuallyDrop::new(self).start.cast()
    }

    #[cold]
    fn reused_or_new(size: usize, purpose: Purpose) -> *mut u8 {
        let spare = spare().take();
        spare
            .and_then(|spare| spare.resize(size).ok())
            .unwrap_or_else(|| Self::zeroed(size, purpose))
    }

    /// A new buffer, or null if there is no memory.
    #[cold]
    fn zeroed(size: usize, purpose: Purpose) -> *mut u8 {
        let length = size.next_multiple_of(HUGE_PAGE);
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: the kernel chooses an address that is not in use.
        let mapped =
            unsafe { mm::mmap_anonymous(ptr::null_mut(), length, access, MapFlags::PRIVATE) };
        let Ok(start) = mapped else { return ptr::null_mut() };
        if purpose == Purpose::New && size < VERY_LARGE && size < length {
            // A stretch that has a small page already gets no huge one, half of which could go unused.
            // SAFETY: the byte lies within the mapping, and is zero as it was.
            unsafe { start.cast::<u8>().add(size - 1).write_volatile(0) };
        }
        // SAFETY: this advice changes neither the contents of memory nor the access to it. If the
        // kernel refuses it, the buffer has small pages.
        _ = unsafe { mm::madvise(start, length, Advice::LinuxHugepage) };
        start.cast()
    }

    /// A buffer of `size` bytes with the same contents, or else the mapping unchanged.
    #[cold]
    fn resize(self, size: usize) -> Result<*mut u8, Self> {
        let length = size.next_multiple_of(HUGE_PAGE);
        // SAFETY: nothing else points into the pages, so they may move.
        match unsafe { mm::mremap(self.start, self.length, length, MremapFlags::MAYMOVE) } {
            Ok(start) => {
                // The old address is no longer mapped, or is the new one.
                std::mem::forget(self);
                Ok(start.cast())
            }
            Err(_) => Err(self),
        }
    }

    #[cold]
    fn free(self) {
        let mut spare = spare();
        if spare.as_ref().is_none_or(|kept| kept.length < self.length) {
            *spare = Some(self);
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: nothing else points into the pages.
        _ = unsafe { mm::munmap(self.start, self.length) };
    }
}
