mod common;

use common::{dist, draw};
use rand_nif_core::distr::{Dist, FAMILIES, Number, weighted};
use rand_nif_core::generator::{Exs1024s, Exsss, SplitMix64};
use rand_nif_core::vector::Path;
use rand_nif_core::{Error, Source, sampler, seq};

const EXTREMES: [f64; 24] = [
    -1.7e308,
    -1.0,
    0.0,
    5e-324,
    2.3e-308,
    1e-300,
    1e-15,
    1e-3,
    0.5,
    0.999_999_999,
    1.0,
    1.000_000_1,
    2.0,
    7.0,
    256.0,
    257.0,
    1500.0,
    1e5,
    1e9,
    1e10,
    1e15,
    9_007_199_254_740_992.0,
    1e155,
    1.7e308,
];

/// A panic, a stuck sampler or a value that is not finite fails this too.
#[test]
fn batches_equal_single_draws_at_extreme_parameters() {
    let mut fuzz = SplitMix64::new(1);
    for family in FAMILIES {
        let mut built = 0;
        for _ in 0..[1, 60, 300, 900][family.parameters.len()] {
            let mut pick = |_| match EXTREMES[fuzz.next_word() as usize % EXTREMES.len()] {
                whole if whole.fract() == 0.0 && whole.abs() < 1e18 => {
                    Number::Integer(whole as i64)
                }
                float => Number::Float(float),
            };
            let parameters: Vec<_> = family.parameters.iter().map(&mut pick).collect();
            let Ok(dist @ (Dist::Floats(_) | Dist::Integers(_))) = family.with(&parameters) else {
                continue;
            };
            built += 1;
            let case = format!("{} {parameters:?}", family.name);
            let mut single = Exsss::from_integer(fuzz.next_word());
            let start = single.clone();
            let expected: Result<Vec<_>, _> =
                (0..300).map(|_| Ok(draw(&dist, &mut single, 1)?[0])).collect();
            for path in Path::available() {
                let mut bulk = start.clone().on_path(path);
                assert_eq!(draw(&dist, &mut bulk, 300), expected, "{case}");
                assert!(expected.is_err() || bulk == single, "{case}");
            }
            if let (Dist::Floats(_), Ok(values)) = (&dist, expected) {
                assert!(values.into_iter().all(|bits| f64::from_bits(bits).is_finite()), "{case}");
            }
        }
        assert!(built > 0, "{}", family.name);
    }
}

/// Runs on every platform that the core is tested on, so it shows that they agree.
#[test]
fn portable_sequences_are_pinned() {
    let mut digest = 0u64;
    let skipped = |name: &str| name == "normal";
    for family in FAMILIES.iter().filter(|family| !skipped(family.name)) {
        let parameters: &[Number] = match (family.name, family.parameters.len()) {
            ("bernoulli" | "geometric", _) => &[0.3.into()],
            ("binomial", _) => &[5000.into(), 0.3.into()],
            ("hypergeometric", _) => &[50_000.into(), 20_000.into(), 9000.into()],
            ("poisson", _) => &[300.into()],
            (_, count) => &[2.into(), 3.into(), 5.into()][..count],
        };
        let values = draw(&dist(family.name, parameters), &mut Exs1024s::from_integer(1), 20_000);
        for bits in values.unwrap() {
            digest = SplitMix64::new(digest ^ bits).next_word();
        }
    }
    assert_eq!(digest, 5_073_776_157_631_468_604);
}

#[test]
fn an_all_zero_state_is_an_error_where_it_would_loop() {
    let zero = &mut Exsss::from_words([0, 0]).unwrap();
    assert_eq!(sampler::uniform_real(zero), Err(Error::ZeroSeed));
    assert_eq!(draw(&dist("uniform_real", &[]), zero, 1000), Err(Error::ZeroSeed));
    assert_eq!(draw(&dist("poisson", &[1000.into()]), zero, 1), Err(Error::ZeroSeed));
    assert_eq!(seq::shuffle(zero, &mut [0; 4], &|| true), Err(Error::ZeroSeed));
    assert_eq!(seq::shuffle(zero, &mut [0; 3], &|| true), Ok(()));
    assert!(zero.is_zero());
}

#[test]
fn long_work_stops_when_asked() {
    let (rng, items) = (&mut Exsss::from_integer(1), &mut vec![0u8; 200_000]);
    assert_eq!(seq::shuffle(rng, items, &|| false), Err(Error::Interrupted));
    assert_eq!(seq::sample(rng, items, 100_000, &|| false), Err(Error::Interrupted));
}

#[test]
fn a_table_holds_each_weight_exactly() {
    let mut fuzz = SplitMix64::new(2);
    for _ in 0..300 {
        let count = 1 + fuzz.next_word() as usize % 200;
        let spread = 1 + fuzz.next_word() % 60;
        let mut weight = |_| match fuzz.next_word() {
            word if word % 4 == 0 => 0.0,
            word => (word >> (fuzz.next_word() % spread)) as f64,
        };
        let weights: Vec<f64> = (1..count).map(&mut weight).chain([1e18]).collect();
        let mut table = vec![0; count * weighted::ENTRY_BYTES];
        weighted::prepare(&mut weights.clone(), &mut table, &|| true).unwrap();

        let mut shares = vec![0.0; count];
        for (index, entry) in table.chunks(weighted::ENTRY_BYTES).enumerate() {
            let stay = f64::from_le_bytes(entry[..8].try_into().unwrap());
            shares[index] += stay;
            shares[u32::from_le_bytes(entry[8..].try_into().unwrap()) as usize] += 1.0 - stay;
        }
        let total: f64 = weights.iter().sum();
        for (share, weight) in shares.into_iter().zip(weights) {
            assert!((share / count as f64 - weight / total).abs() < 1e-14);
            assert_eq!(share == 0.0, weight == 0.0);
        }
    }
}
