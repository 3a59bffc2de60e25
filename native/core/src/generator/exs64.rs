use super::{Algorithm, Generator, LaneStarts, Recurrence, Step, seed};
use crate::{Format, Word};

/// The deprecated `exs64`. It has no jump.
pub type Exs64 = Generator<Xorshift64Star, 1>;

/// Sebastiano Vigna's Xorshift64*, with shifts (12, 25, 27).
pub struct Xorshift64Star;

impl Algorithm<1> for Xorshift64Star {
    const FORMAT: Format = Format::deprecated(64);
    const RECURRENCE: Recurrence<1> =
        Recurrence { characteristic: [0x0018_b73a_a7cc_9b71], jump: None };

    #[inline(always)]
    fn step<W: Word>(mut word: W, _same_word: W) -> Step<W> {
        word = word ^ (word >> 12);
        word = word ^ (word << 25);
        word = word ^ (word >> 27);
        Step { output: word.times(2_685_821_657_736_338_717), front: word, back: word }
    }

    fn words_from_triple(triple: [u64; 3]) -> [u64; 1] {
        let modulus = u128::from(u64::MAX - 1);
        let mut product = 1;
        for (integer, prime) in triple.into_iter().zip(seed::TRIPLE_PRIMES) {
            let word = u64::from(integer as u32) * prime + 1;
            product = product * u128::from(Self::step(word, word).output) % modulus;
        }
        [product as u64 + 1]
    }

    fn lane_starts() -> &'static LaneStarts {
        static STARTS: LaneStarts = LaneStarts::new();
        &STARTS
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    #[test]
    fn exs64_gives_otp_words() {
        let mut rng = Exs64::from_integer(42);
        for word in [3580622183945639842, 10378725325292465923, 8967075514996744559] {
            assert_eq!(rng.next_word(), word);
        }
    }
}
