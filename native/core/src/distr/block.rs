//! Feeds samplers that use a varying number of words.
//!
//! A value takes at least one word. So the part of the result that is still
//! empty can be filled with raw words, all of which will be used, and be turned
//! into values in place. That needs no scratch space, and the generator never
//! runs past the last word used.

use bytemuck::Pod;
use rand_core::{Infallible, TryRng, utils};

use crate::vector::Path;
use crate::{Error, Format, Source, Stream, sampler};

/// 256 KiB: long enough to repay starting the lanes, short enough for L2.
const BLOCK_WORDS: usize = 32 * 1024;
/// No sampler here comes near this on a state that is not all zeros.
const MAX_WORDS_A_VALUE: usize = 1 << 16;

/// `slots[..written]` are values, and `slots[read..]` are words still to use.
pub(crate) struct Block<'a> {
    pub slots: &'a mut [u64],
    pub read: usize,
    pub written: usize,
    pub format: Format,
    stream: &'a mut dyn Stream,
    words_past_end: usize,
}

impl Block<'_> {
    #[inline(always)]
    pub fn has_words(&self) -> bool {
        self.read < self.slots.len()
    }

    #[inline(always)]
    pub fn push<T: Pod>(&mut self, value: T) {
        debug_assert!(self.written < self.read, "a value must use a word");
        self.slots[self.written] = bytemuck::cast(value);
        self.written += 1;
    }

    /// The path for kernels, which a few words do not repay.
    pub fn path(&self) -> Path {
        if self.slots.len() < 16 { Path::Portable } else { self.stream.path() }
    }

    /// A float in [0, 1), from 53 of 64 good bits.
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        (sampler::bits64(self) >> 11) as f64 * sampler::TWO_TO_MINUS_53
    }

    #[cold]
    fn word_past_end(&mut self) -> u64 {
        self.words_past_end += 1;
        assert!(self.words_past_end < MAX_WORDS_A_VALUE, "a sampler is stuck");
        self.stream.next_word()
    }
}

impl Source for Block<'_> {
    #[inline(always)]
    fn format(&self) -> Format {
        self.format
    }

    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        match self.slots.get(self.read) {
            Some(&word) => {
                self.read += 1;
                word
            }
            None => self.word_past_end(),
        }
    }

    fn is_zero(&self) -> bool {
        self.stream.is_zero()
    }
}

impl TryRng for Block<'_> {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.format.top32(self.next_word()) as u32)
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        if let Some(&[high, low]) = self.slots.get(self.read..self.read + 2) {
            self.read += 2;
            return Ok(self.format.top32(high) << 32 | self.format.top32(low));
        }
        Ok(sampler::bits64(self))
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u32())
    }
}

/// Calls `convert`, which must use a word or more, until `out` is all values.
#[inline(always)]
pub(crate) fn fill<T: Pod>(
    stream: &mut dyn Stream,
    out: &mut [T],
    mut convert: impl FnMut(&mut Block) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut rest: &mut [u64] = bytemuck::cast_slice_mut(out);
    let format = stream.format();
    while !rest.is_empty() {
        let length = rest.len().min(BLOCK_WORDS);
        let slots = &mut rest[..length];
        stream.fill_words(slots);
        let mut block = Block { slots, read: 0, written: 0, format, stream, words_past_end: 0 };
        while block.has_words() {
            convert(&mut block)?;
        }
        let written = block.written;
        rest = &mut rest[written..];
    }
    Ok(())
}

/// For the samplers that `rand` lacks, which may loop on an all-zero state.
#[inline(always)]
pub(crate) fn fill_each<T: Pod>(
    stream: &mut dyn Stream,
    out: &mut [T],
    draw: impl Fn(&mut Block) -> Result<T, Error>,
) -> Result<(), Error> {
    if !out.is_empty() && stream.is_zero() {
        return Err(Error::ZeroSeed);
    }
    fill(stream, out, |block| draw(block).map(|value| block.push(value)))
}
