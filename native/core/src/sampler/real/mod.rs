//! Floats in (0, 1) with a full random mantissa at every magnitude.
//!
//! Words are read as the base-2^56 digits of a fraction, which is cut off 53
//! bits after its leading one.

pub(crate) mod lanes;

use crate::maths::power_of_two;
use crate::{Error, Format, Source};

const DIGIT_BITS: u32 = 56;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
/// A leading one after this many zeros would make a subnormal float.
const MAX_LEADING_ZEROS: u32 = 1022;
const MAX_LEADING_DIGITS: u32 = MAX_LEADING_ZEROS.div_ceil(DIGIT_BITS);

/// The deprecated generators give their low bits, the others their high ones.
#[inline(always)]
const fn digit_shift(format: Format) -> u32 {
    if format.deprecated { 0 } else { format.bits.saturating_sub(DIGIT_BITS) }
}

/// `rand` does not mask a draw's second word. On the deprecated generators its
/// top bits therefore spill into the first digit, and that is part of the stream.
#[inline(always)]
fn next_digit<S: Source + ?Sized>(source: &mut S, position: u32) -> u64 {
    let (word, format) = (source.next_word(), source.format());
    let lacking = if format.deprecated { 0 } else { DIGIT_BITS.saturating_sub(format.bits) };
    let digit = word << lacking >> digit_shift(format);
    if position == 1 { digit } else { digit & DIGIT_MASK }
}

/// `rand:uniform_real_s/1`. On an all-zero state, where that never returns,
/// this is [`Error::ZeroSeed`].
#[inline(always)]
pub fn uniform_real<S: Source + ?Sized>(source: &mut S) -> Result<f64, Error> {
    loop {
        for position in 0..MAX_LEADING_DIGITS {
            let digit = next_digit(source, position);
            let zeros = digit.leading_zeros().saturating_sub(64 - DIGIT_BITS);
            if digit == 0 || position * DIGIT_BITS + zeros >= MAX_LEADING_ZEROS {
                continue;
            }
            let mantissa = if zeros <= 3 {
                digit >> (3 - zeros)
            } else {
                let missing = zeros - 3;
                digit << missing | next_digit(source, position + 1) >> (DIGIT_BITS - missing)
            };
            let half_to_one = mantissa as f64 * power_of_two(-53);
            return Ok(half_to_one * power_of_two(-((position * DIGIT_BITS + zeros) as i32)));
        }
        if source.is_zero() {
            return Err(Error::ZeroSeed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Scripted(std::vec::IntoIter<u64>);

    impl Source for Scripted {
        fn format(&self) -> Format {
            Format::modern(58, 0)
        }

        fn next_word(&mut self) -> u64 {
            self.0.next().unwrap()
        }

        fn is_zero(&self) -> bool {
            false
        }
    }

    /// No built-in generator can give this many zeros. The values are those of
    /// OTP's `rand` with a plug-in that gives the same words.
    #[test]
    fn the_longest_runs_of_zeros() {
        for (zeros, word, expected, unused) in [
            (17, 4, 6.075935016296997e-304, 0),
            (18, 1 << 57, 1.8227805048890994e-304, 1),
            (18, 1 << 44, 2.2250738585075383e-308, 0),
            (18, 1 << 43, 0.6666666666666666, 0),
        ] {
            let words = [vec![0; zeros], vec![word, 0x2aa_aaaa_aaaa_aaaa]].concat();
            let mut source = Scripted(words.into_iter());
            assert_eq!((uniform_real(&mut source), source.0.len()), (Ok(expected), unused));
        }
    }

    #[test]
    fn a_word_shorter_than_a_digit_is_its_top() {
        struct Short;

        impl Source for Short {
            fn format(&self) -> Format {
                Format::modern(53, 0)
            }

            fn next_word(&mut self) -> u64 {
                3 << 51
            }

            fn is_zero(&self) -> bool {
                false
            }
        }

        assert_eq!(uniform_real(&mut Short), Ok(0.75));
    }
}
