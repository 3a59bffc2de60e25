use super::{Algorithm, Generator, LaneStarts, Recurrence, Step, seed};
use crate::{Format, Word};

/// `exsp`.
pub type Exsp = Generator<Xorshift116Plus<false>, 2>;
/// The deprecated `exsplus`: the words of `exsp`, with the old conversions.
pub type Exsplus = Generator<Xorshift116Plus<true>, 2>;

/// Sebastiano Vigna's Xorshift116+, with shifts (24, 11, 41).
pub struct Xorshift116Plus<const DEPRECATED: bool>;

impl<const DEPRECATED: bool> Algorithm<2> for Xorshift116Plus<DEPRECATED> {
    const FORMAT: Format = if DEPRECATED { Format::deprecated(58) } else { Format::modern(58, 1) };
    const RECURRENCE: Recurrence<2> = Recurrence {
        characteristic: [0x0704_4de2_2811_1dd9, 0x0005_150c_404c_6494],
        jump: Some([0x302f_8ea6_bc32_c797, 0x000d_174a_83e1_7de2]),
    };

    #[inline(always)]
    fn step<W: Word>(first: W, second: W) -> Step<W> {
        let mixed = first ^ (first << 24).low58();
        let back = mixed ^ (mixed >> 11) ^ second ^ (second >> 41);
        Step { output: second.plus(back).low58(), front: second, back }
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
    fn exsp_gives_otp_words() {
        let mut rng = Exsp::from_integer(42);
        for word in [2014940219155981, 243740228517795967, 272112837638218737] {
            assert_eq!(rng.next_word(), word);
        }
    }
}
