use super::{Algorithm, Generator, LaneStarts, Recurrence, Step, Xorshift116Plus, seed};
use crate::{Format, Word};

/// `exsss`, the default generator of `rand`.
pub type Exsss = Generator<Xorshift116StarStar, 2>;

/// Vigna's Xorshift116 with Blackman and Vigna's `**` scrambler.
pub struct Xorshift116StarStar;

type Engine = Xorshift116Plus<false>;

impl Algorithm<2> for Xorshift116StarStar {
    const FORMAT: Format = Format::modern(58, 0);
    const RECURRENCE: Recurrence<2> = Engine::RECURRENCE;

    #[inline(always)]
    fn step<W: Word>(first: W, second: W) -> Step<W> {
        Step { output: second.star_star58(), ..Engine::step(first, second) }
    }

    fn words_from_triple(triple: [u64; 3]) -> [u64; 2] {
        let ([_, first, second], _) = seed::mix_triple(triple);
        [first, second]
    }

    fn lane_starts() -> &'static LaneStarts {
        Engine::lane_starts()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Source;

    #[test]
    fn exsss_gives_otp_words() {
        let mut rng = Exsss::from_integer(42);
        for word in [105846883643999293, 259224108777694430, 2560294890883614] {
            assert_eq!(rng.next_word(), word);
        }
    }
}
