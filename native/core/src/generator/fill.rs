//! The draws that take a fixed number of words a value: raw words, pairs, floats and bytes.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::lanes::{FillBlocks, Sink, break_even};
use super::{Algorithm, Generator};
use crate::bytes::{self, BYTES_A_WORD};
use crate::simd::Path;
use crate::source::{LARGEST_F32_BELOW_ONE, below_one};
use crate::{Source, Stream};

const CACHE_LINE: usize = 64;

impl<A: Algorithm<N>, const N: usize> Stream for Generator<A, N> {
    fn path(&self) -> Path {
        self.path.unwrap_or_else(Path::active)
    }

    fn fill_words(&mut self, out: &mut [u64]) {
        fill(self, &Words::<false>, out);
    }

    fn fill_pairs(&mut self, out: &mut [u64]) {
        fill(self, &Words::<true>, out);
    }

    fn fill_uniform(&mut self, out: &mut [f64]) {
        fill(self, &Floats::<A, N>(PhantomData), out);
    }

    fn fill_uniform_f32(&mut self, out: &mut [f32]) {
        fill(self, &Singles::<A, N>(PhantomData), out);
    }

    fn fill_byte_groups(&mut self, out: &mut [[u8; BYTES_A_WORD]]) {
        fill(self, &BigEndian::<A, N>(PhantomData), out);
    }
}

#[inline(always)]
fn fill<A: Algorithm<N>, K: Sink, const N: usize>(
    generator: &mut Generator<A, N>,
    sink: &K,
    mut out: &mut [K::Item],
) {
    if out.len() * K::STEPS >= break_even(N) {
        // A store that straddles two cache lines costs double.
        let to_line = out.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<u64>();
        let (head, body) = out.split_at_mut(to_line);
        fill_scalar(generator, sink, head);
        let done = generator.path().run(FillBlocks { generator, sink, out: body });
        out = &mut body[done.unwrap_or(0)..];
    }
    fill_scalar(generator, sink, out);
}

#[inline(always)]
fn fill_scalar<A: Algorithm<N>, K: Sink, const N: usize>(
    generator: &mut Generator<A, N>,
    sink: &K,
    out: &mut [K::Item],
) {
    // A local copy can stay in registers.
    let mut local = generator.clone();
    for item in out {
        let word = local.next_word();
        *item =
            sink.item(if K::STEPS == 2 { A::FORMAT.pair(word, local.next_word()) } else { word });
    }
    *generator = local;
}

struct Words<const PAIRED: bool>;

impl<const PAIRED: bool> Sink for Words<PAIRED> {
    const STEPS: usize = 1 + PAIRED as usize;
    type Item = u64;

    #[inline(always)]
    fn item(&self, word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [u64], at: usize) {
        words.store_slice(&mut run[at..][..S::u64s::LEN]);
    }
}

struct Floats<A, const N: usize>(PhantomData<A>);

impl<A: Algorithm<N>, const N: usize> Sink for Floats<A, N> {
    type Item = f64;

    #[inline(always)]
    fn item(&self, word: u64) -> f64 {
        A::FORMAT.float(word)
    }

    #[inline(always)]
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [f64], at: usize) {
        let (shift, scale) = A::FORMAT.shift_and_scale();
        let floats = S::f64s::float_from(words >> shift) * scale;
        floats.store_slice(&mut run[at..][..S::u64s::LEN]);
    }
}

struct Singles<A, const N: usize>(PhantomData<A>);

impl<A: Algorithm<N>, const N: usize> Sink for Singles<A, N> {
    type Item = f32;

    #[inline(always)]
    fn item(&self, word: u64) -> f32 {
        below_one(A::FORMAT.float(word))
    }

    #[inline(always)]
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [f32], at: usize) {
        let (shift, scale) = A::FORMAT.shift_and_scale();
        let unscaled = S::f64s::float_from(words >> shift);
        // Scaling by a power of two is exact, and is half the work after narrowing.
        let singles = (unscaled.narrow(unscaled) * scale as f32).min(LARGEST_F32_BELOW_ONE);
        run[at..][..S::u64s::LEN].copy_from_slice(&singles.as_slice()[..S::u64s::LEN]);
    }
}

struct BigEndian<A, const N: usize>(PhantomData<A>);

/// For each output byte, the byte of the little-endian words that it comes from.
const SEVEN_OF_EIGHT_REVERSED: [u8; 64] = {
    let mut indices = [0; 64];
    let mut i = 0;
    while i < 8 * BYTES_A_WORD {
        indices[i] = (i / BYTES_A_WORD * 8 + 6 - i % BYTES_A_WORD) as u8;
        i += 1;
    }
    indices
};

impl<A: Algorithm<N>, const N: usize> Sink for BigEndian<A, N> {
    type Item = [u8; BYTES_A_WORD];

    #[inline(always)]
    fn item(&self, word: u64) -> Self::Item {
        bytes::from_word(A::FORMAT.bits_below_bytes(), word)
    }

    #[inline(always)]
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [Self::Item], at: usize) {
        let indices = S::u8s::from_slice(words.token(), &SEVEN_OF_EIGHT_REVERSED[..S::u8s::LEN]);
        let packed = (words >> A::FORMAT.bits_below_bytes()).to_bytes().swizzle_dyn(indices);
        let rest = run[at..].as_flattened_mut();
        if let Some(whole_vector) = rest.get_mut(..S::u8s::LEN) {
            packed.store_slice(whole_vector);
        } else {
            let used = S::u64s::LEN * BYTES_A_WORD;
            rest[..used].copy_from_slice(&packed.as_slice()[..used]);
        }
    }
}
