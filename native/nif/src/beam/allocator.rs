//! Large scratch space comes from the VM, which keeps freed memory at hand. The C library
//! gives it back to the OS, and faulting it in again takes longer than a sample's own work.

use std::alloc::{GlobalAlloc, Layout, System};

use rustler::sys;

struct LargeFromVm;

#[global_allocator]
static ALLOCATOR: LargeFromVm = LargeFromVm;

/// Nothing this large is allocated before the library is loaded. The VM aligns only to words.
#[inline(always)]
fn is_from_vm(layout: Layout) -> bool {
    layout.size() >= 1 << 16 && layout.size() < 1 << 56 && layout.align() <= 8
}

// SAFETY: each block is freed by the allocator that made it, since its layout decides which.
unsafe impl GlobalAlloc for LargeFromVm {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: any thread may call either, and both give null when they fail.
        unsafe {
            if is_from_vm(layout) {
                sys::enif_alloc(layout.size()).cast()
            } else {
                System.alloc(layout)
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller gives the layout that the block was made with.
        unsafe {
            if is_from_vm(layout) {
                sys::enif_free(block.cast())
            } else {
                System.dealloc(block, layout)
            }
        }
    }
}
