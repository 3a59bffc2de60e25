//! The library's entry point. `rustler::init!` gives no upgrade callback, so a
//! module that uses it cannot be loaded a second time.

use std::ffi::{CStr, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rustler::sys::{self, ErlNifEntry, ErlNifEnv, ErlNifFunc, ErlNifTerm};
use rustler::{Encoder, Env, SchedulerFlags, Term};

use crate::failure::{Failure, Outcome};

type RawNif = unsafe extern "C" fn(*mut ErlNifEnv, c_int, *const ErlNifTerm) -> ErlNifTerm;

/// Runs a NIF, and again on a dirty scheduler if it asks for one.
///
/// # Safety
/// `raw_env` and `argv` must be those of a running NIF call of arity `ARITY`.
#[inline(always)]
pub unsafe fn call<const ARITY: usize>(
    (name, this): (&'static CStr, RawNif),
    nif: for<'a> fn(Env<'a>, [Term<'a>; ARITY]) -> Outcome<Term<'a>>,
    raw_env: *mut ErlNifEnv,
    argv: *const ErlNifTerm,
) -> ErlNifTerm {
    // SAFETY: the environment outlives this call.
    let env = unsafe { Env::new(&raw_env, raw_env) };
    // SAFETY: argv holds ARITY terms of that environment.
    let args = std::array::from_fn(|i| unsafe { Term::new(env, *argv.add(i)) });
    // Only whole cache entries outlive a call, so a panic leaves nothing half changed.
    let outcome = catch_unwind(AssertUnwindSafe(|| match nif(env, args) {
        Ok(term) => Ok(term.as_c_arg()),
        Err(Failure::NeedsDirtyScheduler) => Err(SchedulerFlags::DirtyCpu),
        Err(Failure::NeedsIoScheduler) => Err(SchedulerFlags::DirtyIo),
        Err(failure) => Ok(failure.encode(env).as_c_arg()),
    }));
    match outcome {
        Ok(Ok(term)) => term,
        // SAFETY: the name is static, the arguments are this call's own, and
        // the result is returned at once.
        Ok(Err(scheduler)) => unsafe {
            let flags = scheduler as c_int;
            sys::enif_schedule_nif(raw_env, name.as_ptr(), flags, this, ARITY as c_int, argv)
        },
        // SAFETY: an atom is valid in every environment, and the result is returned at once.
        Err(_) => unsafe {
            sys::enif_raise_exception(raw_env, rustler::types::atom::nif_panicked().as_c_arg())
        },
    }
}

/// # Safety
/// The pointer and the term must be those of a running load or upgrade callback.
pub unsafe fn load(on_load: fn(Term) -> c_int, raw_env: *mut ErlNifEnv, info: ErlNifTerm) -> c_int {
    // SAFETY: as the caller promises.
    let info = unsafe { Term::new(Env::new_init_env(&raw_env, raw_env), info) };
    catch_unwind(AssertUnwindSafe(|| on_load(info))).unwrap_or(-1)
}

pub type Private = *mut *mut c_void;

/// The BEAM only reads the entry, and all that it points to is static.
pub struct Entry(pub ErlNifEntry);

// SAFETY: see above.
unsafe impl Sync for Entry {}

pub const fn function(name: &'static CStr, arity: usize, function: RawNif) -> ErlNifFunc {
    ErlNifFunc { name: name.as_ptr(), arity: arity as u32, function, flags: 0 }
}

macro_rules! export_nifs {
    ($module:literal, on_load = $on_load:path, on_unload = $on_unload:path; $($name:literal / $arity:literal => $nif:path,)*) => {
        #[allow(unsafe_code)]
        const _: () = {
            use std::ffi::c_int;
            use rustler::sys::{self, ErlNifEntry, ErlNifEnv, ErlNifFunc, ErlNifTerm};
            use $crate::beam::entry::{self, Entry, Private};

            const FUNCTIONS: &[ErlNifFunc] = &[$({
                unsafe extern "C" fn raw(env: *mut ErlNifEnv, _: c_int, argv: *const ErlNifTerm) -> ErlNifTerm {
                    // SAFETY: the BEAM calls this with the arity that it is listed with.
                    unsafe { entry::call::<$arity>(($name, raw), $nif, env, argv) }
                }
                entry::function($name, $arity, raw)
            },)*];

            unsafe extern "C" fn load(env: *mut ErlNifEnv, _: Private, info: ErlNifTerm) -> c_int {
                // SAFETY: this is the load callback.
                unsafe { entry::load($on_load, env, info) }
            }

            // The library has no private data to hand over.
            unsafe extern "C" fn upgrade(env: *mut ErlNifEnv, _: Private, _: Private, info: ErlNifTerm) -> c_int {
                // SAFETY: this is the upgrade callback.
                unsafe { entry::load($on_load, env, info) }
            }

            extern "C" fn unload(_: *mut ErlNifEnv, _: *mut std::ffi::c_void) {
                $on_unload()
            }

            static ENTRY: Entry = Entry(ErlNifEntry {
                upgrade: Some(upgrade),
                unload: Some(unload),
                ..ErlNifEntry::new($module, FUNCTIONS, load)
            });

            #[cfg(not(windows))]
            #[unsafe(no_mangle)]
            extern "C" fn nif_init() -> *const ErlNifEntry {
                static SYMBOLS: std::sync::Once = std::sync::Once::new();
                // SAFETY: runs once, before any NIF.
                SYMBOLS.call_once(|| unsafe { sys::internal_write_symbols() });
                &ENTRY.0
            }

            #[cfg(windows)]
            #[unsafe(no_mangle)]
            unsafe extern "C" fn nif_init(callbacks: *mut sys::DynNifCallbacks) -> *const ErlNifEntry {
                static SYMBOLS: std::sync::Once = std::sync::Once::new();
                // SAFETY: runs once, before any NIF, on the table that the BEAM passes.
                SYMBOLS.call_once(|| unsafe { sys::internal_set_symbols(callbacks) });
                &ENTRY.0
            }
        };
    };
}

pub(crate) use export_nifs;
