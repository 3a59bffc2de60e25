//! The seed forms of `rand:seed_s/2`. It uses only the low 64 bits of each
//! integer, in two's complement.

use super::{Algorithm, Generator, SplitMix64, entropy};
use crate::Error;
use crate::word::MASK58;

/// The multipliers with which the older generators spread a 3-tuple.
pub(super) const TRIPLE_PRIMES: [u64; 3] = [4_294_967_197, 4_294_967_231, 4_294_967_279];

impl<A: Algorithm<N>, const N: usize> Generator<A, N> {
    /// An integer seed.
    pub fn from_integer(seed: u64) -> Self {
        let mut mixer = SplitMix64::new(seed);
        Self::new(std::array::from_fn(|_| mixer.next_nonzero(A::FORMAT.max_word())))
    }

    /// A list seed: the state's own words, masked, and padded with zeros.
    pub fn from_list(seed: &[u64]) -> Result<Self, Error> {
        if seed.len() > N {
            return Err(Error::TooManySeedIntegers);
        }
        let words = std::array::from_fn(|i| seed.get(i).map_or(0, |w| w & A::FORMAT.max_word()));
        if words == [0; N] { Err(Error::ZeroSeed) } else { Ok(Self::new(words)) }
    }

    /// A 3-tuple seed.
    pub fn from_triple(seed: [u64; 3]) -> Self {
        Self::new(A::words_from_triple(seed))
    }

    /// A seed that differs between calls, threads, forks and machines. Not a secret.
    /// It never blocks and never fails, as it asks the OS for no random bytes.
    pub fn from_entropy() -> Self {
        Self::from_salted_entropy(&[0; 16])
    }

    /// [`Self::from_entropy`], with random bytes of the caller's mixed in.
    pub fn from_salted_entropy(salt: &[u8; 16]) -> Self {
        let fresh = entropy::fresh_words(salt);
        let mut mixer = SplitMix64::new(0);
        Self::new(std::array::from_fn(|i| {
            if i < 2 {
                mixer.absorb(fresh[i]);
            }
            mixer.next_nonzero(A::FORMAT.max_word())
        }))
    }
}

/// A word for each integer, from a SplitMix64 that absorbs them in turn.
pub(super) fn mix_triple(triple: [u64; 3]) -> ([u64; 3], SplitMix64) {
    let mut mixer = SplitMix64::new(0);
    let words = triple.map(|integer| {
        mixer.absorb(integer);
        mixer.next_nonzero(MASK58)
    });
    (words, mixer)
}

/// The 3-tuple seeding of exsp, exsplus and exrop: two steps, each fed by the tuple.
pub(super) fn step_triple<A: Algorithm<2>>(triple: [u64; 3]) -> [u64; 2] {
    let [a, b, c] =
        std::array::from_fn(|i| triple[i].wrapping_mul(TRIPLE_PRIMES[i]).wrapping_add(1) & MASK58);
    let step = A::step(c, A::step(a, b).back);
    [step.front, step.back]
}
