//! Positions from 0, drawn a block at a time. They are those that single draws would give.

use std::num::NonZeroU64;

use crate::maths::TWO_TO_52;
use crate::{Error, Format, Source, Stream, sampler, try_vec};

/// Enough to repay starting the lanes of any generator, and little enough for L2.
pub(super) const BLOCK: usize = 15 * 1024;
/// Fewer than this are drawn one by one, and need no allocation.
const FEW: usize = 24;
/// Up to this size, floats hold every step of [`remainder`] exactly.
const LARGEST_IN_LANES: u64 = 1 << 37;
const LOW_BITS: u32 = 14;

/// Is given each block of positions, after the number that came before it.
pub type Take<'t> = &'t mut dyn FnMut(usize, &[u64]) -> Result<(), Error>;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Each is among all the positions.
    Choice,
    /// The nth is among those from n on.
    Swap,
}

/// `count` times `rand:uniform(size) - 1`.
pub fn choices(
    stream: &mut dyn Stream,
    size: NonZeroU64,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    in_blocks(stream, Kind::Choice, size.get(), count, keep_going, take)
}

/// The places that the first `count` of `size` items swap with, in Fisher and Yates's shuffle.
pub(super) fn swaps(
    stream: &mut dyn Stream,
    size: u64,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    if count as u64 > size {
        return Err(Error::SampleTooLarge);
    }
    in_blocks(stream, Kind::Swap, size, count, keep_going, take)
}

fn in_blocks(
    stream: &mut dyn Stream,
    kind: Kind,
    size: u64,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    if count < FEW {
        let block = &mut [0; FEW][..count];
        one_by_one(stream, kind, size, 0, block);
        return take(0, block);
    }
    let mut block = try_vec(count.min(BLOCK))?;
    block.resize(count.min(BLOCK), 0);
    for done in (0..count).step_by(BLOCK) {
        if done > 0 && !keep_going() {
            return Err(Error::Interrupted);
        }
        block.truncate(count - done);
        stream.expect(count - done);
        if size <= LARGEST_IN_LANES {
            in_lanes(stream, kind, size, done as u64, &mut block)?;
        } else {
            one_by_one(stream, kind, size, done as u64, &mut block);
        }
        take(done, &block)?;
    }
    Ok(())
}

fn one_by_one(source: &mut dyn Source, kind: Kind, size: u64, done: u64, out: &mut [u64]) {
    let length = out.len();
    for (index, position) in out.iter_mut().enumerate() {
        source.expect(length - index);
        let nth = done + index as u64;
        *position = match NonZeroU64::new(size).filter(|_| kind == Kind::Choice) {
            // A deprecated generator can round a huge range up to just beyond its end.
            Some(n) => (sampler::uniform_n(source, n).min(size.into()) - 1) as u64,
            None => nth + sampler::up_to(source, size - 1 - nth),
        };
    }
}

fn in_lanes(
    stream: &mut dyn Stream,
    kind: Kind,
    size: u64,
    done: u64,
    out: &mut [u64],
) -> Result<(), Error> {
    stream.fill_words(out);
    let surely_accepted = (stream.format().max_word() - size) >> 1;
    let shift = stream.format().bits - 52;
    let is_converted = stream.path().vectorize_sparingly(
        #[inline(always)]
        || {
            let signs = out.iter().map(|word| surely_accepted.wrapping_sub(word >> 1));
            if signs.fold(0, |all, sign| all | sign) >> 63 == 1 {
                return false;
            }
            let least_span = if kind == Kind::Swap { size - done - out.len() as u64 } else { size };
            if least_span >> (shift + 3) > 0 && size < 1 << 31 {
                reduce_all(kind, size, done, out, |word, span, inverse| {
                    short_remainder(word, shift, span, inverse)
                });
            } else {
                reduce_all(kind, size, done, out, |word, span, inverse| {
                    remainder(word, float(span), inverse)
                });
            }
            true
        },
    );
    if !is_converted {
        let mut words = try_vec(out.len())?;
        words.extend(&*out);
        one_by_one(&mut Replay { words: &words, then: stream }, kind, size, done, out);
    }
    Ok(())
}

/// `modulo` takes a word, a span and the span's inverse.
#[inline(always)]
fn reduce_all(
    kind: Kind,
    size: u64,
    done: u64,
    words: &mut [u64],
    modulo: impl Fn(u64, u64, f64) -> u64,
) {
    if kind == Kind::Choice {
        let inverse = 1.0 / float(size);
        return words.iter_mut().for_each(|word| *word = modulo(*word, size, inverse));
    }
    for (word, nth) in words.iter_mut().zip(done..) {
        *word = nth + modulo(*word, size - nth, 1.0 / float(size - nth));
    }
}

