//! Fuzzes the lanes against libm, on every path. FUZZ_SEED and FUZZ_ROUNDS make
//! a different or a longer run.

use std::f64::consts::{FRAC_PI_4, LN_2, PI};

use super::Maths::Lanes;
use super::{ROUGH_LOG_ERROR, atan, is_simple_exponent, rough_log, unit};
use crate::generator::SplitMix64;
use crate::simd::Path;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Half are `usual`, and must nearly all be answered. The rest are any bits, or
/// lie at any distance from an `edge`.
fn check(
    usual: impl Fn(f64) -> f64,
    edges: &[f64],
    lanes: impl Fn(f64) -> f64,
    exact: impl Fn(f64) -> f64,
) {
    let mut fuzz = SplitMix64::new(setting("FUZZ_SEED", 1));
    for _ in 0..setting("FUZZ_ROUNDS", 60) {
        let argument = |index| match (index % 4, fuzz.next_word()) {
            (1, bits) => f64::from_bits(bits),
            (3, bits) => {
                let distance = fuzz.next_word() as i64 >> (20 + bits % 44);
                let edge = edges[(bits >> 32) as usize % edges.len()];
                f64::from_bits(edge.to_bits().wrapping_add_signed(distance))
            }
            (_, bits) => usual(unit(bits)),
        };
        let arguments: Vec<_> = (0..8192).map(argument).collect();
        let expected: Vec<_> = arguments.iter().map(|&x| exact(x)).collect();
        for path in Path::available() {
            let mut values = arguments.clone();
            path.vectorize(
                #[inline(always)]
                || {
                    for x in &mut values {
                        *x = lanes(*x);
                    }
                },
            );
            for ((x, value), expected) in arguments.iter().zip(&values).zip(&expected) {
                assert!(value.is_nan() || value.to_bits() == expected.to_bits(), "{x:e}, {path:?}");
            }
            assert!(values.iter().step_by(2).filter(|value| value.is_nan()).count() < 5);
        }
    }
}

#[test]
fn exp_is_libms() {
    let halves = (-2100..2100).step_by(7).chain(-5..5).map(|n| f64::from(n) * LN_2 / 2.0);
    let edges: Vec<_> = halves.chain([2f64.powi(-28), -(2f64.powi(-28))].repeat(50)).collect();
    check(
        |u| (u - 0.5).powi(3) * 5000.0,
        &edges,
        #[inline(always)]
        |x| Lanes.exp(x),
        libm::exp,
    );
}

#[test]
fn log_is_libms() {
    let edges = [0.0, f64::MIN_POSITIVE, 0.5f64.sqrt(), 1.0, 2f64.sqrt(), f64::MAX];
    check(
        |u| u * 3.0,
        &edges,
        #[inline(always)]
        |x| Lanes.log(x),
        libm::log,
    );
}

#[test]
fn tan_is_libms() {
    let eighths = (0..5).map(|n| f64::from(n) * FRAC_PI_4);
    let edges: Vec<_> =
        eighths.chain([1e-8, 0.674_335_5, PI / 2.0 - 0.674_335_5, PI - 0.674_335_5]).collect();
    check(
        |u| u * PI,
        &edges,
        #[inline(always)]
        |x| Lanes.tan(x),
        libm::tan,
    );
}

#[test]
fn pow_is_libms() {
    for y in [1.0, -1.0, 2.0, 0.5, -0.5, 3.0, -1.0 / 3.0, 0.7, -20.1, 1e-9, 5e7, -1.9e9] {
        let tie = 2f64.powf(0.5 / y);
        let edges = [0.0, 0.75f64.sqrt(), 1.0, 1.5f64.sqrt(), 3f64.sqrt(), tie, 1.0 / tie];
        let usual = |u: f64| ((u - 0.5) * (200.0 / y.abs()).min(9.0)).exp();
        let exact = |x| libm::pow(x, y);
        if is_simple_exponent(y) {
            check(
                usual,
                &edges,
                #[inline(always)]
                |x| Lanes.pow::<true>(x, y),
                exact,
            );
        } else {
            check(
                usual,
                &edges,
                #[inline(always)]
                |x| Lanes.pow::<false>(x, y),
                exact,
            );
        }
    }
}

#[test]
fn atan_and_log1p_are_within_a_few_last_places() {
    for x in (-40_000..40_000).map(|i| (f64::from(i) / 1000.0).exp()) {
        assert!((atan(-x) / libm::atan(-x) - 1.0).abs() < 5e-16, "{x}");
        assert!((Lanes.log1p(x) / libm::log1p(x) - 1.0).abs() < 5e-16, "{x}");
    }
}

#[test]
fn the_rough_log_keeps_its_bound() {
    for x in (1..20_000).map(|i| f64::from(i) / 3000.0) {
        assert!((rough_log(x) - x.ln()).abs() < ROUGH_LOG_ERROR, "{x}");
    }
}

#[test]
fn hypot_is_libms() {
    let edges = [0.5, 2f64.powi(-30), 2f64.powi(30)];
    check(|unit| 1e-3 + 50.0 * unit, &edges, |x| Lanes.hypot(0.5, x), |x| libm::hypot(0.5, x));
}
