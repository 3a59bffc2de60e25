//! The count that a narrow distribution's table would give, with none of the table's work.
//!
//! The table gives the count in whose step of the CDF a uniform falls, and its steps lie within
//! [`ROUNDING`] of the true ones. So any estimate of the true CDF settles the count if the uniform
//! is clear of every step by the estimate's error and that much more. There are two:
//!
//! - The first few chances, from a closed form and their ratios. The exponent of the closed form
//!   is at most 700, so the sums are right to 1e-12, and `ROUNDING` has room for that.
//! - The Cornish-Fisher expansion, which gives the quantile as a real number. Its first omitted
//!   terms are a quartic in the normal's z, times the cube of the skew, over the variance, and
//!   its bound has that form. The tests hold the error under 0.7 of the bound at every step.
//!   The table's rounding moves a step by at most 2^-36 of the total, which up to |z| = 5 is
//!   1e-5 deviations. With a variance of up to 1024, that is under 0.05 of the bound.
//!
//! What both leave open, far tails included, goes to [`Ratios::invert`].

use std::ops::Range;

use super::by_summing::ROUNDING;
use super::cornish_fisher::{Binomial, Count, Cumulants};
use super::ratios::Ratios;
use super::urn::Urn;
use crate::distr::words::pieces::scalar_unit;
use crate::maths::{Maths, floor, unit};

/// The expansion's bound is shown to hold up to this |z|.
const REACH: f64 = 5.0;
/// Up to this mean one value sums its chances, as that is quicker than the expansion.
const SUMS_FIRST_UP_TO: f64 = 8.0;
/// Up to this mean it is quicker than [`Ratios::invert`].
const SUMS_UP_TO: f64 = 64.0;

/// A distribution of counts that has a table.
pub trait Narrow: Copy {
    /// The chances that each lane sums.
    const SUMMED: usize;

    fn shape(&self) -> Ratios;

    /// The count is `offset + sign * rarer`, and the other methods describe `rarer`.
    #[inline(always)]
    fn offset_and_sign(&self) -> (f64, f64) {
        (0.0, 1.0)
    }

    /// With a variance of 0 where the expansion is of no use.
    fn cumulants(&self) -> Cumulants;

    fn chances(&self, maths: Maths) -> Option<Chances>;

    /// In lanes: `rarer`, or NaN.
    #[inline(always)]
    fn by_first_chances(&self, unit: f64) -> f64 {
        match self.chances(Maths::Lanes) {
            Some(chances) => chances.sum_first(Self::SUMMED, unit),
            None => f64::NAN,
        }
    }

    /// In lanes: the table's count, or NaN.
    #[inline(always)]
    fn guess(&self, bits: u64) -> f64 {
        let (offset, sign) = self.offset_and_sign();
        let unit = if sign < 0.0 { 1.0 - unit(bits) } else { unit(bits) };
        let expanded = by_expansion(Maths::Lanes, self.cumulants(), unit);
        let summed = self.by_first_chances(unit);
        offset + sign * if expanded.is_nan() { summed } else { expanded }
    }

    /// The table's count.
    #[inline(always)]
    fn count(&self, bits: u64) -> f64 {
        let ((offset, sign), cumulants) = (self.offset_and_sign(), self.cumulants());
        let unit = if sign < 0.0 { 1.0 - scalar_unit(bits) } else { scalar_unit(bits) };
        let mut rarer = f64::NAN;
        if Self::SUMMED == 0 || cumulants.mean > SUMS_FIRST_UP_TO {
            rarer = by_expansion(Maths::Careful, cumulants, unit);
        }
        if rarer.is_nan() && cumulants.mean <= SUMS_UP_TO {
            rarer =
                self.chances(Maths::Careful).map_or(f64::NAN, |chances| chances.sum_until(unit));
        }
        if rarer.is_nan() { self.shape().invert(bits) as f64 } else { offset + sign * rarer }
    }
}

#[inline(always)]
fn by_expansion(maths: Maths, cumulants: Cumulants, unit: f64) -> f64 {
    if maths == Maths::Careful && cumulants.variance <= 0.5 {
        return f64::NAN;
    }
    let (beyond, doubt) = bounded_expansion(cumulants, maths.normal_quantile(unit));
    let count = floor(beyond);
    if (beyond - count - 0.5).abs() < 0.5 - doubt { count } else { f64::NAN }
}

