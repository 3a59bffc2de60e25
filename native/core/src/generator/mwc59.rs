use rand_core::{Infallible, SeedableRng, TryRng, utils};

use super::Exsss;
use crate::maths::TWO_TO_MINUS_53;
use crate::word::MASK58;

const MULTIPLIER: u64 = 0x7fa_6502;
const PRIME: u64 = (MULTIPLIER << 32) - 1;

/// OTP's 59-bit multiply-with-carry generator, whose parameters were chosen
/// with Sebastiano Vigna. Stepping and reading a value are separate, as in `rand`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mwc59(u64);

impl Mwc59 {
    /// Takes a state, or `None` if it is out of range.
    pub fn from_state(state: u64) -> Option<Self> {
        (1..PRIME).contains(&state).then_some(Self(state))
    }

    /// `rand:mwc59_seed/1`, or `None` if the seed has more than 58 bits.
    pub fn from_integer(seed: u64) -> Option<Self> {
        (seed <= MASK58).then(|| Self::hashed(seed))
    }

    /// `rand:mwc59_seed/0`.
    pub fn from_entropy() -> Self {
        Self::hashed(Exsss::from_entropy().words()[1])
    }

    fn hashed(seed: u64) -> Self {
        let mut hash = seed & MASK58;
        for factor in [0x351_afd7_ed55_8ccd, 0x0ce_b9fe_1a85_ec53] {
            hash = (hash ^ (hash >> 29)).wrapping_mul(factor) & MASK58;
        }
        Self((hash ^ (hash >> 29)) + 1)
    }

    /// The state, as Erlang holds it.
    pub fn state(&self) -> u64 {
        self.0
    }

    /// `rand:mwc59/1`.
    pub fn step(&mut self) {
        self.0 = MULTIPLIER * u64::from(self.0 as u32) + (self.0 >> 32);
    }

    /// `rand:mwc59_value32/1`.
    pub fn value32(&self) -> u32 {
        (self.0 ^ (self.0 << 8)) as u32
    }

    /// `rand:mwc59_value/1`: 59 bits.
    pub fn value(&self) -> u64 {
        let mixed = self.0 ^ (self.0 << 4);
        (mixed ^ (mixed << 27)) % (1 << 59)
    }

    /// `rand:mwc59_float/1`.
    pub fn float(&self) -> f64 {
        (self.value() % (1 << 53)) as f64 * TWO_TO_MINUS_53
    }
}

impl TryRng for Mwc59 {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.step();
        Ok(self.value32())
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        utils::next_u64_via_u32(self)
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u32())
    }
}

/// Uses the low 58 bits of the seed.
impl SeedableRng for Mwc59 {
    type Seed = [u8; 8];

    fn from_seed(seed: [u8; 8]) -> Self {
        Self::hashed(u64::from_le_bytes(seed))
    }

    fn seed_from_u64(seed: u64) -> Self {
        Self::hashed(seed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_otp_values() {
        let mut rng = Mwc59::from_integer(42).unwrap();
        assert_eq!(rng.state(), 246879073211467892);
        rng.step();
        assert_eq!(rng.state(), 299224783538187293);
        assert_eq!(rng.value32(), 1000698141);
        assert_eq!(rng.value(), 46451736518307277);
        assert_eq!(rng.float(), 0.15717874164459433);
    }

    #[test]
    fn rejects_states_out_of_range() {
        let valid = [0, 1, PRIME - 1, PRIME].map(|state| Mwc59::from_state(state).is_some());
        assert_eq!(valid, [false, true, true, false]);
    }
}
