//! Feeds samplers that use a varying number of words.
//!
//! A value takes at least one word. So the part of the result that is still
//! empty can be filled with raw words, all of which will be used, and be turned
//! into values in place. That needs no scratch space, and the generator never
//! runs past the last word used.

use std::marker::PhantomData;

use bytemuck::Pod;
use rand_core::{Infallible, TryRng, utils};
use rand_distr::Distribution;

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
    pub path: Path,
    past_end: &'a mut dyn Source,
}

/// The words that follow a block's. It is apart from [`Block`] so that the
/// rare call to it does not force a block's indices out of registers.
struct PastEnd<'a> {
    stream: &'a mut dyn Stream,
    words: usize,
}

impl Source for PastEnd<'_> {
    fn format(&self) -> Format {
        self.stream.format()
    }

    fn next_word(&mut self) -> u64 {
        self.words += 1;
        assert!(self.words < MAX_WORDS_A_VALUE, "a sampler is stuck");
        self.stream.next_word()
    }

    fn is_zero(&self) -> bool {
        self.stream.is_zero()
    }
}

impl Block<'_> {
    #[inline(always)]
    pub fn has_words(&self) -> bool {
        self.read < self.slots.len()
    }

    /// Works on a copy, which unlike `self` can live in registers.
    #[inline(always)]
    pub fn locally<R>(&mut self, work: impl FnOnce(&mut Block) -> R) -> R {
        let mut local = Block { slots: self.slots, past_end: self.past_end, ..*self };
        let result = work(&mut local);
        (self.read, self.written) = (local.read, local.written);
        result
    }

    #[inline(always)]
    pub fn push<T: Pod>(&mut self, value: T) {
        debug_assert!(self.written < self.read, "a value must use a word");
        self.slots[self.written] = bytemuck::cast(value);
        self.written += 1;
    }

    /// Without a branch, which for a sampler that often refuses would be guessed wrong.
    #[inline(always)]
    pub fn push_if<T: Pod>(&mut self, value: T, accepted: bool) {
        self.push(value);
        self.written -= usize::from(!accepted);
    }

    /// [`sampler::bits64`], with one bounds check.
    #[inline(always)]
    pub fn bits64(&mut self) -> u64 {
        if let Some(&[high, low]) = self.slots.get(self.read..self.read + 2) {
            self.read += 2;
            return self.format.top32(high) << 32 | self.format.top32(low);
        }
        sampler::bits64(self)
    }

    /// A value from rand_distr. Pass `|| ()` as `_site`; see [`Bits`].
    #[inline(always)]
    pub fn sample<T, Site>(&mut self, distribution: &impl Distribution<T>, _site: Site) -> T {
        distribution.sample(&mut Bits::<Site>(self, PhantomData))
    }

    /// A float in [0, 1), from 53 of 64 good bits.
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        (self.bits64() >> 11) as f64 * sampler::TWO_TO_MINUS_53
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
            None => past_end_word(self.past_end),
        }
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.past_end.is_zero()
    }
}

#[cold]
#[inline(never)]
fn past_end_word(source: &mut dyn Source) -> u64 {
    source.next_word()
}

/// A block as rand_distr sees it. With a type for each call site, the compiler
/// inlines rand_distr's samplers, which saves a third of the time of the quick ones.
struct Bits<'a, 'b, Site>(&'a mut Block<'b>, PhantomData<Site>);

impl<Site> TryRng for Bits<'_, '_, Site> {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.0.format.top32(self.0.next_word()) as u32)
    }

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0.bits64())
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
        // A few words do not repay entering a kernel.
        let path = if length < 16 { Path::Portable } else { stream.path() };
        let past_end = &mut PastEnd { stream, words: 0 };
        let mut block = Block { slots, read: 0, written: 0, format, path, past_end };
        while block.has_words() {
            convert(&mut block)?;
        }
        let written = block.written;
        rest = &mut rest[written..];
    }
    Ok(())
}

/// For the samplers that `rand` lacks, some of which would loop on such a state.
pub(crate) fn refuse_zero_state<T>(stream: &dyn Stream, out: &[T]) -> Result<(), Error> {
    if !out.is_empty() && stream.is_zero() { Err(Error::ZeroSeed) } else { Ok(()) }
}

/// Calls `draw` for each value.
#[inline(always)]
pub(crate) fn fill_each<T: Pod>(
    stream: &mut dyn Stream,
    out: &mut [T],
    draw: impl Fn(&mut Block) -> Result<T, Error>,
) -> Result<(), Error> {
    refuse_zero_state(stream, out)?;
    fill(
        stream,
        out,
        #[inline(always)]
        |block| draw(block).map(|value| block.push(value)),
    )
}
