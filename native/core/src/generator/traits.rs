//! rand_core's traits for [`Generator`].

use rand_core::{Infallible, SeedableRng, TryRng};

use super::{Algorithm, Generator};
use crate::{Source, Stream, sampler};

/// Integers are made of the top 32 bits of a word, and `next_u64` takes two
/// steps, so no bit is weak or constant. Bytes are those of `rand:bytes_s/2`.
impl<A: Algorithm<N>, const N: usize> TryRng for Generator<A, N> {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(A::FORMAT.top32(self.next_word()) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(sampler::bits64(self))
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        self.fill_rand_bytes(out);
        Ok(())
    }
}

/// `seed_from_u64` is `rand`'s integer seed; `from_seed` is its 3-tuple seed,
/// as three little-endian words.
impl<A: Algorithm<N>, const N: usize> SeedableRng for Generator<A, N> {
    type Seed = [u8; 24];

    fn from_seed(seed: [u8; 24]) -> Self {
        let generator = Self::from_triple(rand_core::utils::read_words(&seed));
        // The older generators turn a few tuples into the all-zero state.
        if generator.is_zero() { Self::from_integer(0) } else { generator }
    }

    fn seed_from_u64(seed: u64) -> Self {
        Self::from_integer(seed)
    }
}
