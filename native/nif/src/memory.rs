//! Allocations that fail with an error, where the usual ones abort the VM.

use rand_nif_core::seq::{CHECK_EVERY, check_in};
use rand_nif_core::{Error, try_vec};
use rustler::{Encoder, Env, NewBinary, Term};

use crate::beam::terms::{self, Slim};
use crate::failure::Outcome;
use crate::schedule::keep_going;

/// Up to this size a binary lives on the process heap.
pub const HEAP_BINARY_BYTES: usize = 64;
pub const LIST_CELL_BYTES: usize = 16;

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
    let mut binary = terms::try_binary(size).ok_or(Error::OutOfMemory)?;
    fill(binary.as_mut_slice())?;
    Ok(binary.release(env).encode(env))
}

/// The BEAM aborts when a heap cannot grow, and so does num-bigint. So before
/// making a large term, try for the room that it and its first garbage
/// collection will need.
#[inline(always)]
pub fn ensure_room(count: usize, bytes_each: usize) -> Outcome<()> {
    let bytes = count.saturating_mul(bytes_each);
    if bytes > 1 << 20 {
        std::hint::black_box(try_vec::<u8>(bytes.saturating_mul(4))?);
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
    if items.len() <= CHECK_EVERY {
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
