//! Questions and hints to the VM and the OS.

use rustler::{Env, sys};

pub fn on_normal_scheduler() -> bool {
    // SAFETY: callable from any thread.
    unsafe { sys::enif_thread_type() == sys::ERL_NIF_THR_NORMAL_SCHEDULER }
}

pub fn caller_is_alive(env: Env) -> bool {
    // SAFETY: every Env that reaches the NIFs' code is bound to a process.
    unsafe { sys::enif_is_current_process_alive(env.as_c_arg()) != 0 }
}

/// Page faults cost more than the numbers that fill the pages.
#[cfg(target_os = "linux")]
pub fn prefer_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
    let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: the range lies inside `memory`, and this advice changes no byte.
        // If it is refused, the pages are merely small.
        unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_huge_pages<T>(_: &mut [T]) {}
