//! Shuffling and sampling. Both can take long, so both call `keep_going` every
//! [`CHECK_EVERY`] elements or so, and stop when it returns false.

mod bit_pool;
mod sample;
mod shuffle;

pub use sample::{sample, sample_positions};
pub use shuffle::shuffle;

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
