//! The Ziggurat's fast path in vectors.

use fearless_simd::prelude::*;

use super::Kernel;
use crate::distr::block::Block;
use crate::sampler::ZIGGURAT_LAYERS;
use crate::sampler::normal::{MAGNITUDE_MASK, magnitude_and_sign_shifts};

/// A smaller integer put in this float's mantissa is added to it exactly.
const TWO_TO_52: f64 = (1u64 << 52) as f64;

/// Converts words until one leaves the fast path, or the block nears its end.
pub(crate) struct FastPath<'a, 'b>(pub &'a mut Block<'b>);

impl Kernel for FastPath<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let block = self.0;
        let lanes = S::u64s::LEN;
        let (magnitude_shift, sign_shift) = magnitude_and_sign_shifts(block.format);
        let (mut read, mut written) = (block.read, block.written);
        let slots = &mut *block.slots;
        while let Some(next) = slots.get(read..read + lanes) {
            let words = S::u64s::from_slice(simd, next);
            let layer =
                |lane: usize| ZIGGURAT_LAYERS[usize::from((next[lane] >> magnitude_shift) as u8)];
            let limits = S::i64s::from_fn(simd, |lane| layer(lane).0 as i64);
            let widths = S::f64s::from_fn(simd, |lane| layer(lane).1);
            let magnitudes = (words >> magnitude_shift) & MAGNITUDE_MASK;
            let floats = (magnitudes | TWO_TO_52.to_bits()).bitcast::<S::f64s>() - TWO_TO_52;
            let values = (floats * widths).bitcast::<S::u64s>() | (words >> sign_shift) << 63;

            let fast = magnitudes.bitcast::<S::i64s>().simd_lt(limits).to_bitmask();
            let target = &mut slots[written..][..lanes];
            if fast == (1 << lanes) - 1 {
                values.store_slice(target);
                read += lanes;
                written += lanes;
                continue;
            }
            // The slots past the last fast lane may be words still to be read.
            let count = fast.trailing_ones() as usize;
            let done = S::mask64s::from_bitmask(simd, (1 << count) - 1);
            done.select(values, S::u64s::from_slice(simd, target)).store_slice(target);
            read += count;
            written += count;
            break;
        }
        (block.read, block.written) = (read, written);
    }
}
