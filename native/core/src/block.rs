//! Feeds samplers that use a varying number of words.
//!
//! A value takes at least one word. So the part of the result that is still
//! empty can be filled with raw words, all of which will be used, and be turned
//! into values in place. That needs no scratch space, and the generator never
//! runs past the last word used.

use bytemuck::Pod;

use crate::simd::Path;
use crate::{Error, Format, Source, Stream};

/// 256 KiB: long enough to repay starting the lanes, short enough for L2.
pub(crate) const BLOCK_WORDS: usize = 32 * 1024;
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

/// A few values do not repay entering a kernel.
#[inline(always)]
pub(crate) fn path_for(stream: &dyn Stream, values: usize) -> Path {
    if values < 16 { Path::Portable } else { stream.path() }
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
        let path = path_for(stream, length);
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