/// The quantile as a real number, and a bound on its error.
#[inline(always)]
fn bounded_expansion(cumulants: Cumulants, z: f64) -> (f64, f64) {
    let (beyond, doubt) = cumulants.expansion(0.0, z);
    // Only a negative binomial is more skewed than a Poisson.
    let skew = if cumulants.third > 1.0 { cumulants.third } else { 1.0 };
    let variance = cumulants.variance;
    let holds =
        (z.abs() < REACH) & (variance > 0.5 * skew * skew) & (z * z * skew * skew < 2.0 * variance);
    (beyond, if holds { doubt * skew * skew * skew } else { 1.0 })
}

/// The chance of the `least` count, and `level + rise / k` for the ratio of count k's to the last.
pub struct Chances {
    least: f64,
    first: f64,
    level: f64,
    rise: f64,
}

impl Chances {
    #[inline(always)]
    fn sum_first(&self, summed: usize, unit: f64) -> f64 {
        // In halves, as the compiler unrolls only short loops, and lanes need them unrolled.
        let half = self.sum(0..summed / 2, [self.first, unit, self.least, 1.0]);
        let [_, left, count, nearest] = self.sum(summed / 2..summed, half);
        if (left < 0.0) & (nearest > ROUNDING) { count } else { f64::NAN }
    }

    #[inline(always)]
    fn sum(
        &self,
        steps: Range<usize>,
        [mut chance, mut left, mut count, mut nearest]: [f64; 4],
    ) -> [f64; 4] {
        for step in steps {
            left -= chance;
            count += if left >= 0.0 { 1.0 } else { 0.0 };
            nearest = if left.abs() < nearest { left.abs() } else { nearest };
            chance *= self.level + self.rise * (1.0 / (self.least + (step + 1) as f64));
        }
        [chance, left, count, nearest]
    }

    #[inline(always)]
    fn sum_until(&self, unit: f64) -> f64 {
        let (mut chance, mut left, mut count) = (self.first, unit, self.least);
        // Near 1, rounding could leave a rest that no count takes.
        if unit > 1.0 - 2.0 * ROUNDING {
            return f64::NAN;
        }
        while left >= chance {
            (left, count) = (left - chance, count + 1.0);
            chance *= self.level + self.rise / count;
        }
        if left > ROUNDING && chance - left > ROUNDING { count } else { f64::NAN }
    }
}

#[derive(Clone, Copy)]
pub struct Poisson(pub f64);

impl Narrow for Poisson {
    const SUMMED: usize = 8;

    #[inline(always)]
    fn shape(&self) -> Ratios {
        Ratios::poisson(self.0)
    }

    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        Cumulants { mean: self.0, variance: self.0, third: 1.0, fourth: 1.0 }
    }

    #[inline(always)]
    fn chances(&self, maths: Maths) -> Option<Chances> {
        Some(Chances { least: 0.0, first: maths.exp(-self.0), level: 0.0, rise: self.0 })
    }
}

#[derive(Clone, Copy)]
pub struct Trials {
    pub trials: f64,
    pub p: f64,
}

impl Trials {
    #[inline(always)]
    fn rarer(&self) -> Binomial {
        Binomial { trials: self.trials, p: if self.p > 0.5 { 1.0 - self.p } else { self.p } }
    }
}

impl Narrow for Trials {
    const SUMMED: usize = 8;

    #[inline(always)]
    fn shape(&self) -> Ratios {
        Ratios::binomial(self.trials, self.p)
    }

    #[inline(always)]
    fn offset_and_sign(&self) -> (f64, f64) {
        if self.p > 0.5 { (self.trials, -1.0) } else { (0.0, 1.0) }
    }

    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        self.rarer().cumulants()
    }

    #[inline(always)]
    fn chances(&self, maths: Maths) -> Option<Chances> {
        let Binomial { trials, p } = self.rarer();
        let (first, odds) = (maths.exp(trials * maths.log1p(-p)), p / (1.0 - p));
        Some(Chances { least: 0.0, first, level: -odds, rise: (trials + 1.0) * odds })
    }
}

