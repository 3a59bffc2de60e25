use super::{Algorithm, Generator, LaneStarts, Recurrence, Step, seed};
use crate::{Format, Word};

/// `exro928ss`.
pub type Exro928ss = Generator<Xoroshiro928StarStar, 16>;

/// Blackman and Vigna's Xoroshiro1024** on 58-bit words, with parameters (44, 9, 45).
pub struct Xoroshiro928StarStar;

impl Algorithm<16> for Xoroshiro928StarStar {
    const FORMAT: Format = Format::modern(58, 0);
    const RECURRENCE: Recurrence<16> = Recurrence {
        characteristic: [
            0x990e_4ec1_b5bc_8401,
            0xa583_7f27_3889_6505,
            0x62fb_7998_31dc_fef3,
            0x3c7f_7b33_910c_b73c,
            0x917a_e460_0c1c_896f,
            0x3d3d_f60d_4bca_b28f,
            0x4d3e_c88c_5ee4_2c31,
            0xa866_e8ff_266e_faeb,
            0xb7be_c7a5_239a_4034,
            0x0ff1_2f4d_80d4_7d2e,
            0x6d5c_4a97_9bee_d91b,
            0xa1e4_6ea7_5037_365b,
            0x4303_0945_654c_477b,
            0x0421_0148_1004_8424,
            0x0000_0000_0000_0004,
            0x0000_0000_0000_0000,
        ],
        jump: Some([
            0x4408_5302_f771_30ca,
            0xba05_381f_dfd1_4902,
            0x10a1_de1d_7d68_13d2,
            0xb83f_e51a_1eb3_be19,
            0xa81b_0090_567f_d9f0,
            0x5ac2_6d5d_20f9_b49f,
            0x4ddd_98ee_4be4_1e01,
            0x0657_e19f_00d4_b358,
            0xf02f_7785_73cf_0f0a,
            0xb45a_3a8a_3cef_3cc0,
            0x6e62_a33c_c232_3831,
            0xbcb3_b7c4_cc04_9c53,
            0x83f2_40c6_007e_76ce,
            0xe19f_5fc1_a150_4acd,
            0x0000_0000_b107_73cb,
            0x0000_0000_0000_0000,
        ]),
    };

    #[inline(always)]
    fn step<W: Word>(first: W, second: W) -> Step<W> {
        let mixed = first ^ second;
        Step {
            output: second.star_star58(),
            front: mixed.rotate58(45).low58(),
            back: (second.rotate58(44) ^ mixed ^ (mixed << 9)).low58(),
        }
    }

    fn words_from_triple(triple: [u64; 3]) -> [u64; 16] {
        let (leading, mut mixer) = seed::mix_triple(triple);
        std::array::from_fn(|i| match leading.get(i) {
            Some(&word) => word,
            None => mixer.next_nonzero(Self::FORMAT.max_word()),
        })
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
    fn exro928ss_gives_otp_words() {
        let mut rng = Exro928ss::from_integer(42);
        for word in [105846883643999293, 150069236268578219, 134240206063698594] {
            assert_eq!(rng.next_word(), word);
        }
    }
}
