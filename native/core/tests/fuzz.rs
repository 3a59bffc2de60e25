//! Fuzzes the vector kernels against the scalar samplers, on every path that the
//! CPU has. FUZZ_SEED and FUZZ_ROUNDS make a different or a longer run.

mod common;

use std::num::NonZeroU64;

use common::{dist, draw};
use rand_nif_core::generator::{Algorithm, Generator, SplitMix64};
use rand_nif_core::vector::Path;
use rand_nif_core::{Error, Format, Source, Stream, sampler, with_generators};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn rounds(mut round: impl FnMut(&mut SplitMix64, &str)) {
    let seed = setting("FUZZ_SEED", 1);
    let mut fuzz = SplitMix64::new(seed);
    for number in 0..setting("FUZZ_ROUNDS", 60) {
        round(&mut fuzz, &format!("FUZZ_SEED={seed}, round {number}"));
    }
}

/// Any magnitude up to `bits`, and often next to a power of two.
fn edgy(fuzz: &mut SplitMix64, bits: u64) -> u64 {
    let mask = u64::MAX >> (63 - fuzz.next_word() % bits);
    match fuzz.next_word() % 3 {
        0 => mask.saturating_add(fuzz.next_word() % 5).saturating_sub(2),
        _ => fuzz.next_word() & mask,
    }
}

fn lanes_match_steps<A: Algorithm<N>, const N: usize>(
    start: Generator<A, N>,
    fuzz: &mut SplitMix64,
    case: &str,
) {
    const GUARD: usize = 16;
    let count = edgy(fuzz, 17) as usize;
    let skew = (fuzz.next_word() % 16) as usize;
    for path in Path::available() {
        let case = format!("{case}, {path:?}, {count} values");
        let (mut bulk, mut single) =
            (start.clone().on_path(path), start.clone().on_path(Path::Portable));

        let mut words = vec![7; skew + count + GUARD];
        let mut expected = words.clone();
        bulk.fill_words(&mut words[skew..][..count]);
        expected[skew..][..count].fill_with(|| single.next_word());
        assert!(words == expected, "words: {case}");

        bulk.fill_pairs(&mut words[skew..][..count]);
        expected[skew..][..count].fill_with(|| sampler::bits64(&mut single));
        assert!(words == expected, "pairs: {case}");

        let mut floats = vec![7.0; skew + count + GUARD];
        let mut expected = floats.clone();
        bulk.fill_uniform(&mut floats[skew..][..count]);
        expected[skew..][..count].fill_with(|| sampler::uniform(&mut single));
        assert!(floats == expected, "floats: {case}");

        let mut singles = vec![7.0; skew + count + GUARD];
        let mut expected = singles.clone();
        bulk.fill_uniform_f32(&mut singles[skew..][..count]);
        expected[skew..][..count]
            .fill_with(|| (sampler::uniform(&mut single) as f32).min(1f32.next_down()));
        assert!(singles == expected, "singles: {case}");

        let length = count * 7 + skew % 7;
        let mut bytes = vec![7; skew + length + GUARD];
        let mut expected = bytes.clone();
        bulk.fill_rand_bytes(&mut bytes[skew..][..length]);
        single.fill_rand_bytes(&mut expected[skew..][..length]);
        assert!(bytes == expected, "bytes: {case}");

        assert_eq!((bulk.steps(), &bulk), (single.steps(), &single), "{case}");
    }
}

/// Words of `format` that reach the rare branches often.
#[derive(Clone)]
struct Spiky {
    format: Format,
    path: Path,
    words: SplitMix64,
    one_in: u64,
    edge: u64,
}

impl Source for Spiky {
    fn format(&self) -> Format {
        self.format
    }

    fn next_word(&mut self) -> u64 {
        let (choice, word) = (self.words.next_word(), self.words.next_word());
        let max = self.format.max_word();
        max & match (choice % self.one_in, choice >> 62) {
            (0, 0) => edgy(&mut self.words, 64),
            (0, 1) => max - edgy(&mut self.words, 50),
            (0, 2) => (word / self.edge * self.edge).wrapping_sub(word % 2),
            (0, _) => (max / self.edge * self.edge).wrapping_sub(word % 2),
            _ => word,
        }
    }

    fn is_zero(&self) -> bool {
        false
    }
}

impl Stream for Spiky {
    fn path(&self) -> Path {
        self.path
    }
}

fn kernels_match_samplers(format: Format, fuzz: &mut SplitMix64, case: &str) {
    type Scalar<'a> = &'a dyn Fn(&mut Spiky) -> Result<u64, Error>;
    let n = edgy(fuzz, 63).clamp(1, (1 << 63) - 1024);
    let low = (fuzz.next_word() | 1 << 63) as i64;
    let cases: [(_, Scalar); 5] = [
        (dist("uniform_real", &[]), &|s| sampler::uniform_real(s).map(f64::to_bits)),
        (dist("normal", &[]), &|s| sampler::normal(s).map(f64::to_bits)),
        (dist("portable_normal", &[]), &|s| sampler::portable_normal(s).map(f64::to_bits)),
        (dist("uniform", &[(n as i64).into()]), &|s| {
            Ok(sampler::uniform_n(s, NonZeroU64::new(n).unwrap()) as u64)
        }),
        (dist("uniform_int", &[low.into(), (low + (n - 1) as i64).into()]), &|s| {
            Ok(sampler::up_to(s, n - 1).wrapping_add(low as u64))
        }),
    ];
    for (index, (dist, scalar)) in cases.iter().enumerate() {
        let count = edgy(fuzz, 16) as usize;
        let (words, one_in) = (SplitMix64::new(fuzz.next_word()), 2 + edgy(fuzz, 10));
        for path in Path::available() {
            let mut bulk = Spiky { format, path, words: words.clone(), one_in, edge: n };
            let mut single = bulk.clone();
            let expected: Result<Vec<_>, _> = (0..count).map(|_| scalar(&mut single)).collect();
            let case = format!("{case}, {path:?}, case {index}, N = {n}, {count} values");
            assert!(draw(dist, &mut bulk, count) == expected, "{case}");
            assert!(expected.is_err() || bulk.words == single.words, "state: {case}");
        }
    }
}

macro_rules! tests {
    ($(($name:ident, $generator:ty)),*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn lanes() {
                rounds(|fuzz, case| {
                    let mut start = <$generator>::from_integer(fuzz.next_word());
                    start.fill_words(&mut vec![0; fuzz.next_word() as usize % 20]);
                    lanes_match_steps(start, fuzz, case);
                });
            }

            #[test]
            fn kernels() {
                let format = <$generator>::from_integer(0).format();
                rounds(|fuzz, case| kernels_match_samplers(format, fuzz, case));
            }
        }
    )*};
}

with_generators!(tests);
