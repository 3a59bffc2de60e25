use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

pub(crate) const MASK58: u64 = (1 << 58) - 1;

/// A `u64`, or a vector of them. A generator is written once, against this.
pub trait Word:
    Copy
    + BitXor<Output = Self>
    + BitOr<Output = Self>
    + BitAnd<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    /// `value` in every lane.
    fn constant(self, value: u64) -> Self;
    /// Wrapping addition.
    fn plus(self, other: Self) -> Self;
    /// Wrapping multiplication.
    fn times(self, factor: u64) -> Self;

    /// The low 58 bits: the words that fit the BEAM's small integers.
    #[inline(always)]
    fn low58(self) -> Self {
        self & self.constant(MASK58)
    }

    /// Rotates a 58-bit word left, leaving junk above bit 57 for a later mask.
    #[inline(always)]
    fn rotate58(self, by: u32) -> Self {
        (self << by) | (self >> (58 - by))
    }

    /// Blackman and Vigna's `**` scrambler, (5, 7, 9), on a 58-bit word: times
    /// 5, rotated left by 7, times 9.
    #[inline(always)]
    fn star_star58(self) -> Self {
        star_star_by_products(self)
    }
}

/// Done at the top of 64 bits it needs no masks, and only the 7 bits that wrap
/// round need the first product.
#[inline(always)]
pub(crate) fn star_star_by_products<W: Word>(word: W) -> W {
    let wrapped = word.times(5 << 6) >> 57;
    word.times(45 << 13).plus(wrapped.times(9 << 6)) >> 6
}

impl Word for u64 {
    #[inline(always)]
    fn constant(self, value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn times(self, factor: u64) -> Self {
        self.wrapping_mul(factor)
    }
}
