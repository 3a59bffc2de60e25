//! Shuffling, sampling and choosing. `positions` is the one way to draw many positions,
//! and `rows` the one way to move bytes by them.
//!
//! What can take long calls `keep_going` every [`CHECK_EVERY`] elements or so, and stops
//! when it returns false.

mod bit_pool;
mod by_weight;
mod logits;
mod positions;
mod rows;
mod sample;
mod shuffle;
mod strata;

pub use by_weight::pick_by_weight;
pub use logits::{Filter, Logits};
pub use positions::{Take, choices};
pub use rows::{gather_rows, permute_rows};
pub use sample::{distinct_positions, sample, sample_in_bulk, sample_positions};
pub use shuffle::shuffle;
pub use strata::stratified_positions;

use crate::Error;

/// How many elements are handled between two calls of `keep_going`.
pub const CHECK_EVERY: usize = 1 << 16;

/// Asks `keep_going` if `index` is at the end of a stretch.
#[inline(always)]
pub fn check_in(index: usize, keep_going: &dyn Fn() -> bool) -> Result<(), Error> {
    if index % CHECK_EVERY == CHECK_EVERY - 1 && !keep_going() {
        Err(Error::Interrupted)
    } else {
        Ok(())
    }
}

/// Gives `work` each stretch of `items`, after the index of its first.
#[inline(always)]
pub fn in_stretches<T>(
    items: &mut [T],
    keep_going: &dyn Fn() -> bool,
    mut work: impl FnMut(usize, &mut [T]),
) -> Result<(), Error> {
    for (index, stretch) in items.chunks_mut(CHECK_EVERY).enumerate() {
        if index > 0 && !keep_going() {
            return Err(Error::Interrupted);
        }
        work(index * CHECK_EVERY, stretch);
    }
    Ok(())
}

/// `length` copies of `value`. Touching that much fresh memory can take long.
pub fn filled<T: Copy>(
    value: T,
    length: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<Vec<T>, Error> {
    let mut items = crate::try_vec(length)?;
    while items.len() < length {
        if !items.is_empty() && !keep_going() {
            return Err(Error::Interrupted);
        }
        items.resize(length.min(items.len() + 16 * CHECK_EVERY), value);
    }
    Ok(items)
}
