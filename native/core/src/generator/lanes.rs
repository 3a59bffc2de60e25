//! Runs a generator in several lanes at once.
//!
//! A block of the stream is cut into equal runs, one a lane. A polynomial jump
//! starts each lane at its run, and transposing square tiles of outputs puts
//! them back in stream order.

use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

use fearless_simd::prelude::*;

use super::lane_starts::{LENGTH_UNIT, MAX_LANE_LENGTH, MAX_LANES};
use super::{Algorithm, Generator, apply_polynomial, modulus, step_at};
use crate::simd::Kernel;
use crate::word::{self, Word};

/// What becomes of the words.
pub(super) trait Sink {
    /// 2 where an item is made from a pair of words.
    const STEPS: usize = 1;
    type Item;
    /// `next` gives the item's words.
    fn item(&self, next: impl FnMut() -> u64) -> Self::Item;
    /// For a pair of words: the 64 bits that `store` is to get.
    #[inline(always)]
    fn join<S: Simd>(&self, first: S::u64s, _second: S::u64s) -> S::u64s {
        first
    }
    /// Writes a vector of consecutive words at `run[at..]`. It may scribble on
    /// later items of `run`, which are still to be written.
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [Self::Item], at: usize);
}

#[derive(Clone, Copy)]
struct Lanes<S: Simd>(S::u64s);

macro_rules! forward_operators {
    ($($operator:ident $method:ident $right:ty, $inner:expr;)*) => {$(
        impl<S: Simd> $operator<$right> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, right: $right) -> Self {
                Self(self.0.$method($inner(right)))
            }
        }
    )*};
}

forward_operators! {
    BitAnd bitand Self, |lanes: Self| lanes.0;
    BitOr bitor Self, |lanes: Self| lanes.0;
    BitXor bitxor Self, |lanes: Self| lanes.0;
    Shl shl u32, u32::from;
    Shr shr u32, u32::from;
}

impl<S: Simd> Word for Lanes<S> {
    #[inline(always)]
    fn constant(self, value: u64) -> Self {
        Self(S::u64s::splat(self.0.token(), value))
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline(always)]
    fn times(self, factor: u64) -> Self {
        Self(self.0 * factor)
    }

    /// Only AVX-512 multiplies 64-bit lanes; elsewhere shifts are quicker.
    #[inline(always)]
    fn star_star58(self) -> Self {
        if S::u64s::LEN == MAX_LANES {
            return word::star_star_by_products(self);
        }
        // With a shift that it can see, the compiler puts a multiplication back.
        let times_5 = self.plus(self << 2).low58();
        let rotated = times_5 << std::hint::black_box(7) | times_5 >> 51;
        rotated.plus(rotated << 3).low58()
    }
}

/// The fewest words for which lanes repay the jump that starts them. The jump
/// grows with the square of the state.
pub(super) const fn break_even(state_words: usize) -> usize {
    if state_words > 2 { 8192 } else { 192 }
}

/// Fills a prefix of `out`, and returns its length.
pub(super) struct FillBlocks<'a, A, K: Sink, const N: usize> {
    pub generator: &'a mut Generator<A, N>,
    pub sink: &'a K,
    pub out: &'a mut [K::Item],
}

impl<A: Algorithm<N>, K: Sink, const N: usize> Kernel for FillBlocks<'_, A, K, N> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> usize {
        // A long state's polynomials are slow to compute, so it gets few lengths.
        // A short one stays under a power of two, at which all lanes would share a cache set.
        let (unit, longest) =
            if N > 2 { (128, MAX_LANE_LENGTH) } else { (LENGTH_UNIT, MAX_LANE_LENGTH - 16) };
        let mut done = 0;
        while (self.out.len() - done) * K::STEPS >= break_even(N) {
            let length =
                ((self.out.len() - done) / S::u64s::LEN / unit * unit).min(longest / K::STEPS);
            let block = &mut self.out[done..][..length * S::u64s::LEN];
            let end = fill_block::<S, A, K, N>(simd, self.generator.words(), self.sink, block);
            self.generator.move_to(end, block.len() * K::STEPS);
            done += block.len();
        }
        done
    }
}

/// Returns the state after the block: that of the last lane.
#[inline(always)]
fn fill_block<S: Simd, A: Algorithm<N>, K: Sink, const N: usize>(
    simd: S,
    words: [u64; N],
    sink: &K,
    block: &mut [K::Item],
) -> [u64; N] {
    let lanes = S::u64s::LEN;
    let length = block.len() / lanes;
    let zero = Lanes::<S>(S::u64s::splat(simd, 0));
    let (mut ring, mut starts) = ([zero; N], [zero; N]);
    let polynomials = A::lane_starts().polynomials(&modulus::<A, N>(), length * K::STEPS);
    for i in 0..N {
        ring[i] = zero.constant(words[i]);
        starts[i] = Lanes(S::u64s::from_slice(simd, &polynomials[i][..lanes]));
    }
    ring = apply_polynomial::<A, _, N>(ring, &starts);

    for tile_index in 0..length / lanes {
        let at = tile_index * lanes;
        // Written out, because the compiler does not unroll the longer sinks' loops.
        macro_rules! rows {
            ($($row:literal)*) => {
                [$(if $row < lanes { next_row::<S, A, K, N>(&mut ring, sink, at + $row) } else { zero.0 }),*]
            };
        }
        let tile = rows!(0 1 2 3 4 5 6 7);
        for (lane, &words) in transpose::<S>(tile)[..lanes].iter().enumerate() {
            sink.store::<S>(words, &mut block[lane * length..][..length], at);
        }
    }

    let mut end = [0; N];
    for i in 0..N {
        end[i] = ring[i].0[lanes - 1];
    }
    end
}

/// Each lane's item at that index.
#[inline(always)]
fn next_row<S: Simd, A: Algorithm<N>, K: Sink, const N: usize>(
    ring: &mut [Lanes<S>; N],
    sink: &K,
    index: usize,
) -> S::u64s {
    let first = step_at::<A, _, N>(ring, index * K::STEPS).0;
    if K::STEPS == 1 {
        first
    } else {
        sink.join::<S>(first, step_at::<A, _, N>(ring, index * 2 + 1).0)
    }
}

#[inline(always)]
fn transpose<S: Simd>(mut rows: [S::u64s; MAX_LANES]) -> [S::u64s; MAX_LANES] {
    let half = S::u64s::LEN / 2;
    for _ in 0..S::u64s::LEN.ilog2() {
        let before = rows;
        for i in 0..half {
            (rows[2 * i], rows[2 * i + 1]) = before[i].interleave(before[i + half]);
        }
    }
    rows
}
