//! Allocations that fail with an error, where the usual ones abort the VM.

use rand_nif_core::Error;
use rand_nif_core::seq::check_in;
use rustler::{Encoder, Env, NewBinary, Term};

use crate::beam::system;
use crate::beam::terms::{self, Slim};
use crate::failure::Outcome;
use crate::limits::schedule::keep_going;

/// Up to this size a binary lives on the process heap.
pub const HEAP_BINARY_BYTES: usize = 64;
pub const LIST_CELL_BYTES: usize = 16;
/// Some milliseconds' work, during which a killed caller goes unnoticed.
const LISTED_AT_ONCE: usize = 1 << 20;

/// A binary of exactly `size` bytes, all of which `fill` must write.
#[inline(always)]
pub fn binary<'a>(
    env: Env<'a>,
    size: usize,
    fill: impl FnOnce(&mut [u8]) -> Outcome<()>,
) -> Outcome<Term<'a>> {
    if size <= HEAP_BINARY_BYTES {
        let mut binary = NewBinary::new(env, size);
        fill(binary.as_mut_slice())?;
        return Ok(binary.into());
    }
    binary_up_to(env, size, |out| fill(out).map(|()| size))
}

/// For a few bytes, for which the VM cannot lack room.
#[inline(always)]
pub fn copy<'a>(env: Env<'a>, bytes: &[u8]) -> Term<'a> {
    let mut binary = NewBinary::new(env, bytes.len());
    binary.as_mut_slice().copy_from_slice(bytes);
    binary.into()
}

/// A binary of the bytes that `fill` says it has written, which are at most `size`.
#[inline(always)]
pub fn binary_up_to<'a>(
    env: Env<'a>,
    size: usize,
    fill: impl FnOnce(&mut [u8]) -> Outcome<usize>,
) -> Outcome<Term<'a>> {
    let mut binary = terms::try_binary(size).ok_or(Error::OutOfMemory)?;
    system::prefer_huge_pages(binary.as_mut_slice());
    let written = fill(binary.as_mut_slice())?;
    if written < size && !binary.realloc(written) {
        return Err(Error::OutOfMemory.into());
    }
    Ok(binary.release(env).encode(env))
}

/// The BEAM aborts when a heap cannot grow, and so does num-bigint. So before
/// making a large term, try for the room that it and its first garbage
/// collection will need. Heaps come from the VM's allocators, which can be
/// capped on their own, and a binary is the way to ask those.
#[inline(always)]
pub fn ensure_room(count: usize, bytes_each: usize) -> Outcome<()> {
    let bytes = count.saturating_mul(bytes_each);
    if bytes > 1 << 20 {
        terms::try_binary(bytes.saturating_mul(4)).ok_or(Error::OutOfMemory)?;
    }
    Ok(())
}

/// The list of `make(item)` for each item. A short one is built from `items`' own memory.
#[inline(always)]
pub fn list<'a, T: Copy>(
    env: Env<'a>,
    items: Vec<T>,
    make: impl Fn(T) -> Term<'a>,
) -> Outcome<Term<'a>> {
    if items.len() <= LISTED_AT_ONCE {
        let elements: Vec<_> = items.into_iter().map(|item| Slim::of(make(item))).collect();
        return Ok(terms::list(env, &elements));
    }
    let mut list = Term::list_new_empty(env);
    for (index, item) in items.into_iter().enumerate().rev() {
        check_in(index, &keep_going(env))?;
        list = list.list_prepend(make(item));
    }
    Ok(list)
}
