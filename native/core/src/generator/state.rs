use std::fmt;
use std::marker::PhantomData;

use super::{Algorithm, step_at};
use crate::simd::Path;
use crate::{Format, Source};

/// The state of algorithm `A`: `N` words. Use it through an alias such as
/// [`Exsss`](super::Exsss).
pub struct Generator<A, const N: usize> {
    ring: [u64; N],
    steps: u64,
    pub(super) path: Option<Path>,
    algorithm: PhantomData<fn() -> A>,
}

impl<A: Algorithm<N>, const N: usize> Generator<A, N> {
    #[inline]
    pub(super) fn new(ring: [u64; N]) -> Self {
        Self { ring, steps: 0, path: None, algorithm: PhantomData }
    }

    /// Takes an exported state, or `None` if a word is out of range. Erlang's
    /// `[A|B]` is `[A, B]`, and `{List, Reversed}` is
    /// `List ++ lists:reverse(Reversed)`.
    #[inline]
    pub fn from_words(words: [u64; N]) -> Option<Self> {
        words.iter().all(|&word| word <= A::FORMAT.max_word()).then(|| Self::new(words))
    }

    /// The state, in the order that [`Self::from_words`] takes.
    #[inline]
    pub fn words(&self) -> [u64; N] {
        std::array::from_fn(|i| self.ring[(self.start() + i) % N])
    }

    /// The words drawn since this value was made, modulo 2^64. Jumps do not count.
    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Makes bulk draws use `path`, or the best that the CPU has below it.
    #[must_use]
    pub fn on_path(self, path: Path) -> Self {
        Self { path: Some(path.or_best_below()), ..self }
    }

    /// Replaces the state with the one that drawing `steps` words led to.
    #[inline]
    pub(crate) fn move_to(&mut self, words: [u64; N], steps: usize) {
        self.steps = self.steps.wrapping_add(steps as u64);
        let start = self.start();
        for (i, word) in words.into_iter().enumerate() {
            self.ring[(start + i) % N] = word;
        }
    }

    /// A short state is kept in order, so that it can live in registers.
    #[inline(always)]
    fn start(&self) -> usize {
        if N > 2 { self.steps as usize % N } else { 0 }
    }
}

impl<A: Algorithm<N>, const N: usize> Source for Generator<A, N> {
    #[inline(always)]
    fn format(&self) -> Format {
        A::FORMAT
    }

    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        let start = self.start();
        let output = step_at::<A, u64, N>(&mut self.ring, start);
        if N == 2 {
            self.ring.swap(0, 1);
        }
        self.steps = self.steps.wrapping_add(1);
        output
    }

    fn is_zero(&self) -> bool {
        self.ring == [0; N]
    }
}

impl<A, const N: usize> Clone for Generator<A, N> {
    #[inline]
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

/// Equal generators give the same stream from here on.
impl<A: Algorithm<N>, const N: usize> PartialEq for Generator<A, N> {
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl<A: Algorithm<N>, const N: usize> Eq for Generator<A, N> {}

impl<A: Algorithm<N>, const N: usize> fmt::Debug for Generator<A, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Generator").field(&self.words()).finish()
    }
}
