//! What samplers know of a generator.

use crate::sampler::{self, BYTES_A_WORD, bytes};
use crate::vector::Path;

/// The shape of a generator's output words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// Bits in a word: 58 or 64.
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
}

/// Raw words, one at a time.
pub trait Source {
    /// The shape of the words.
    fn format(&self) -> Format;
    /// Takes one step.
    fn next_word(&mut self) -> u64;
    /// Whether the state is all zeros, so that every word will be zero.
    fn is_zero(&self) -> bool;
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
        out.fill_with(|| self.next_word());
    }

    /// [`sampler::uniform`] for each element.
    fn fill_uniform(&mut self, out: &mut [f64]) {
        out.fill_with(|| sampler::uniform(self));
    }

    /// The bytes of `rand:bytes_s/2` that come before those of its last word.
    fn fill_byte_groups(&mut self, out: &mut [[u8; BYTES_A_WORD]]) {
        let dropped = bytes::dropped_bits(self.format());
        out.fill_with(|| bytes::from_word(dropped, self.next_word()));
    }

    /// `rand:bytes_s/2`. Even an empty slice takes a step, as it does there.
    fn fill_rand_bytes(&mut self, out: &mut [u8]) {
        let (groups, last) = bytes::split_last_word(out);
        self.fill_byte_groups(groups);
        bytes::write_last_word(self.next_word(), last);
    }
}
