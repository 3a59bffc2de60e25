//! Floats in (0, 1) with a full random mantissa at every magnitude.
//!
//! Words are read as the base-2^56 digits of a fraction, which is cut off 53
//! bits after its leading one.

use super::uniform::power_of_two;
use crate::{Error, Format, Source};

pub(crate) const DIGIT_BITS: u32 = 56;
pub(crate) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
/// A leading one after this many zeros would make a subnormal float.
const MAX_LEADING_ZEROS: u32 = 1022;
const MAX_LEADING_DIGITS: u32 = MAX_LEADING_ZEROS.div_ceil(DIGIT_BITS);

/// The deprecated generators give their low bits, the others their high ones.
#[inline(always)]
pub(crate) const fn digit_shift(format: Format) -> u32 {
    if format.deprecated { 0 } else { format.bits - DIGIT_BITS }
}

#[inline(always)]
fn next_digit<S: Source + ?Sized>(source: &mut S) -> u64 {
    (source.next_word() >> digit_shift(source.format())) & DIGIT_MASK
}

/// `rand:uniform_real_s/1`. On an all-zero state, where that never returns,
/// this is [`Error::ZeroSeed`].
#[inline]
pub fn uniform_real<S: Source + ?Sized>(source: &mut S) -> Result<f64, Error> {
    loop {
        for digits_before in 0..MAX_LEADING_DIGITS {
            let digit = next_digit(source);
            let zeros_in_digit = digit.leading_zeros() - (64 - DIGIT_BITS);
            let zeros = digits_before * DIGIT_BITS + zeros_in_digit;
            if digit == 0 || zeros >= MAX_LEADING_ZEROS {
                continue;
            }
            let mut top_aligned = digit << digit.leading_zeros();
            let known_bits = DIGIT_BITS - zeros_in_digit;
            if known_bits < 53 {
                top_aligned |= next_digit(source) << (64 - DIGIT_BITS) >> known_bits;
            }
            let half_to_one = (top_aligned >> 11) as f64 * power_of_two(-53);
            return Ok(half_to_one * power_of_two(-(zeros as i32)));
        }
        if source.is_zero() {
            return Err(Error::ZeroSeed);
        }
    }
}
