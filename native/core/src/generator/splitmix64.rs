use rand_core::{Infallible, SeedableRng, TryRng, utils};

/// Steele, Lea and Flood's SplitMix64, with which `rand` expands integer seeds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SplitMix64(u64);

impl SplitMix64 {
    /// Any state is valid.
    pub fn new(state: u64) -> Self {
        Self(state)
    }

    /// The state, as `rand:splitmix64_next/1` returns it.
    pub fn state(&self) -> u64 {
        self.0
    }

    /// `rand:splitmix64_next/1`.
    #[inline]
    pub fn next_word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut word = self.0;
        for (shift, factor) in [(30, 0xbf58_476d_1ce4_e5b9), (27, 0x94d0_49bb_1331_11eb)] {
            word = (word ^ (word >> shift)).wrapping_mul(factor);
        }
        word ^ (word >> 31)
    }

    pub(super) fn absorb(&mut self, integer: u64) {
        self.0 ^= integer;
    }

    /// Ends because the outputs of one period are all different.
    pub(super) fn next_nonzero(&mut self, mask: u64) -> u64 {
        loop {
            let word = self.next_word() & mask;
            if word != 0 {
                return word;
            }
        }
    }
}

impl TryRng for SplitMix64 {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next_word() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.next_word())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

impl SeedableRng for SplitMix64 {
    type Seed = [u8; 8];

    fn from_seed(seed: [u8; 8]) -> Self {
        Self(u64::from_le_bytes(seed))
    }

    fn seed_from_u64(seed: u64) -> Self {
        Self(seed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand_core::Rng;

    #[test]
    fn gives_otp_words() {
        let mut rng = SplitMix64::seed_from_u64(42);
        assert_eq!([rng.next_u64(), rng.next_u64()], [13679457532755275413, 2949826092126892291]);
    }
}
