use num_bigint::BigInt;
use rand_core::{Rng, SeedableRng};
use rand_nif_core::generator::{Algorithm, Generator};
use rand_nif_core::{Error, Source, with_generators};

fn advanced<A: Algorithm<N>, const N: usize>(
    start: &Generator<A, N>,
    steps: impl Into<BigInt>,
) -> Generator<A, N> {
    let mut generator = start.clone();
    generator.advance(&steps.into());
    generator
}

fn check_advance<A: Algorithm<N>, const N: usize>(start: Generator<A, N>) {
    let mut stepped = start.clone();
    // Past twice the degree, so that the characteristic polynomial has its say.
    for steps in 0..2200 {
        if steps < 20 || steps % 97 == 0 {
            assert_eq!(advanced(&start, steps), stepped);
            assert_eq!(advanced(&stepped, -steps), start);
        }
        stepped.next_word();
    }
}

fn check_jump<A: Algorithm<N>, const N: usize>(start: Generator<A, N>) {
    let mut jumped = start.clone();
    match N {
        1 => assert_eq!(jumped.jump(), Err(Error::NoJump)),
        _ => {
            jumped.jump().unwrap();
            assert_eq!(jumped, advanced(&start, BigInt::from(1) << if N == 2 { 64 } else { 512 }));
        }
    }
}

/// `advance` reduces its steps by the period, so go round in two halves.
fn check_period<A: Algorithm<N>, const N: usize>(start: Generator<A, N>) {
    let half = BigInt::from(1) << (N as u32 * A::FORMAT.bits - 1);
    assert_eq!(advanced(&advanced(&start, half.clone()), half - 1), start);
}

fn check_bits(mut rng: impl Rng) {
    let words: Vec<u64> = (0..10_000).map(|_| rng.next_u64()).collect();
    for bit in 0..64 {
        let ones = words.iter().filter(|&word| word >> bit & 1 == 1).count();
        assert!(ones.abs_diff(5000) < 250, "bit {bit} was set {ones} times");
    }
}

macro_rules! tests {
    ($(($name:ident, $generator:ty)),*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn advance_equals_stepping() {
                check_advance(<$generator>::from_integer(3));
            }

            #[test]
            fn jump_is_a_power_of_two_steps() {
                check_jump(<$generator>::from_integer(4));
            }

            #[test]
            fn a_period_leads_back() {
                check_period(<$generator>::from_integer(5));
            }

            #[test]
            fn all_64_bits_vary() {
                check_bits(<$generator>::seed_from_u64(6));
            }

            #[test]
            fn automatic_seeds_differ_from_the_first_word() {
                let first = || <$generator>::from_entropy().next_word();
                assert_ne!(first(), first());
            }
        }
    )*};
}

with_generators!(tests);
