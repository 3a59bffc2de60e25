use super::{Algorithm, Exs64, Generator, LaneStarts, Recurrence, Step};
use crate::{Format, Source, Word};

/// `exs1024s`.
pub type Exs1024s = Generator<Xorshift1024Star<false>, 16>;
/// The deprecated `exs1024`: the words of `exs1024s`, with the old conversions.
pub type Exs1024 = Generator<Xorshift1024Star<true>, 16>;

/// Sebastiano Vigna's Xorshift1024*, with shifts (31, 11, 30).
pub struct Xorshift1024Star<const DEPRECATED: bool>;

impl<const DEPRECATED: bool> Algorithm<16> for Xorshift1024Star<DEPRECATED> {
    const FORMAT: Format = if DEPRECATED { Format::deprecated(64) } else { Format::modern(64, 3) };
    const RECURRENCE: Recurrence<16> = Recurrence {
        characteristic: [
            0x1000_0000_0000_0001,
            0x2200_aa00_1400_f000,
            0x0111_e1c0_2bc1_8180,
            0x030d_5352_0155_6130,
            0x4a32_d044_029b_08f7,
            0x34b3_2164_57d7_b028,
            0xe860_f083_d701_58c6,
            0xdf6a_7cad_ba32_bca9,
            0xbaba_b341_e255_4b59,
            0xcd40_a7e2_5377_71ea,
            0x0040_f0e4_6e84_8800,
            0xa142_2cb7_814f_5c68,
            0x5311_6c08_605c_805f,
            0x0440_0240_0300_7b28,
            0x7878_7878_6d38_1540,
            0x0000_0000_0000_7879,
        ],
        jump: Some([
            0x8424_2f96_eca9_c41d,
            0xa3c6_5b87_76f9_6855,
            0x5b34_a39f_070b_5837,
            0x4489_affc_e4f3_1a1e,
            0x2ffe_eb0a_4831_6f40,
            0xdc2d_9891_fe68_c022,
            0x3659_132b_b12f_ea70,
            0xaac1_7d8e_fa43_cab8,
            0xc4cb_8155_9098_9b13,
            0x5ee9_7528_3d71_c93b,
            0x6915_48c8_6c1b_d540,
            0x7910_c41d_10a1_e6a5,
            0x0b5f_c645_63b3_e2a8,
            0x047f_7684_e9fc_949d,
            0xb991_81f2_d8f6_85ca,
            0x2846_00e3_f30e_38c3,
        ]),
    };

    #[inline(always)]
    fn step<W: Word>(first: W, second: W) -> Step<W> {
        let mixed = second ^ (second << 31);
        let front = mixed ^ (mixed >> 11) ^ first ^ (first >> 30);
        Step { output: front.times(1_181_783_497_276_652_981), front, back: first }
    }

    fn words_from_triple([a, b, c]: [u64; 3]) -> [u64; 16] {
        let field = |integer: u64, prime| integer.wrapping_add(1).wrapping_mul(prime) % (1 << 21);
        let packed =
            field(a, 2_097_131) << 43 | field(b, 2_097_133) << 22 | field(c, 2_097_143) << 1;
        let mut filler = Exs64::new([packed | 1]);
        let mut words = std::array::from_fn(|_| filler.next_word());
        words.reverse();
        words
    }

    fn lane_starts() -> &'static LaneStarts {
        static STARTS: LaneStarts = LaneStarts::new();
        &STARTS
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exs1024s_gives_otp_words() {
        let mut rng = Exs1024s::from_integer(42);
        for word in [13053142812357507600, 2345128717582755027, 7593692508983980421] {
            assert_eq!(rng.next_word(), word);
        }
    }
}
