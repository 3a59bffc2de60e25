//! `uniform_real` in vectors.

use fearless_simd::prelude::*;

use super::{DIGIT_BITS, DIGIT_MASK, digit_shift, uniform_real};
use crate::block::{self, Block};
use crate::maths::power_of_two;
use crate::simd::Kernel;
use crate::{Error, Stream};

/// A digit below this has fewer than 53 bits, and takes the next word too.
const FULL_DIGIT: u64 = 1 << 52;
/// A digit below this is too short to take the unmasked top of the next word.
const TINY_DIGIT: u64 = 1 << 8;

pub(crate) fn fill(stream: &mut dyn Stream, out: &mut [f64]) -> Result<(), Error> {
    block::fill(stream, out, |block| {
        let in_vectors = block.path.run(Convert(block)).is_some();
        block.locally(|block| {
            while block.has_words() {
                let value = uniform_real(block)?;
                block.push(value);
                if in_vectors {
                    break;
                }
            }
            Ok(())
        })
    })
}

/// Converts words until one has a tiny digit, or the block nears its end.
///
/// One word in 16 needs its successor, too many to branch on. So each lane
/// reads its word and the next, and the lanes that were used up are dropped.
struct Convert<'a, 'b>(&'a mut Block<'b>);

impl Kernel for Convert<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let block = self.0;
        let lanes = S::u64s::LEN;
        let shift = digit_shift(block.format);
        let (mut read, mut written) = (block.read, block.written);
        let slots = &mut *block.slots;
        // 1 if the vector's first word went into the value before it.
        let mut carried = 0;
        while let Some(next) = slots.get(read..=read + lanes) {
            let digits = (S::u64s::from_slice(simd, &next[..lanes]) >> shift) & DIGIT_MASK;
            let short = digits.simd_lt(FULL_DIGIT);
            let successors = S::u64s::from_slice(simd, &next[1..]) >> shift;
            let successors = short.select(successors, S::u64s::splat(simd, 0));
            if digits.simd_lt(TINY_DIGIT).any_true() {
                break;
            }
            let used_up = used_up_lanes(short.to_bitmask(), carried);
            let kept = !used_up & ((1 << lanes) - 1);
            truncate::<S>(digits, successors)
                .compress(S::mask64s::from_bitmask(simd, kept))
                .store_slice(&mut slots[written..][..lanes]);
            written += kept.count_ones() as usize;
            read += lanes;
            carried = used_up >> lanes;
        }
        (block.read, block.written) = (read + carried as usize, written);
    }
}

/// A short digit uses up the next word, unless it was used up itself: in each
/// run of short digits, every second lane goes.
#[inline(always)]
fn used_up_lanes(short: u64, carried: u64) -> u64 {
    const EVEN: u64 = 0x5555;
    let short = short & !carried;
    let after_short = short << 1 | carried;
    let odd_run_starts = short & !after_short & !EVEN;
    // The addition's carry runs through, and so clears, the runs that start odd.
    (EVEN ^ (short + odd_run_starts) << 1) & after_short
}

/// The bits of the float that holds the leading 53 bits of two digits.
#[inline(always)]
fn truncate<S: Simd>(digits: S::u64s, successors: S::u64s) -> S::u64s {
    // Clearing the bit below the leading one stops rounding from raising the exponent.
    let exponents = S::f64s::float_from(digits & !(digits >> 1)).bitcast::<S::u64s>() >> 52;
    let lengths = exponents - 1022;
    let sixty_four = S::u64s::splat(digits.token(), 64);
    let top_aligned =
        digits << (sixty_four - lengths) | successors >> (lengths - u64::from(64 - DIGIT_BITS));
    let unscaled = (exponents << 52 | (top_aligned << 1) >> 12).bitcast::<S::f64s>();
    (unscaled * power_of_two(-(DIGIT_BITS as i32))).bitcast()
}

#[cfg(test)]
mod tests {
    use super::used_up_lanes;

    #[test]
    fn used_up_lanes_match_a_walk_along_them() {
        for (short, carried) in (0..256).flat_map(|short| [(short, 0), (short, 1)]) {
            let walked = (0..8).fold(carried, |used, lane| used | (short & !used & 1 << lane) << 1);
            assert_eq!(used_up_lanes(short, carried), walked, "{short:08b}, {carried}");
        }
    }
}
