//! The OS's random bytes. Only `wait` waits for them.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};

pub enum Refusal {
    /// The pool is still filling, as in a device's first seconds.
    NotReady,
    Failed,
}

pub fn fill(bytes: &mut [u8]) -> Result<(), Refusal> {
    // A pool that has been ready stays so.
    static IS_READY: AtomicBool = AtomicBool::new(false);
    if !IS_READY.load(Ordering::Relaxed) {
        if would_block() {
            return Err(Refusal::NotReady);
        }
        IS_READY.store(true, Ordering::Relaxed);
    }
    getrandom::fill(bytes).map_err(|_| Refusal::Failed)
}

/// Since Linux 5.4, it is a blocking call that makes the kernel gather entropy. One thread does
/// so at a time, which leaves the others free for files. False if another is at it.
pub fn wait() -> bool {
    static WAITING: Mutex<()> = Mutex::new(());
    WAITING.try_lock().is_ok_and(|_only_waiter| getrandom::fill(&mut [0]).is_ok())
}

/// For automatic seeds, which go without while the OS gives nothing.
pub fn salt() -> &'static [u8; 16] {
    static SALT: OnceLock<[u8; 16]> = OnceLock::new();
    let mut bytes = [0; 16];
    match SALT.get() {
        Some(salt) => salt,
        None if fill(&mut bytes).is_ok() => SALT.get_or_init(|| bytes),
        None => &[0; 16],
    }
}

#[cfg(target_os = "linux")]
fn would_block() -> bool {
    type GetRandom = unsafe extern "C" fn(*mut u8, usize, libc::c_uint) -> isize;
    let mut byte = 0u8;
    // SAFETY: the symbol has that signature, and both calls write at most the one byte.
    let refused = unsafe {
        // Looked up, as glibc before 2.25 lacks it.
        let symbol = libc::dlsym(libc::RTLD_DEFAULT, c"getrandom".as_ptr());
        match std::mem::transmute::<*mut libc::c_void, Option<GetRandom>>(symbol) {
            Some(getrandom) => getrandom(&raw mut byte, 1, libc::GRND_NONBLOCK) < 0,
            None => {
                libc::syscall(libc::SYS_getrandom, &raw mut byte, 1usize, libc::GRND_NONBLOCK) < 0
            }
        }
    };
    refused && std::io::Error::last_os_error().kind() == std::io::ErrorKind::WouldBlock
}

/// The other systems fill their pools before any program runs.
#[cfg(not(target_os = "linux"))]
fn would_block() -> bool {
    false
}
