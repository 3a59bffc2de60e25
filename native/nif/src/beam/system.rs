//! Questions to the VM, and advice to the OS.

use rustler::{Env, sys};

pub fn on_normal_scheduler() -> bool {
    // SAFETY: callable from any thread.
    unsafe { sys::enif_thread_type() == sys::ERL_NIF_THR_NORMAL_SCHEDULER }
}

pub fn caller_is_alive(env: Env) -> bool {
    // SAFETY: every Env that reaches the NIFs' code is bound to a process.
    unsafe { sys::enif_is_current_process_alive(env.as_c_arg()) != 0 }
}

/// Faulting in fresh memory 4 KiB at a time takes longer than filling it. This is
/// only advice, and only on the huge pages that lie wholly inside `bytes`.
#[inline(always)]
pub fn prefer_huge_pages(bytes: &mut [u8]) {
    const HUGE_PAGE: usize = 2 << 20;
    if bytes.len() < 2 * HUGE_PAGE {
        return;
    }
    #[cfg(target_os = "linux")]
    {
        let skipped = bytes.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        let inside = &mut bytes[skipped..];
        let length = inside.len() / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range is ours, and this advice changes no byte of it.
        unsafe { libc::madvise(inside.as_mut_ptr().cast(), length, libc::MADV_HUGEPAGE) };
    }
}
