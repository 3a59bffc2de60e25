//! Child states, by hashing the parent's. Unlike a jump this nests to any depth:
//! each child starts at an unrelated place on the generator's one cycle.

use std::hash::Hasher;

use num_bigint::{BigInt, Sign};
use siphasher::sip128::{Hasher128, SipHasher13};

use super::{Algorithm, Generator};
use crate::{Error, Source};

/// What names a derived state. An integer never names the same one as a binary.
#[derive(Clone, Copy, Debug)]
pub enum Key<'a> {
    /// An integer of any size.
    Integer(&'a BigInt),
    /// Any bytes.
    Bytes(&'a [u8]),
}

impl<A: Algorithm<N>, const N: usize> Generator<A, N> {
    /// A child, after which the parent is one step on. An all-zero parent cannot
    /// move, and would give the same child every time.
    #[inline]
    pub fn split(&mut self) -> Result<Self, Error> {
        if self.is_zero() {
            return Err(Error::ZeroSeed);
        }
        let child = Self::from_hash(&self.hasher(0));
        self.next_word();
        Ok(child)
    }

    /// The child that `key` names: a pure function of this state and the key.
    #[must_use]
    pub fn derive(&self, key: Key) -> Self {
        let mut hasher;
        match key {
            Key::Integer(integer) => {
                hasher = self.hasher(if integer.sign() == Sign::Minus { 2 } else { 1 });
                integer.iter_u64_digits().for_each(|digit| hasher.write_u64(digit));
            }
            Key::Bytes(bytes) => {
                hasher = self.hasher(3);
                hasher.write(bytes);
            }
        }
        Self::from_hash(&hasher)
    }

    /// As [`Self::derive`], for an atom with that name. No [`Key`] names the same child.
    #[must_use]
    pub fn derive_by_name(&self, name: &[u8]) -> Self {
        let mut hasher = self.hasher(4);
        hasher.write(name);
        Self::from_hash(&hasher)
    }

    /// As [`Self::derive`], for the encoding of a tuple or a list. No other key names the same child.
    #[must_use]
    pub fn derive_by_parts(&self, encoded: &[u8]) -> Self {
        let mut hasher = self.hasher(5);
        hasher.write(encoded);
        Self::from_hash(&hasher)
    }

    /// The crate hashes a word as its little-endian bytes on every platform.
    #[inline(always)]
    fn hasher(&self, purpose: u64) -> SipHasher13 {
        let mut hasher = SipHasher13::new_with_keys(purpose, 0);
        for word in self.words() {
            hasher.write_u64(word);
        }
        hasher
    }

    /// Each two words are a digest; the next two come after one more zero byte.
    #[inline(always)]
    fn from_hash(hasher: &SipHasher13) -> Self {
        let (mut hasher, mut words) = (*hasher, [0; N]);
        for two in words.chunks_mut(2) {
            let digest = hasher.finish128();
            for (word, half) in two.iter_mut().zip([digest.h1, digest.h2]) {
                *word = (half & A::FORMAT.max_word()).max(1);
            }
            hasher.write_u8(0);
        }
        Self::new(words)
    }
}