/// The hypergeometric: the `good` among those `drawn` from `all`, without replacement.
#[derive(Clone, Copy)]
pub struct FromUrn {
    pub all: f64,
    pub good: f64,
    pub drawn: f64,
}

impl Narrow for FromUrn {
    const SUMMED: usize = 0;

    #[inline(always)]
    fn shape(&self) -> Ratios {
        Ratios::hypergeometric(self.all, self.good, self.drawn)
    }

    #[inline(always)]
    fn offset_and_sign(&self) -> (f64, f64) {
        let urn = Urn::new(self.all, self.good, self.drawn);
        (urn.offset, urn.sign)
    }

    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        Urn::new(self.all, self.good, self.drawn).cumulants()
    }

    #[inline(always)]
    fn chances(&self, _: Maths) -> Option<Chances> {
        None
    }

    /// With no closed form, the weights' own sum scales the uniform. The ratios fall, so a
    /// geometric series bounds what that sum leaves out.
    #[inline(always)]
    fn by_first_chances(&self, unit: f64) -> f64 {
        let Urn { all, good, drawn, .. } = Urn::new(self.all, self.good, self.drawn);
        let (mut sums, mut sum, mut weight, mut ratio) = ([0.0; 10], 0.0, 1.0, 0.0);
        for (count, slot) in sums.iter_mut().enumerate() {
            let count = count as f64;
            sum += weight;
            *slot = sum;
            ratio = (good - count) * (drawn - count)
                / ((count + 1.0) * (all - good - drawn + (count + 1.0)));
            weight *= ratio;
        }
        let (mut count, mut nearest) = (0.0, sum);
        for partial in sums {
            let left = unit * sum - partial;
            count += if left >= 0.0 { 1.0 } else { 0.0 };
            nearest = if left.abs() < nearest { left.abs() } else { nearest };
        }
        let is_clear =
            ((weight == 0.0) | (ratio < 0.5)) & (nearest > 2.0 * weight + ROUNDING * sum);
        if is_clear { count } else { f64::NAN }
    }
}

/// The failures before `r` successes.
#[derive(Clone, Copy)]
pub struct Failures {
    pub r: f64,
    pub p: f64,
    pub mode: f64,
}

impl Narrow for Failures {
    const SUMMED: usize = 24;

    #[inline(always)]
    fn shape(&self) -> Ratios {
        Ratios::negative_binomial(self.r, 1.0 - self.p, self.mode)
    }

    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        let (q, inverse) = (1.0 - self.p, 1.0 / self.p);
        let (mean, fourth) = (self.r * q * inverse, 1.0 + 6.0 * q * inverse * inverse);
        Cumulants { mean, variance: mean * inverse, third: (1.0 + q) * inverse, fourth }
    }

    #[inline(always)]
    fn chances(&self, maths: Maths) -> Option<Chances> {
        let (first, q) = (maths.exp(self.r * maths.log(self.p)), 1.0 - self.p);
        Some(Chances { least: 0.0, first, level: q, rise: (self.r - 1.0) * q })
    }
}

#[derive(Clone, Copy)]
pub struct LogSeries(pub f64);

impl Narrow for LogSeries {
    const SUMMED: usize = 12;

    #[inline(always)]
    fn shape(&self) -> Ratios {
        Ratios::log_series(self.0)
    }

    #[inline(always)]
    fn cumulants(&self) -> Cumulants {
        Cumulants { mean: 0.0, variance: 0.0, third: 0.0, fourth: 0.0 }
    }

