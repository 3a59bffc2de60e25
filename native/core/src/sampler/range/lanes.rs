//! Range reduction without division.

use fearless_simd::prelude::*;

use crate::Source;
use crate::block::Block;
use crate::simd::Kernel;

/// Below this span, words are folded first, to keep the quotient exact.
const FOLD_BELOW: u64 = 1 << 16;
/// Adding this to a smaller float leaves the nearest integer in the mantissa.
const ROUNDER: f64 = (1u64 << 52) as f64;

/// If one word is enough for a value, converts the block without dividing.
pub(crate) fn reduce(block: &mut Block, low: i64, max: u64, unbiased: bool) {
    let max_word = block.format.max_word();
    if block.slots.len() < 8 || max >= max_word.min(1 << 63) {
        return;
    }
    let span = max + 1;
    let incomplete_run = if unbiased { (max_word - max) % span } else { 0 };
    let last_accepted = max_word - incomplete_run;
    block.path.run(Reduce { block, low: low as u64, span, last_accepted });

    // Barrett's reduction: the quotient is right, or one too small.
    let inverse = u128::from(u64::MAX / span);
    block.locally(|block| {
        while block.has_words() {
            let word = block.next_word();
            let remainder = word - ((u128::from(word) * inverse) >> 64) as u64 * span;
            let value = low.wrapping_add_unsigned(remainder.min(remainder.wrapping_sub(span)));
            block.push_if(value, word <= last_accepted);
        }
    });
}

/// Converts the block for a span that is a power of two, and too wide for [`reduce`].
/// No word is refused, and a value is the low bits of one word or of two.
pub(crate) fn take_low_bits(block: &mut Block, low: i64, max: u64) {
    const BATCH: usize = 64;
    let (format, path) = (block.format, block.path);
    if max < format.max_word().min(1 << 63) || max & max.wrapping_add(1) != 0 {
        return;
    }
    let value = move |bits: u64| (bits & max).wrapping_add(low as u64);
    let (slots, read, written) = (&mut *block.slots, &mut block.read, &mut block.written);
    path.vectorize_sparingly(
        #[inline(always)]
        || {
            if max <= format.max_word() {
                slots.iter_mut().for_each(|word| *word = value(*word));
                (*read, *written) = (slots.len(), slots.len());
            }
            while let Some(words) = slots[*read..].first_chunk::<{ 2 * BATCH }>() {
                let mut values = [0; BATCH];
                for (slot, &[first, second]) in values.iter_mut().zip(words.as_chunks().0) {
                    *slot = value(first >> format.weak_low_bits << format.bits | second);
                }
                slots[*written..][..BATCH].copy_from_slice(&values);
                (*read, *written) = (*read + 2 * BATCH, *written + BATCH);
            }
        },
    );
}

/// Turns words into `low + word % span`, dropping those above `last_accepted`.
/// `span` must be at most 2^63.
struct Reduce<'a, 'b> {
    block: &'a mut Block<'b>,
    low: u64,
    span: u64,
    last_accepted: u64,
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
