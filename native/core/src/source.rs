//! What samplers know of a generator.

use crate::bytes::{self, BYTES_A_WORD};
use crate::maths::power_of_two;
use crate::simd::Path;

/// The shape of a generator's output words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// Bits in a word: 58 or 64 for `rand`'s generators, and at least 53.
    pub bits: u32,
    /// Low bits that are dropped wherever words are joined.
    pub weak_low_bits: u32,
    /// Whether `rand` uses its old, slightly skewed conversions for it.
    pub deprecated: bool,
}

impl Format {
    pub(crate) const fn modern(bits: u32, weak_low_bits: u32) -> Self {
        Self { bits, weak_low_bits, deprecated: false }
    }

    /// `rand` takes every deprecated generator to have two weak bits.
    pub(crate) const fn deprecated(bits: u32) -> Self {
        Self { bits, weak_low_bits: 2, deprecated: true }
    }

    /// The largest word.
    #[inline(always)]
    pub const fn max_word(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The top half of a word, at the low end: 32 bits, none of them weak.
    #[inline(always)]
    pub(crate) const fn top32(self, word: u64) -> u64 {
        word >> (self.bits - 32)
    }

    /// 64 good bits: the top 32 of each word, the first word highest.
    #[inline(always)]
    pub(crate) const fn pair(self, first: u64, second: u64) -> u64 {
        self.top32(first) << 32 | self.top32(second)
    }

    /// A word becomes a float as `(word >> shift) * scale`. The deprecated
    /// generators round the whole word, so they can give 1.0.
    #[inline(always)]
    pub(crate) const fn shift_and_scale(self) -> (u32, f64) {
        let kept = if self.deprecated { self.bits } else { 53 };
        (self.bits - kept, power_of_two(-(kept as i32)))
    }

    #[inline(always)]
    pub(crate) const fn float(self, word: u64) -> f64 {
        let (shift, scale) = self.shift_and_scale();
        (word >> shift) as f64 * scale
    }

    /// The low bits that a whole word loses as bytes. `rand` treats all deprecated
    /// generators as having 58 bits.
    #[inline(always)]
    pub(crate) const fn bits_below_bytes(self) -> u32 {
        if self.deprecated { 2 } else { self.bits - 56 }
    }
}

pub(crate) const LARGEST_F32_BELOW_ONE: f32 = 1f32.next_down();

#[inline(always)]
pub(crate) fn below_one(uniform: f64) -> f32 {
    (uniform as f32).min(LARGEST_F32_BELOW_ONE)
}

/// Raw words, one at a time.
pub trait Source {
    /// The shape of the words.
    fn format(&self) -> Format;
    /// Takes one step.
    fn next_word(&mut self) -> u64;
    /// Whether the state is all zeros, so that every word will be zero.
    fn is_zero(&self) -> bool;
    /// Says that at least `words` more are about to be taken. A source that is
    /// fed from outside can then ask for them all at once.
    #[inline(always)]
    fn expect(&mut self, words: usize) {
        let _ = words;
    }
}

/// Raw words in bulk. Every method gives the values, and leaves the state,
/// that single draws would.
pub trait Stream: Source {
    /// The instruction set that bulk draws use.
    fn path(&self) -> Path {
        Path::Portable
    }

    /// [`Source::next_word`] for each element.
    fn fill_words(&mut self, out: &mut [u64]) {
        self.expect(out.len());
        out.fill_with(|| self.next_word());
    }

    /// [`crate::sampler::bits64`], in one call where the stream is a trait object.
    fn next_pair(&mut self) -> u64 {
        self.expect(2);
        self.format().pair(self.next_word(), self.next_word())
    }

    /// [`crate::sampler::bits64`] for each element.
    fn fill_pairs(&mut self, out: &mut [u64]) {
        self.expect(2 * out.len());
        let format = self.format();
        out.fill_with(|| format.pair(self.next_word(), self.next_word()));
    }

    /// [`crate::sampler::uniform`] for each element.
    fn fill_uniform(&mut self, out: &mut [f64]) {
        let format = self.format();
        out.fill_with(|| format.float(self.next_word()));
    }

    /// The nearest `f32` below 1 to [`crate::sampler::uniform`], for each element.
    fn fill_uniform_f32(&mut self, out: &mut [f32]) {
        let format = self.format();
        out.fill_with(|| below_one(format.float(self.next_word())));
    }

    /// The bytes of `rand:bytes_s/2` that come before those of its last word.
    fn fill_byte_groups(&mut self, out: &mut [[u8; BYTES_A_WORD]]) {
        let dropped = self.format().bits_below_bytes();
        out.fill_with(|| bytes::from_word(dropped, self.next_word()));
    }

    /// `rand:bytes_s/2`. Even an empty slice takes a step, as it does there.
    fn fill_rand_bytes(&mut self, out: &mut [u8]) {
        let (groups, last) = bytes::split_last_word(out);
        self.fill_byte_groups(groups);
        bytes::write_last_word(self.next_word(), last);
    }
}
