use crate::{Format, Source};

/// The fewest pairs of bits that a fresh word holds.
pub(super) const PAIRS_A_WORD: usize = 28;

/// Hands out a word's bits as `rand:shuffle/1` does: lowest first, at most 58
/// of a word, and dropping the last few when they are not enough.
#[derive(Clone, Copy)]
pub(super) struct BitPool {
    bits: u64,
    left: u32,
}

impl BitPool {
    pub const EMPTY: Self = Self { bits: 0, left: 0 };

    #[inline(always)]
    fn ensure(&mut self, source: &mut dyn Source, count: u32) {
        if self.left < count {
            *self = Self::fresh(source);
        }
    }

    #[inline(never)]
    fn fresh(source: &mut dyn Source) -> Self {
        let Format { bits, weak_low_bits, .. } = source.format();
        Self { bits: source.next_word() >> weak_low_bits, left: (bits - weak_low_bits).min(58) }
    }

    #[inline(always)]
    pub fn take(&mut self, source: &mut dyn Source, count: u32) -> u64 {
        self.ensure(source, count);
        let taken = self.bits & ((1 << count) - 1);
        self.bits >>= count;
        self.left -= count;
        taken
    }

    /// Up to `wanted` pairs from one word, and how many they are.
    #[inline(always)]
    pub fn take_pairs(&mut self, source: &mut dyn Source, wanted: usize) -> (u64, usize) {
        self.ensure(source, 2);
        let count = wanted.min(self.left as usize / 2);
        (self.take(source, 2 * count as u32), count)
    }
}
