//! Integers on ranges of any size.

use std::num::NonZeroU64;

use ethnum::U256;
use num_bigint::BigUint;
use num_traits::{FromPrimitive, ToPrimitive};

use super::{uniform_n, up_to};
use crate::sampler::uniform;
use crate::{Error, Format, Source};

/// How words are joined into a number that covers a range of over one word.
struct Joining {
    stride: u64,
    further_words: u64,
    total_bits: u64,
}

impl Joining {
    #[inline(always)]
    fn new(format: Format, span_bits: u64, power_of_two: bool) -> Self {
        // Two spare bits keep the share of refused draws under a quarter.
        let needed_bits = span_bits - 1 + if power_of_two { 0 } else { 2 };
        let stride = u64::from(format.bits - format.weak_low_bits);
        let further_words = needed_bits.saturating_sub(format.bits.into()).div_ceil(stride);
        Self { stride, further_words, total_bits: u64::from(format.bits) + further_words * stride }
    }
}

/// [`big_below`] without allocating, for a span of up to 192 bits. The span
/// and the result are little-endian. `None` for zero or a wider span.
#[inline(always)]
pub fn wide_below<S: Source + ?Sized>(source: &mut S, span: [u8; 32]) -> Option<[u8; 32]> {
    let (format, span) = (source.format(), U256::from_le_bytes(span));
    let span_bits = Some(256 - span.leading_zeros()).filter(|bits| (1..=192).contains(bits))?;
    let max = span - 1;
    if max <= u128::from(u64::MAX) {
        return Some(U256::from(up_to(source, max.as_u64())).to_le_bytes());
    }
    let power_of_two = span & max == 0;
    let joining = Joining::new(format, span_bits.into(), power_of_two);
    loop {
        let mut joined = U256::from(source.next_word());
        for _ in 0..joining.further_words {
            joined = joined >> format.weak_low_bits << format.bits | U256::from(source.next_word());
        }
        let value = if power_of_two { joined & max } else { joined % span };
        if (joined - value + max) >> joining.total_bits == 0 {
            return Some(value.to_le_bytes());
        }
    }
}

/// An unbiased integer in `0..span`.
///
/// # Panics
/// If `span` is zero.
pub fn big_below<S: Source + ?Sized>(source: &mut S, span: &BigUint) -> BigUint {
    let power_of_two = span.trailing_zeros() == Some(span.bits().wrapping_sub(1));
    if span.bits() <= 64 + u64::from(power_of_two) {
        return up_to(source, (span - 1u8).to_u64().expect("at most 64 bits")).into();
    }
    let Joining { stride, further_words, total_bits } =
        Joining::new(source.format(), span.bits(), power_of_two);
    loop {
        let joined = join_words(source, further_words, stride);
        if power_of_two {
            return joined & (span - 1u8);
        }
        let value = &joined % span;
        // Refuse a draw from the last, incomplete run of the range.
        if (joined - &value + span - 1u8).bits() <= total_bits {
            return value;
        }
    }
}

/// The first word is the highest. Each word's top overwrites the weak bits of
/// the one before it.
fn join_words<S: Source + ?Sized>(source: &mut S, further_words: u64, stride: u64) -> BigUint {
    let weak = source.format().weak_low_bits;
    let mut digits = vec![0u32; (further_words * stride / 32) as usize + 3];
    source.expect(further_words as usize + 1);
    for place in (0..=further_words).rev() {
        let word = source.next_word();
        let word = if place == 0 { word } else { word >> weak << weak };
        let offset = place * stride;
        let spread = u128::from(word) << (offset % 32);
        for (i, digit) in digits[(offset / 32) as usize..][..3].iter_mut().enumerate() {
            *digit |= (spread >> (32 * i)) as u32;
        }
    }
    BigUint::new(digits)
}

/// `rand:uniform_s/2` for any `n`. A deprecated generator scales a float, so it
/// fails where `n` is too large to be one.
///
/// # Panics
/// If `n` is zero.
pub fn uniform_big<S: Source + ?Sized>(source: &mut S, n: &BigUint) -> Result<BigUint, Error> {
    if let Some(n) = n.to_u64() {
        Ok(uniform_n(source, NonZeroU64::new(n).expect("a range of at least 1")).into())
    } else if source.format().deprecated {
        let scaled = uniform(source) * n.to_f64().ok_or(Error::Overflow)?;
        Ok(BigUint::from_f64(scaled).ok_or(Error::Overflow)? + 1u8)
    } else {
        Ok(big_below(source, n) + 1u8)
    }
}
