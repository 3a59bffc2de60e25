//! Integers on ranges of up to 2^64 values.

pub(super) mod big;
pub(crate) mod lanes;

use std::num::NonZeroU64;

use super::uniform;
use crate::Source;

/// An unbiased integer in `0..=max`. On the current generators this is
/// `rand:uniform_s(max + 1, State) - 1`.
#[inline(always)]
pub fn up_to<S: Source + ?Sized>(source: &mut S, max: u64) -> u64 {
    let max_word = source.format().max_word();
    if max > max_word {
        return from_two_words(source, u128::from(max) + 1);
    }
    loop {
        let word = source.next_word();
        if word <= max {
            return word;
        }
        let value = word % (max + 1);
        // Refuse a word from the last, incomplete run of the range.
        if word - value <= max_word - max {
            return value;
        }
    }
}

#[inline(always)]
fn from_two_words<S: Source + ?Sized>(source: &mut S, span: u128) -> u64 {
    let format = source.format();
    let weak = format.weak_low_bits;
    let total = 1u128 << (2 * format.bits - weak);
    loop {
        let high = u128::from(source.next_word() >> weak) << format.bits;
        let joined = high | u128::from(source.next_word());
        let value = if span.is_power_of_two() { joined & (span - 1) } else { joined % span };
        if joined - value <= total - span {
            return value as u64;
        }
    }
}

/// `rand:uniform_s/2`: an integer in `1..=n`. The deprecated generators keep
/// their skew, and one of them can round up to just above `n`.
#[inline(always)]
pub fn uniform_n<S: Source + ?Sized>(source: &mut S, n: NonZeroU64) -> u128 {
    let format = source.format();
    1 + if !format.deprecated {
        u128::from(up_to(source, n.get() - 1))
    } else if n.get() <= format.max_word() {
        u128::from(source.next_word() % n)
    } else {
        (uniform(source) * n.get() as f64) as u128
    }
}
