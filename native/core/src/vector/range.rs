//! Range reduction without division.

use fearless_simd::prelude::*;

use super::Kernel;
use crate::distr::block::Block;

/// Below this span, words are folded first, to keep the quotient exact.
const FOLD_BELOW: u64 = 1 << 16;
/// Adding this to a smaller float leaves the nearest integer in the mantissa.
const ROUNDER: f64 = (1u64 << 52) as f64;

/// Turns words into `low + word % span`, dropping those above `last_accepted`.
/// `span` must be at most 2^63.
pub(crate) struct Reduce<'a, 'b> {
    pub block: &'a mut Block<'b>,
    pub low: u64,
    pub span: u64,
    pub last_accepted: u64,
}

impl Kernel for Reduce<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { block, low, span, last_accepted } = self;
        let lanes = S::u64s::LEN;
        let inverse = 1.0 / span as f64;
        let fold_factor = ((1 << 32) % span) & 0xffff;
        let (mut read, mut written) = (block.read, block.written);
        let slots = &mut *block.slots;
        while let Some(next) = slots.get(read..read + lanes) {
            let words = S::u64s::from_slice(simd, next);
            let congruent = if span < FOLD_BELOW {
                (words >> 32) * fold_factor + (words & 0xffff_ffff)
            } else {
                words
            };
            // The quotient is below 2^48, so its estimate is off by under 1/8,
            // and the nearest integer is the quotient or one more.
            let estimate = S::f64s::float_from(congruent) * inverse + ROUNDER;
            let quotient = estimate.bitcast::<S::u64s>() ^ ROUNDER.to_bits();
            let remainder = congruent - quotient * span;
            let values = remainder
                + ((remainder.bitcast::<S::i64s>() >> 63).bitcast::<S::u64s>() & span)
                + low;

            let accepted = words.simd_le(last_accepted);
            let target = &mut slots[written..][..lanes];
            if accepted.all_true() {
                values.store_slice(target);
                written += lanes;
            } else {
                values.compress(accepted).store_slice(target);
                written += accepted.to_bitmask().count_ones() as usize;
            }
            read += lanes;
        }
        (block.read, block.written) = (read, written);
    }
}
