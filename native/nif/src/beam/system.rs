//! Questions to the VM.

use rustler::{Env, sys};

pub fn on_normal_scheduler() -> bool {
    // SAFETY: callable from any thread.
    unsafe { sys::enif_thread_type() == sys::ERL_NIF_THR_NORMAL_SCHEDULER }
}

pub fn caller_is_alive(env: Env) -> bool {
    // SAFETY: every Env that reaches the NIFs' code is bound to a process.
    unsafe { sys::enif_is_current_process_alive(env.as_c_arg()) != 0 }
}
