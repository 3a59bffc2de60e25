//! Where an intermediate value leaves the floats, or one float is too coarse for the
//! integers that it picks. The right shares are those of the textbook CDFs, by mpmath.

mod common;

use common::{dist, draw};
use rand_nif_core::Error;
use rand_nif_core::distr::{Dist, Number};
use rand_nif_core::generator::Exsss;

const COUNT: usize = 2_000_000;

fn prepared(name: &str, parameters: &[f64]) -> Dist<'static> {
    dist(name, &parameters.iter().map(|&p| Number::Float(p)).collect::<Vec<_>>())
}

/// An overflow reads as infinity.
fn floats(name: &str, parameters: &[f64]) -> Vec<f64> {
    let (Dist::Floats(floats), rng) = (prepared(name, parameters), &mut Exsss::from_integer(1))
    else {
        panic!()
    };
    let value = |_| floats.one(rng).inspect_err(|error| assert_eq!(*error, Error::Overflow));
    (0..COUNT).map(value).map(|value| value.unwrap_or(f64::INFINITY)).collect()
}

fn integers(name: &str, parameters: &[f64], count: usize) -> Vec<u64> {
    draw(&prepared(name, parameters), &mut Exsss::from_integer(1), count).unwrap()
}

#[track_caller]
fn assert_share<T>(values: &[T], counted: impl Fn(&T) -> bool, right: f64) {
    let (found, expected) =
        (values.iter().filter(|value| counted(value)).count(), right * values.len() as f64);
    let deviation = (expected * (1.0 - right)).sqrt();
    assert!((found as f64 - expected).abs() <= 4.5 * deviation, "{found}, not about {expected}");
}

#[test]
fn only_a_result_that_is_too_large_overflows() {
    let overflows = |x: &f64| x.is_infinite();
    assert_share(&floats("student_t", &[0.01]), overflows, 0.0008025);
    assert_share(&floats("weibull", &[1e-100, 0.002]), overflows, 0.001424);
    assert_share(&floats("pareto", &[1e-100, 0.01]), overflows, 8.269e-5);
    assert_share(&floats("cauchy", &[-1.5e308, 1e308]), overflows, 0.5016);
    assert_share(&floats("laplace", &[-1.5e308, 1e308]), overflows, 0.3897);
    assert_share(&floats("log_uniform", &[1e-300, 1e300]), |&x| x > 1e150, 0.25);
    assert_share(&floats("f", &[0.002, 0.004]), overflows, 0.08072);
}

#[test]
fn only_a_result_that_is_too_small_is_zero() {
    let zero = |&x: &f64| x == 0.0;
    assert_share(&floats("gamma", &[0.001, 1e100]), zero, 0.3773);
    assert_share(&floats("weibull", &[1e100, 0.002]), zero, 0.1325);
    assert_share(&floats("beta", &[0.0105821, 0.212548]), zero, 0.0003596);
    assert_share(&floats("beta", &[1.0, 1.7e308]), zero, 0.0);
    assert_share(&floats("wald", &[1e300, 1e-300]), |&x| x < 1e-300, 0.3173);
}

#[test]
fn large_ranks_neither_clump_nor_prefer_a_residue() {
    let mut ranks = integers("zipf", &[1e10, 1.00000002], 10_000_000);
    ranks.retain(|&rank| rank > 1_000_000_000);
    ranks.sort_unstable();
    let repeats = ranks.windows(2).filter(|two| two[0] == two[1]).count();
    assert!((45..125).contains(&repeats), "{repeats}, not about 80");

    for (n, s) in [(3u64 << 51, 0.0), (3 << 45, 0.0), (1 << 53, 0.5)] {
        let ranks = integers("zipf", &[n as f64, s], COUNT);
        assert_share(&ranks, |&rank| rank <= n / 4, 0.25f64.powf(1.0 - s));
        for (modulus, residue) in [(2, 0), (3, 0), (3, 1), (3, 2)] {
            assert_share(&ranks, |rank| rank % modulus == residue, 1.0 / modulus as f64);
        }
    }
}

#[test]
fn huge_counts_are_odd_half_the_time() {
    for (name, parameters) in [
        ("geometric", &[1e-15][..]),
        ("log_series", &[1f64.next_down()]),
        ("negative_binomial", &[1.0, 1e-16]),
    ] {
        let mut counts = integers(name, parameters, 4 * COUNT);
        counts.retain(|&count| count > 1 << 53);
        assert!(counts.len() > 500, "{name}");
        assert_share(&counts, |count| count % 2 == 1, 0.5);
    }
}

#[test]
fn each_float_of_a_narrow_interval_has_the_chance_of_the_gap_above_it() {
    let (below, two_up) = (1f64.next_down(), 1f64.next_up().next_up());
    for ([low, high], first_share) in [
        ([1.0, two_up], 0.5),
        ([below, two_up], 0.2),
        ([-two_up, -below], 0.4),
        ([0.0, 2e-323], 0.25),
    ] {
        let values = floats("uniform_float", &[low, high]);
        assert_share(&values, |&x| x == low, first_share);
        assert_share(&values, |&x| x == high.next_down(), (high - high.next_down()) / (high - low));
    }
}
