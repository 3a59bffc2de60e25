//! The released sequences of these families are rand_distr's. Their samplers here
//! must give the same values and take the same words, on every path.

mod common;

use common::{dist, draw};
use rand_distr::{Cauchy, Distribution, Exp1, Hypergeometric, LogNormal, Pareto, Weibull, Zipf};
use rand_nif_core::distr::Number;
use rand_nif_core::generator::Exsss;
use rand_nif_core::vector::Path;

fn same(name: &str, parameters: &[f64], theirs: impl Fn(&mut Exsss) -> u64) {
    const COUNT: usize = 100_000;
    let ours = dist(name, &parameters.iter().map(|&p| Number::Float(p)).collect::<Vec<_>>());
    let mut single = Exsss::from_integer(7);
    let expected: Vec<_> = (0..COUNT).map(|_| theirs(&mut single)).collect();
    for path in Path::available() {
        let mut bulk = Exsss::from_integer(7).on_path(path);
        assert!(
            draw(&ours, &mut bulk, COUNT).unwrap() == expected,
            "{name} {parameters:?} {path:?}"
        );
        assert_eq!(bulk, single, "{name} {parameters:?} {path:?}");
    }
}

fn bits(theirs: impl Distribution<f64>) -> impl Fn(&mut Exsss) -> u64 {
    move |rng| theirs.sample(rng).to_bits()
}

#[test]
fn closed_forms() {
    same("cauchy", &[1.0, 2.0], bits(Cauchy::new(1.0, 2.0).unwrap()));
    for p in [0.1, 0.5, 1.0, 2.0, 3.7, 1e6] {
        same("pareto", &[3.0, p], bits(Pareto::new(3.0, p).unwrap()));
        same("weibull", &[3.0, p], bits(Weibull::new(3.0, p).unwrap()));
        same("log_normal", &[-1.0, 1.0 / p], bits(LogNormal::new(-1.0, (1.0 / p).sqrt()).unwrap()));
    }
}

#[test]
fn geometric() {
    for p in [0.9, 0.01, 1e-13] {
        let mean_wait = -1.0 / libm::log1p(-p);
        same("geometric", &[p], |rng| {
            (Distribution::<f64>::sample(&Exp1, rng) * mean_wait) as u64 + 1
        });
    }
}

#[test]
fn zipf() {
    for (n, s) in [1.0, 10.0, 1e6, 1e12]
        .into_iter()
        .flat_map(|n| [0.0, 0.5, 1.0, 1.1, 2.0, 30.0].map(|s| (n, s)))
    {
        let theirs = Zipf::new(n, s).unwrap();
        same("zipf", &[n, s], |rng| theirs.sample(rng).min(n) as u64);
    }
}

#[test]
fn wide_hypergeometric() {
    for [all, good, drawn] in [
        [4200, 2100, 2100],
        [50_001, 41_000, 38_000],
        [1_000_000, 1100, 490_000],
        [10_000_000_000, 5_000_000_001, 4_000_000_000],
    ] {
        let theirs = Hypergeometric::new(all, good, drawn).unwrap();
        same("hypergeometric", &[all, good, drawn].map(|count| count as f64), |rng| {
            theirs.sample(rng)
        });
    }
}
