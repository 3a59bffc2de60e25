//! Binomial and hypergeometric counts from one word each, with no set-up, so that the
//! parameters may differ in every lane.
//!
//! The Cornish-Fisher expansion gives the quantile as a real number. Where its error
//! leaves the integer open, the chances are summed. The scheme is that of Giles,
//! "Algorithm 955: Approximation of the Inverse Poisson Cumulative Distribution Function", 2016.

use super::ratios::Ratios;
use super::table::NEGLIGIBLE;
use super::urn::Urn;
use crate::maths::{Maths, floor};

/// Summing takes time in proportion to the deviation. From this variance it would move
/// no value of the CDF by 1e-13, and is left out.
const SURE_FROM: f64 = 1e8;

/// A sum of independent trials, which a hypergeometric also is.
pub trait Count: Copy {
    fn cumulants(&self) -> Cumulants;
    /// Its least count is 0.
    fn shape(&self) -> Ratios;
}

/// The third and the fourth are over the variance.
#[derive(Clone, Copy)]
pub struct Cumulants {
    pub mean: f64,
    pub variance: f64,
    pub third: f64,
    pub fourth: f64,
}

/// With `p` up to a half.
#[derive(Clone, Copy)]
pub struct Binomial {
    pub trials: f64,
    pub p: f64,
}

impl Count for Binomial {
    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        let (mean, p, q) = (self.trials * self.p, self.p, 1.0 - self.p);
        Cumulants { mean, variance: mean * q, third: q - p, fourth: 1.0 - 6.0 * p * q }
    }

    fn shape(&self) -> Ratios {
        Ratios::binomial(self.trials, self.p)
    }
}

impl Count for Urn {
    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        let Self { all, good, drawn, .. } = *self;
        let (mean, bad, left) = (drawn * (good / all), all - good, all - drawn);
        let variance = mean * left * (bad / (all * (all - 1.0)));
        let fourth = all * (all + 1.0) - 6.0 * (good * bad + drawn * left)
            + 6.0 * variance * (5.0 * all - 6.0);
        Cumulants {
            mean,
            variance,
            third: (left - drawn) * ((bad - good) / (all * (all - 2.0))),
            fourth: fourth * (1.0 / ((all - 2.0) * (all - 3.0))),
        }
    }

    fn shape(&self) -> Ratios {
        Ratios { mode: self.mode, ..Ratios::hypergeometric(self.all, self.good, self.drawn) }
    }
}

/// The least count whose CDF is over `chance`.
#[inline(always)]
pub fn quantile(maths: Maths, count: impl Count, chance: f64) -> f64 {
    let cumulants = count.cumulants();
    let is_sure = cumulants.variance >= SURE_FROM;
    if maths == Maths::Careful && !is_sure {
        return by_summing(count, chance);
    }
    // From a whole number, so that a huge mean does not round the fraction away.
    let start = floor(cumulants.mean);
    let (beyond, doubt) = cumulants.expansion(start, maths.normal_quantile(chance));
    let steps = floor(beyond);
    let is_clear = (beyond - steps - 0.5).abs() < 0.5 - doubt;
    if is_clear | is_sure { start + steps } else { f64::NAN }
}

impl Cumulants {
    /// How far the quantile at the normal's `z` lies beyond `start`, and a bound on the error.
    /// The bound is fitted, with a margin that the test holds it to.
    #[inline(always)]
    pub fn expansion(&self, start: f64, z: f64) -> (f64, f64) {
        let Self { mean, variance, third, fourth } = *self;
        let (square, deviation) = (z * z, variance.sqrt());
        let inverse = 1.0 / deviation;
        let bend = (fourth * (square - 3.0) - 1.0) * (1.0 / 24.0)
            - third * third * (2.0 * square - 5.0) * (1.0 / 36.0);
        let skew = third * (square - 1.0) * (1.0 / 6.0);
        let beyond = (mean - start + 0.5) + z * (deviation + bend * inverse) + skew;
        let doubt = (0.04 + square * (0.03 + 0.015 * square)) * inverse * inverse;
        (beyond, if (variance > 0.5) & (square < 2.0 * variance) { doubt } else { 1.0 })
    }
}

