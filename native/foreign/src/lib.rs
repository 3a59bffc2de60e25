//! Other languages' seeded numbers, value for value: CPython's `random`, NumPy's `Generator`
//! and `RandomState`, and `java.util.Random`.
//!
//! The generators are written out, because `rand_mt` and `rand_pcg` do not give back a state.
//! `ln`, `ln_1p` and `exp` are the C library's, as they are in CPython and NumPy.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod java;
pub mod numpy;
pub mod python;
mod twister;

pub use twister::{KEY_BYTES, Twister};

/// Why long work gave no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    /// Scratch space could not be allocated.
    OutOfMemory,
    /// The caller's `keep_going` returned false.
    Interrupted,
}

impl From<std::collections::TryReserveError> for Stopped {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

/// Is asked now and then during long work.
pub type KeepGoing<'a> = &'a dyn Fn() -> bool;

#[inline(always)]
fn check_in(step: usize, keep_going: KeepGoing) -> Result<(), Stopped> {
    if step as u16 == u16::MAX && !keep_going() { Err(Stopped::Interrupted) } else { Ok(()) }
}

/// `make(0)`, `make(1)` and so on.
#[inline(always)]
fn made<T>(
    count: usize,
    keep_going: KeepGoing,
    mut make: impl FnMut(usize) -> T,
) -> Result<Vec<T>, Stopped> {
    let mut all = Vec::new();
    all.try_reserve_exact(count)?;
    for step in 0..count {
        check_in(step, keep_going)?;
        all.push(make(step));
    }
    Ok(all)
}

/// Swaps each place from the last down to `lowest` with `up_to(place)`, as all three shuffles do.
#[inline(always)]
fn swap_down(
    items: &mut [u64],
    lowest: usize,
    keep_going: KeepGoing,
    mut up_to: impl FnMut(u64) -> u64,
) -> Result<(), Stopped> {
    for place in (lowest..items.len()).rev() {
        check_in(place, keep_going)?;
        items.swap(place, up_to(place as u64) as usize);
    }
    Ok(())
}

#[inline(always)]
fn shuffled(
    size: usize,
    keep_going: KeepGoing,
    up_to: impl FnMut(u64) -> u64,
) -> Result<Vec<u64>, Stopped> {
    let mut all = made(size, keep_going, |position| position as u64)?;
    swap_down(&mut all, 1, keep_going, up_to).map(|()| all)
}

/// A point in the unit disc other than its centre, and its squared distance from there.
#[inline(always)]
fn in_disc(mut unit: impl FnMut() -> f64) -> (f64, f64, f64) {
    loop {
        let (x, y) = (2.0 * unit() - 1.0, 2.0 * unit() - 1.0);
        let square = x * x + y * y;
        if square < 1.0 && square != 0.0 {
            return (x, y, square);
        }
    }
}

/// 53 bits as a fraction.
#[inline(always)]
fn fraction(bits: u64) -> f64 {
    bits as i64 as f64 / (1u64 << 53) as f64
}
