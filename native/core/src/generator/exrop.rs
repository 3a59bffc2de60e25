use super::{Algorithm, Generator, LaneStarts, Recurrence, Step, seed};
use crate::{Format, Word};

/// `exrop`.
pub type Exrop = Generator<Xoroshiro116Plus, 2>;

/// Blackman and Vigna's Xoroshiro116+, with parameters (24, 2, 35).
pub struct Xoroshiro116Plus;

impl Algorithm<2> for Xoroshiro116Plus {
    const FORMAT: Format = Format::modern(58, 1);
    const RECURRENCE: Recurrence<2> = Recurrence {
        characteristic: [0xfeec_98f7_5264_0151, 0x0004_110a_8fa6_d755],
        jump: Some([0x4a11_2932_41fc_b12a, 0x0009_8632_00f8_3fcd]),
    };

    #[inline(always)]
    fn step<W: Word>(first: W, second: W) -> Step<W> {
        let mixed = first ^ second;
        Step {
            output: first.plus(second).low58(),
            front: (first.rotate58(24) ^ mixed ^ (mixed << 2)).low58(),
            back: mixed.rotate58(35).low58(),
        }
    }

    fn words_from_triple(triple: [u64; 3]) -> [u64; 2] {
        seed::step_triple::<Self>(triple)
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
    fn exrop_gives_otp_words() {
        let mut rng = Exrop::from_integer(42);
        for word in [200152184234598296, 27438174971123842, 280483997399006757] {
            assert_eq!(rng.next_word(), word);
        }
    }
}