/// Outwards from the mode for the total, and then again to where `chance` falls.
fn by_summing(count: impl Count, chance: f64) -> f64 {
    let shape @ Ratios { mode, high: most, .. } = count.shape();
    let downwards = || {
        outwards(mode, mode, -1.0, move |k| {
            let (above, below) = shape.ratio(k - 1.0);
            below / above
        })
    };
    let upwards = || {
        outwards(mode, most - mode, 1.0, move |k| {
            let (above, below) = shape.ratio(k);
            above / below
        })
    };
    let under_mode: f64 = downwards().sum();
    let past_start_of_mode = chance * (under_mode + 1.0 + upwards().sum::<f64>()) - under_mode;
    if past_start_of_mode < 0.0 {
        mode - steps_to_cover(-past_start_of_mode, downwards())
    } else {
        mode + steps_to_cover(past_start_of_mode - 1.0, upwards())
    }
}

/// The chances of up to `steps` counts beside the mode, relative to its own.
#[inline(always)]
fn outwards(
    mode: f64,
    steps: f64,
    sign: f64,
    ratio: impl Fn(f64) -> f64,
) -> impl Iterator<Item = f64> {
    (0..steps as i64).scan(1.0, move |weight, step| {
        *weight *= ratio(mode + sign * step as f64);
        (*weight >= NEGLIGIBLE).then_some(*weight)
    })
}

#[inline(always)]
fn steps_to_cover(mut left: f64, mut weights: impl Iterator<Item = f64>) -> f64 {
    let mut steps = 0.0;
    while left > 0.0
        && let Some(weight) = weights.next()
    {
        (left, steps) = (left - weight, steps + 1.0);
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At each step of the CDF, returns the expansion's error as a share of its bound.
    fn worst_error(count: impl Count) -> f64 {
        let (cumulants, Ratios { mode, high: most, .. }) = (count.cumulants(), count.shape());
        let reach = 40.0 + 10.0 * cumulants.variance.sqrt().ceil();
        let first = (mode - reach).max(0.0);
        let counts =
            (0..=(most.min(mode + reach) - first) as u32).map(|step| first + f64::from(step));
        let mut log_weight = 0.0;
        let weights: Vec<_> = counts
            .map(|k| {
                let ((above, below), here) = (count.shape().ratio(k), log_weight);
                log_weight += (above / below).ln();
                (k, here)
            })
            .collect();
        let at_mode = weights[(mode - first) as usize].1;
        let total: f64 = weights.iter().map(|(_, log)| (log - at_mode).exp()).sum();
        let (mut cdf, mut worst) = (0.0, 0f64);
        for (index, &(k, log)) in weights.iter().enumerate() {
            let chance = (log - at_mode).exp() / total;
            cdf += chance;
            if chance < 1e-7 {
                continue;
            }
            for inside in [cdf - 0.999 * chance, cdf - 0.001 * chance] {
                let quick = quantile(Maths::Lanes, count, inside);
                assert!(quick.is_nan() || quick == k, "{quick}, not {k}");
                assert!(index % 16 != 0 && k > 50.0 || by_summing(count, inside) == k);
            }
            if k < most {
                let (beyond, doubt) =
                    cumulants.expansion(k + 1.0, Maths::Careful.normal_quantile(cdf));
                worst = worst.max(if doubt < 0.5 { beyond.abs() / doubt } else { 0.0 });
            }
        }
        worst
    }

    #[test]
    fn the_expansion_stays_well_within_its_bound() {
        let sizes = || (0..90).map(|step| 1.13f64.powi(step).round());
        let mut worst = [0f64; 2];
        for p in [1e-9, 1e-3, 0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5] {
            for size in sizes() {
                let trials = (0.2 * size / p).round();
                worst[0] = worst[0].max(worst_error(Binomial { trials, p }));
                for drawn_share in [1e-4, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5] {
                    let all = (trials / drawn_share).round();
                    if all < 9e15 {
                        worst[1] =
                            worst[1].max(worst_error(Urn::new(all, (all * p).floor(), trials)));
                    }
                }
            }
        }
        assert!(worst.iter().all(|error| (0.1..0.7).contains(error)), "{worst:?}");
    }
}
