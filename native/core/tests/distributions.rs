mod common;

use common::{dist, draw};
use rand_nif_core::distr::{Argument, Dist, FAMILIES, weighted};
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

fn extreme(fuzz: &mut SplitMix64) -> f64 {
    EXTREMES[fuzz.next_word() as usize % EXTREMES.len()]
}

/// Families name their lists in the plural.
fn argument(name: &str, dimension: usize, fuzz: &mut SplitMix64) -> Argument {
    let list = |fuzz: &mut SplitMix64| (0..dimension).map(|_| extreme(fuzz)).collect::<Vec<_>>();
    match (name, extreme(fuzz)) {
        ("Means" | "Alphas" | "Weights" | "Counts", _) => Argument::List(list(fuzz)),
        ("Covariance", _) => {
            let roots: Vec<_> = list(fuzz).iter().map(|x| x.abs().sqrt()).collect();
            let correlation = [0.0, 0.5, 1.0][fuzz.next_word() as usize % 3];
            let entry =
                |i: usize, j: usize| roots[i] * roots[j] * if i == j { 1.0 } else { correlation };
            Argument::Rows(
                (0..dimension).map(|i| (0..dimension).map(|j| entry(i, j)).collect()).collect(),
            )
        }
        ("Dimensions", _) => Argument::Number((dimension as i64).into()),
        (_, whole) if whole.fract() == 0.0 && whole.abs() < 1e18 => {
            Argument::Number((whole as i64).into())
        }
        (_, float) => Argument::Number(float.into()),
    }
}

/// A panic, a stuck sampler or a value out of bounds fails this too.
#[test]
fn batches_equal_single_draws_at_extreme_parameters() {
    let mut fuzz = SplitMix64::new(1);
    for family in FAMILIES {
        let mut built = 0;
        for _ in 0..[1, 100, 400, 900, 2000][family.parameters.len()] {
            let dimension = [1, 2, 3, 5][fuzz.next_word() as usize % 4];
            let arguments: Vec<_> =
                family.parameters.iter().map(|name| argument(name, dimension, &mut fuzz)).collect();
            let Ok(prepared) = family.prepare(&arguments, &|| true) else { continue };
            let (width, [least, greatest]) = (prepared.dimension.unwrap_or(1), prepared.bounds);
            let dist @ (Dist::Floats(_) | Dist::Integers(_)) = prepared.into() else { continue };
            built += 1;
            let case = format!("{} {arguments:?}", family.name);
            let mut single = Exsss::from_integer(fuzz.next_word());
            let start = single.clone();
            let expected: Result<Vec<_>, _> =
                (0..300).map(|_| draw(&dist, &mut single, width)).collect();
            let expected = expected.map(|rows| rows.concat());
            for path in Path::available() {
                let mut bulk = start.clone().on_path(path);
                assert_eq!(draw(&dist, &mut bulk, 300 * width), expected, "{case}");
                assert!(expected.is_err() || bulk == single, "{case}");
            }
            for bits in expected.unwrap_or_default() {
                let value = if let Dist::Floats(_) = dist {
                    f64::from_bits(bits)
                } else {
                    bits as i64 as f64
                };
                assert!(
                    value.is_finite() && least <= value && value <= greatest,
                    "{value}: {case}"
                );
            }
        }
        assert!(built > 0, "{}", family.name);
    }
}

/// Runs on every platform that the core is tested on, so it shows that they agree.
/// The table only grows at its end, and the digest is checked after each release's families.
#[test]
fn portable_sequences_are_pinned() {
    let (mut digest, mut digests) = (0u64, Vec::new());
    for family in FAMILIES.iter().filter(|family| family.name != "normal") {
        let number = |value: i64| Argument::Number(value.into());
        let (chance, list) =
            (Argument::Number(0.3.into()), Argument::List(vec![700.0, 0.5, 3.0, 900.0]));
        let arguments = match (family.name, family.parameters.len()) {
            ("bernoulli" | "geometric", _) => vec![chance],
            ("binomial" | "negative_binomial", _) => vec![number(5000), chance],
            ("hypergeometric", _) => [50_000, 20_000, 9000].map(number).into(),
            ("poisson", _) => vec![number(300)],
            ("log_series", _) => vec![Argument::Number(0.99.into())],
            ("dirichlet", _) => vec![list],
            ("multinomial", _) => vec![number(500), list],
            ("multivariate_hypergeometric", _) => {
                vec![Argument::List(vec![700.0, 900.0]), number(300)]
            }
            ("multivariate_normal", _) => {
                vec![
                    Argument::List(vec![1.0, 2.0]),
                    Argument::Rows(vec![vec![2.0, 1.0], vec![1.0, 3.0]]),
                ]
            }
            (_, count) => [2, 3, 5, 7].map(number)[..count].into(),
        };
        let dist = family.prepare(&arguments, &|| true).unwrap().into();
        for bits in draw(&dist, &mut Exs1024s::from_integer(1), 20_000).unwrap() {
            digest = SplitMix64::new(digest ^ bits).next_word();
        }
        digests.push((family.name, digest));
    }
    for pinned in [
        ("zipf", 5_073_776_157_631_468_604),
        ("multivariate_hypergeometric", 7_860_171_880_648_411_530),
    ] {
        assert!(digests.contains(&pinned), "{pinned:?} is not in {digests:?}");
    }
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
