//! What defines a generator, and the stepping that scalar and vector code share.

use super::lane_starts::LaneStarts;
use crate::polynomial::Modulus;
use crate::{Format, Word};

/// The result of one step.
pub struct Step<W> {
    /// The raw output word.
    pub output: W,
    /// The new first word of the state.
    pub front: W,
    /// The new last word of the state.
    pub back: W,
}

/// The linear part of a generator, which `jump`, `advance` and lanes rest on.
/// Polynomials hold 64 coefficients a word, lowest first.
pub struct Recurrence<const N: usize> {
    /// The characteristic polynomial, without its leading term.
    pub characteristic: [u64; N],
    /// The polynomial of `rand:jump/1`, if the generator has one.
    pub jump: Option<[u64; N]>,
}

/// A generator whose state is a queue of `N` words. A step takes the first two
/// and puts one word back at each end. With `N` = 1 the two are the same word.
pub trait Algorithm<const N: usize>: 'static {
    /// The shape of the output, and of the state's words.
    const FORMAT: Format;
    /// The polynomials of the state's recurrence.
    const RECURRENCE: Recurrence<N>;

    /// One step. `front` and `back` must be linear over GF(2).
    fn step<W: Word>(first: W, second: W) -> Step<W>;
    /// The state for a 3-tuple seed, given each integer modulo 2^64.
    fn words_from_triple(triple: [u64; 3]) -> [u64; N];
    /// Where this recurrence's lane polynomials are cached.
    fn lane_starts() -> &'static LaneStarts;
}

#[inline(always)]
pub(crate) const fn modulus<A: Algorithm<N>, const N: usize>() -> Modulus<N> {
    Modulus { lower_terms: A::RECURRENCE.characteristic, degree: N * A::FORMAT.bits as usize }
}

/// Steps a queue that lies in `ring` from index `at`. Afterwards it lies from
/// `at + 1`, so `N` steps bring it back in order without moving a word.
#[inline(always)]
pub(crate) fn step_at<A: Algorithm<N>, W: Word, const N: usize>(ring: &mut [W; N], at: usize) -> W {
    let (first, second) = (at % N, (at % N + 1) % N);
    let step = A::step(ring[first], ring[second]);
    ring[first] = step.back;
    ring[second] = step.front;
    step.output
}

/// Sums the states after those numbers of steps that `polynomial` has as powers.
#[inline(always)]
pub(crate) fn apply_polynomial<A: Algorithm<N>, W: Word, const N: usize>(
    mut ring: [W; N],
    polynomial: &[W; N],
) -> [W; N] {
    let mut sum = [ring[0].constant(0); N];
    for round in 0..A::FORMAT.bits as usize {
        let mut coefficients = polynomial[round * N / 64] >> (round * N % 64) as u32;
        for at in 0..N {
            let all_or_none = (coefficients & coefficients.constant(1)).times(u64::MAX);
            coefficients = coefficients >> 1;
            for (i, total) in sum.iter_mut().enumerate() {
                *total = *total ^ (ring[(at + i) % N] & all_or_none);
            }
            step_at::<A, W, N>(&mut ring, at);
        }
    }
    sum
}