/// `word % span` in one step, for a word of `52 + shift` bits and a span from
/// `2^(shift + 3)` to below 2^31. The quotient's estimate is right, or one too large.
#[inline(always)]
fn short_remainder(word: u64, shift: u32, span: u64, inverse: f64) -> u64 {
    const LOW: u64 = u32::MAX as u64;
    let quotient = (float(word >> shift) * (inverse * (1 << shift) as f64) + TWO_TO_52).to_bits();
    let rest = word.wrapping_sub((quotient & LOW) * (span & LOW)) & LOW;
    (rest + if rest > LOW / 2 { span } else { 0 }) & LOW
}

/// For an integer below 2^52. Unlike `as`, it has lanes on every path.
#[inline(always)]
fn float(integer: u64) -> f64 {
    f64::from_bits(integer | TWO_TO_52.to_bits()) - TWO_TO_52
}

/// `word % span` by long division: the word's top 50 bits, and then the rest.
#[inline(always)]
fn remainder(word: u64, span: f64, inverse: f64) -> u64 {
    const ROUNDER: f64 = 1.5 * TWO_TO_52;
    // Less the nearest multiple, give or take one, so it lies between -span and span.
    let reduced = |x: f64| x - ((x * inverse + ROUNDER) - ROUNDER) * span;
    let top = reduced(float(word >> LOW_BITS));
    let rest = reduced(top * f64::from(1 << LOW_BITS) + float(word % (1 << LOW_BITS)));
    (rest + if rest < 0.0 { span } else { 0.0 } + TWO_TO_52).to_bits() ^ TWO_TO_52.to_bits()
}

/// Words that were drawn ahead, and then those that follow them.
struct Replay<'a> {
    words: &'a [u64],
    then: &'a mut dyn Stream,
}

impl Source for Replay<'_> {
    fn format(&self) -> Format {
        self.then.format()
    }

    fn next_word(&mut self) -> u64 {
        self.words.split_off_first().copied().unwrap_or_else(|| self.then.next_word())
    }

    fn is_zero(&self) -> bool {
        self.then.is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::{Exs1024s, Exsplus, Exsss, SplitMix64};
    use crate::simd::Path;

    #[test]
    fn floats_give_the_remainder_exactly() {
        let mut mixer = SplitMix64::new(1);
        for round in 0..2_000_000u64 {
            let span = match round % 4 {
                0 => LARGEST_IN_LANES - round % 9,
                _ => (mixer.next_word() >> (27 + round % 37)) + 1,
            };
            let any = mixer.next_word() >> (round % 7);
            let multiple = any / span * span;
            for word in [any, multiple, multiple.wrapping_sub(1), u64::MAX - round, round] {
                assert_eq!(remainder(word, span as f64, 1.0 / span as f64), word % span);
                for shift in [1, 6, 12].into_iter().filter(|shift| span >> (shift + 3) > 0) {
                    let (word, span) = (word & u64::MAX >> (12 - shift), span.min((1 << 31) - 1));
                    assert_eq!(short_remainder(word, shift, span, 1.0 / span as f64), word % span);
                }
            }
        }
    }

    fn equals_single_draws<G: Stream + Clone + PartialEq>(start: &G) {
        for kind in [Kind::Choice, Kind::Swap] {
            for size in [FEW as u64, 1000, 40_000, LARGEST_IN_LANES, LARGEST_IN_LANES + 1] {
                let count = size.min(2 * BLOCK as u64 + 5) as usize;
                let (mut bulk, mut single) = (start.clone(), start.clone());
                let (mut drawn, mut expected) = (Vec::<u64>::new(), vec![0; count]);
                let take: Take = &mut |_, block| {
                    drawn.extend(block);
                    Ok(())
                };
                in_blocks(&mut bulk, kind, size, count, &|| true, take).unwrap();
                one_by_one(&mut single, kind, size, 0, &mut expected);
                assert!(drawn == expected && bulk == single, "size {size}");
            }
        }
    }

    #[test]
    fn blocks_equal_single_draws_also_where_a_word_is_refused() {
        let largest = (1 << 58) - 1;
        for path in Path::available() {
            equals_single_draws(&Exsss::from_integer(1).on_path(path));
            equals_single_draws(&Exs1024s::from_integer(1).on_path(path));
            // Some steps before the largest word, which exsplus gives as its state's sum.
            let mut before = Exsplus::from_words([5, largest - 5]).unwrap().on_path(path);
            before.advance(&(-9).into());
            let mut ahead = before.clone();
            assert!((0..9).any(|_| ahead.next_word() == largest));
            equals_single_draws(&before);
        }
    }
}