    #[inline(always)]
    fn chances(&self, maths: Maths) -> Option<Chances> {
        let p = self.0;
        Some(Chances { least: 1.0, first: -p / maths.log1p(-p), level: p, rise: -p })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distr::methods::counts::table::Table;
    use crate::distr::words::pieces::Precision;

    /// Tries crafted words on both sides of every step of the table. Returns the expansion's
    /// worst error as a share of its bound, and the share of a grid that lanes leave open.
    fn compare(counts: impl Narrow) -> (f64, f64) {
        let (shape, (offset, sign)) = (counts.shape(), counts.offset_and_sign());
        let table = Table::of(Precision::Bits53, &shape);
        let is_open = |place: u64| {
            let bits = place.min((1 << 53) - 1) << 11;
            let (expected, guess) = (table.count(bits) as f64, counts.guess(bits));
            assert!(guess.is_nan() || guess == expected, "{:?} {place}", shape.ratio);
            assert_eq!(counts.count(bits), expected, "{:?} {place}", shape.ratio);
            guess.is_nan()
        };
        let mut worst = 0f64;
        for step in table.steps() {
            let place = (step * 2f64.powi(53)) as u64;
            for distance in [0, 1, 1 << 12, 1 << 20, 1 << 27, 1 << 34, 1 << 41] {
                is_open(place + distance);
                is_open(place.saturating_sub(distance));
            }
            let beside = (place.min((1 << 53) - 2) + 1) << 11;
            let rarer = sign * (table.count(beside) as f64 - offset) + f64::from(sign < 0.0);
            let z = sign * Maths::Careful.normal_quantile(step);
            let (beyond, doubt) = bounded_expansion(counts.cumulants(), z);
            worst = worst.max(if doubt < 0.5 { (beyond - rarer).abs() / doubt } else { 0.0 });
        }
        for end in (0..53).flat_map(|power| [(1 << power) - 1, (1 << 53) - (1 << power)]) {
            is_open(end);
        }
        let open = (0..251).filter(|cell| is_open((2 * cell + 1) * ((1 << 53) / 502))).count();
        (worst, open as f64 / 251.0)
    }

    fn check<N: Narrow>(all: impl Iterator<Item = N>, errors: Range<f64>, open: f64) {
        let results: Vec<_> = all.map(compare).collect();
        let worst = results.iter().map(|result| result.0).fold(0.0, f64::max);
        let mean = results.iter().map(|result| result.1).sum::<f64>() / results.len() as f64;
        assert!(errors.contains(&worst) && mean < open, "error {worst}, open {mean}");
    }

    fn variances(greatest: f64, steps: i32) -> impl Iterator<Item = f64> + Clone {
        let spaced =
            move |step| greatest * (0.1 / greatest).powf(f64::from(step) / f64::from(steps));
        (0..steps).map(spaced).chain([1e-3, 1e-9, 1e-300, 0.0])
    }

    #[test]
    fn poisson() {
        check(variances(256.0, 400).map(Poisson), 0.1..0.7, 0.02);
    }

    #[test]
    fn binomial() {
        let chances =
            [1e-13, 1e-3, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.51, 0.7, 0.9, 0.999, 1.0 - 1e-13];
        let of_variance = |variance: f64| {
            chances.map(|p| Trials { trials: (variance / (p * (1.0 - p))).floor(), p })
        };
        let sure = [0.0, 1.0].map(|p| Trials { trials: 9e15, p });
        check(variances(256.0, 40).flat_map(of_variance).chain(sure), 0.1..0.7, 0.02);
    }

    #[test]
    fn hypergeometric() {
        let shares = [1e-6, 0.03, 0.2, 0.5, 0.7, 1.0 - 1e-6];
        let urn = |variance: f64, good: f64, drawn: f64| {
            let all = (variance / (good * (1.0 - good) * drawn * (1.0 - drawn))).ceil();
            FromUrn { all, good: (all * good).floor(), drawn: (all * drawn).floor() }
        };
        let urns = variances(250.0, 25)
            .flat_map(|variance| shares.map(|good| shares.map(|drawn| urn(variance, good, drawn))));
        check(urns.flatten(), 0.1..0.7, 0.05);
    }

    #[test]
    fn negative_binomial() {
        let chances =
            [1.0 / 32.0, 0.06, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99, 1.0 - 1e-12];
        let failures =
            |r: f64, p: f64| Failures { r, p, mode: floor((r - 1.0).max(0.0) * (1.0 - p) / p) };
        let of_variance =
            |variance: f64| chances.map(|p| failures(variance * p * p / (1.0 - p), p));
        check(
            variances(1024.0, 50).flat_map(of_variance).chain([failures(3.0, 1.0)]),
            0.1..0.7,
            0.1,
        );
    }

    #[test]
    fn log_series() {
        check(variances(256.0, 99).map(|size| LogSeries(0.9 * size / 256.0)), 0.0..0.7, 0.03);
    }
}
