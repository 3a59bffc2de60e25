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
        fill(self, &Words, out);
    }

    fn fill_pairs(&mut self, out: &mut [u64]) {
        fill(self, &Pairs::<A, N>(PhantomData), out);
    }

    fn fill_uniform(&mut self, out: &mut [f64]) {
        fill(self, &Floats::<A, N>(PhantomData), out);
    }

    fn fill_uniform_f32(&mut self, out: &mut [f32]) {
        let (twos, odd) = out.as_chunks_mut();
        fill(self, &Singles::<A, N>(PhantomData), twos);
        odd.fill_with(|| below_one(A::FORMAT.float(self.next_word())));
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

#[inline(never)]
fn fill_scalar<A: Algorithm<N>, K: Sink, const N: usize>(
    generator: &mut Generator<A, N>,
    sink: &K,
    out: &mut [K::Item],
) {
    // A local copy can stay in registers.
    let mut local = generator.clone();
    for item in out {
        *item = sink.item(
            #[inline(always)]
            || local.next_word(),
        );
    }
    *generator = local;
}

struct Words;

impl Sink for Words {
    type Item = u64;

    #[inline(always)]
    fn item(&self, mut next: impl FnMut() -> u64) -> u64 {
        next()
    }

    #[inline(always)]
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [u64], at: usize) {
        words.store_slice(&mut run[at..][..S::u64s::LEN]);
    }
}

struct Pairs<A, const N: usize>(PhantomData<A>);

impl<A: Algorithm<N>, const N: usize> Sink for Pairs<A, N> {
    const STEPS: usize = 2;
    type Item = u64;

    #[inline(always)]
    fn item(&self, mut next: impl FnMut() -> u64) -> u64 {
        A::FORMAT.pair(next(), next())
    }

    #[inline(always)]
    fn join<S: Simd>(&self, first: S::u64s, second: S::u64s) -> S::u64s {
        first << (64 - A::FORMAT.bits) & (u64::MAX << 32) | second >> (A::FORMAT.bits - 32)
    }

    #[inline(always)]
    fn store<S: Simd>(&self, pairs: S::u64s, run: &mut [u64], at: usize) {
        Words.store::<S>(pairs, run, at);
    }
}

struct Floats<A, const N: usize>(PhantomData<A>);

impl<A: Algorithm<N>, const N: usize> Sink for Floats<A, N> {
    type Item = f64;

    #[inline(always)]
    fn item(&self, mut next: impl FnMut() -> u64) -> f64 {
        A::FORMAT.float(next())
    }

    #[inline(always)]
    fn store<S: Simd>(&self, words: S::u64s, run: &mut [f64], at: usize) {
        let (shift, scale) = A::FORMAT.shift_and_scale();
        let floats = S::f64s::float_from(words >> shift) * scale;
        floats.store_slice(&mut run[at..][..S::u64s::LEN]);
    }
}

/// Two to a lane, which halves the transposing.
struct Singles<A, const N: usize>(PhantomData<A>);

impl<A: Algorithm<N>, const N: usize> Sink for Singles<A, N> {
    const STEPS: usize = 2;
    type Item = [f32; 2];

    #[inline(always)]
    fn item(&self, mut next: impl FnMut() -> u64) -> [f32; 2] {
        [next(), next()].map(|word| below_one(A::FORMAT.float(word)))
    }

    #[inline(always)]
    fn join<S: Simd>(&self, first: S::u64s, second: S::u64s) -> S::u64s {
        let (shift, scale) = A::FORMAT.shift_and_scale();
        let (low, high) =
            S::f64s::float_from(first >> shift).interleave(S::f64s::float_from(second >> shift));
        // Scaling by a power of two is exact, and is half the work after narrowing.
        (low.narrow(high) * scale as f32).min(LARGEST_F32_BELOW_ONE).bitcast()
    }

    #[inline(always)]
    fn store<S: Simd>(&self, twos: S::u64s, run: &mut [[f32; 2]], at: usize) {
        twos.bitcast::<S::f32s>().store_slice(run[at..][..S::u64s::LEN].as_flattened_mut());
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
    fn item(&self, mut next: impl FnMut() -> u64) -> Self::Item {
        bytes::from_word(A::FORMAT.bits_below_bytes(), next())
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
