//! The system's allocator, except that large buffers are mapped in huge pages.
//!
//! A document and its output are a few long buffers that are filled once. Faulting them in 4 KiB at
//! a time takes a third of a large conversion, and most systems give huge pages only when asked.
//! This is the only unsafe code in the workspace, and no library depends on it.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::{self, null_mut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::mm::{
    Advice, MapFlags, MremapFlags, ProtFlags, madvise, mmap_anonymous, mremap, munmap,
};

/// Linux aligns a mapping for huge pages if its length is a multiple of this.
const HUGE_PAGE: usize = 2 << 20;
/// The alignment that every mapping has.
const PAGE: usize = 4096;
/// The size from which a buffer gets a mapping of its own.
const LARGE: usize = 1 << 20;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

/// The largest buffer that was freed since the last was asked for. The next takes its pages, which
/// the kernel then need not clear.
static SPARE: Mutex<Option<Mapping>> = Mutex::new(None);

struct HugePages;

fn is_large(layout: Layout) -> bool {
    layout.size() >= LARGE && layout.align() <= PAGE
}

fn spare() -> MutexGuard<'static, Option<Mapping>> {
    SPARE.lock().unwrap_or_else(PoisonError::into_inner)
}

// SAFETY: a buffer's layout alone says whether it is a mapping or belongs to `System`, and callers
// must pass the layout that the buffer has.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !is_large(layout) {
            return unsafe { System.alloc(layout) };
        }
        let reused = spare().take();
        match reused {
            Some(mapping) => mapping.resize(layout.size()),
            None => Mapping::zeroed(layout.size()),
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if is_large(layout) {
            Mapping::zeroed(layout.size())
        } else {
            unsafe { System.alloc_zeroed(layout) }
        }
    }

    #[inline]
    unsafe fn realloc(&self, buffer: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let new = unsafe { Layout::from_size_align_unchecked(size, old.align()) };
        match (is_large(old), is_large(new)) {
            (false, false) => unsafe { System.realloc(buffer, old, size) },
            (true, true) => Mapping::of(buffer, old.size()).resize(size),
            _ => unsafe {
                let moved = self.alloc(new);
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
            Mapping::of(buffer, layout.size()).free()
        } else {
            unsafe { System.dealloc(buffer, layout) }
        }
    }
}

/// The pages of one large buffer.
struct Mapping {
    start: usize,
    length: usize,
}

impl Mapping {
    fn of(buffer: *mut u8, size: usize) -> Self {
        Self { start: buffer.expose_provenance(), length: size.next_multiple_of(HUGE_PAGE) }
    }

    #[cold]
    fn zeroed(size: usize) -> *mut u8 {
        let length = size.next_multiple_of(HUGE_PAGE);
        let access = ProtFlags::READ | ProtFlags::WRITE;
        let Ok(start) = (unsafe { mmap_anonymous(null_mut(), length, access, MapFlags::PRIVATE) })
        else {
            return null_mut();
        };
        _ = unsafe { madvise(start, length, Advice::LinuxHugepage) };
        start.cast()
    }

    #[cold]
    fn resize(self, size: usize) -> *mut u8 {
        let start = ptr::with_exposed_provenance_mut(self.start);
        let length = size.next_multiple_of(HUGE_PAGE);
        unsafe { mremap(start, self.length, length, MremapFlags::MAYMOVE) }
            .map_or(null_mut(), |start| start.cast())
    }

    #[cold]
    fn free(self) {
        let mut spare = spare();
        let is_larger = spare.as_ref().is_none_or(|kept| kept.length < self.length);
        if let Some(surplus) = if is_larger { spare.replace(self) } else { Some(self) } {
            _ = unsafe { munmap(ptr::with_exposed_provenance_mut(surplus.start), surplus.length) };
        }
    }
}
