//! Counts with parameters that change from draw to draw, so that no set-up is repaid.
//! Each takes at least one pair, and a bounded time whatever its parameters.

use super::attempts::REFUSED;
use super::feed::Pairs;
use super::transformed_rejection::Hat;
use super::urn::Urn;
use crate::Error;
use crate::maths::{Maths, floor, open_unit};

/// Below this mean, walking up from zero is quicker than a hat.
const HAT_FROM: f64 = 16.0;
/// From here [`stirling_rest`]'s series is right to 1e-11.
pub const STIRLING_FROM: f64 = 8.0;

/// log(Gamma(x)) less (x - 1/2) log(x) - x + log(2 pi) / 2. In lanes, only from [`STIRLING_FROM`].
#[inline(always)]
pub fn stirling_rest(maths: Maths, x: f64) -> f64 {
    if maths == Maths::Careful && x < STIRLING_FROM {
        let leading = (x - 0.5) * libm::log(x) - x + 0.5 * libm::log(std::f64::consts::TAU);
        return libm::lgamma(x) - leading;
    }
    let inverse = 1.0 / x;
    let square = inverse * inverse;
    inverse
        * (1.0 / 12.0 - square * (1.0 / 360.0 - square * (1.0 / 1260.0 - square * (1.0 / 1680.0))))
}

pub fn poisson(pairs: &mut Pairs, mean: f64) -> Result<i64, Error> {
    if mean < HAT_FROM {
        return Ok(walk(pairs, libm::exp(-mean), |count| mean / (count + 1.0)));
    }
    if mean < 9e18 { Ok(under(&Hat::poisson(mean), pairs)) } else { Err(Error::Overflow) }
}

/// A binomial's chance, up to a half, with what depends on it alone.
#[derive(Clone, Copy)]
pub struct Chance {
    p: f64,
    odds: f64,
    log_q: f64,
}

impl Chance {
    pub fn new(p: f64) -> Self {
        Self { p, odds: p / (1.0 - p), log_q: libm::log1p(-p) }
    }

    #[inline(always)]
    pub fn binomial(&self, pairs: &mut Pairs, trials: i64) -> i64 {
        let trials = trials as f64;
        if trials * self.p >= HAT_FROM {
            return under(&Hat::binomial(trials, self.p), pairs);
        }
        walk(pairs, libm::exp(trials * self.log_q), |count| {
            self.odds * (trials - count) / (count + 1.0)
        })
    }
}

#[inline(always)]
fn under(hat: &Hat, pairs: &mut Pairs) -> i64 {
    loop {
        let distance = hat.attempt(Maths::Careful, [pairs.bits(), pairs.bits()]);
        if distance != REFUSED {
            return hat.mode as i64 + distance as i64;
        }
    }
}

/// Inversion from the chance of 0, and each next one's `ratio` to it.
#[inline(always)]
fn walk(pairs: &mut Pairs, at_zero: f64, ratio: impl Fn(f64) -> f64) -> i64 {
    loop {
        let (mut left, mut chance, mut count) = (pairs.unit(), at_zero, 0.0);
        while left >= chance && chance > 0.0 {
            left -= chance;
            chance *= ratio(count);
            count += 1.0;
        }
        // Rounding can leave a float that no count takes.
        if chance > 0.0 {
            return count as i64;
        }
    }
}

/// By Stadlober's ratio of uniforms: "The Ratio of Uniforms Approach for
/// Generating Discrete Random Variates", 1990. The constants are the paper's.
pub fn hypergeometric(pairs: &mut Pairs, urn: &Urn) -> i64 {
    let Urn { all, good, drawn, mode, .. } = *urn;
    let most = good.min(drawn);
    if most == 0.0 {
        pairs.bits();
        return urn.unfold(0.0) as i64;
    }
    let mean = drawn * (good / all);
    let variance = mean * (1.0 - good / all) * (all - drawn) / (all - 1.0);
    let width = 1.7155277699214135 * (variance + 0.5).sqrt() + 0.8989161620588988;
    let series = (variance > 16.0).then(|| urn.series());
    loop {
        let (root, across) = (open_unit(pairs.bits()), pairs.unit() - 0.5);
        let distance = floor(mean - mode + 0.5 + width * across / root);
        if (0.0..=most).contains(&(mode + distance)) && urn.exceeds(series, distance, root * root) {
            return urn.unfold(mode + distance) as i64;
        }
    }
}

impl Urn {
    /// Whether P(mode + distance) / P(mode) is at least `height`.
    #[inline(always)]
    fn exceeds(&self, series: Option<super::urn::Series>, distance: f64, height: f64) -> bool {
        if let Some((log_share, doubt)) = series.map(|series| series.at(distance)) {
            let clearance = log_share - crate::maths::rough_log(height);
            if clearance.abs() > doubt + crate::maths::ROUGH_LOG_ERROR {
                return clearance > 0.0;
            }
        }
        let [a, b, c, d] = self.cells();
        let (steps, [a, b, c, d]) =
            (distance.abs(), if distance < 0.0 { [c, d, a, b] } else { [a, b, c, d] });
        if steps <= 32.0 {
            let ratio = |step: f64| (c - step) * (d - step) / ((a + step + 1.0) * (b + step + 1.0));
            return (0..steps as u32).map(|step| ratio(step.into())).product::<f64>() >= height;
        }
        // log((cell + by)! / cell!), but for terms in `by` alone, which cancel.
        let growth = |cell: f64, by: f64| {
            let rest = stirling_rest(Maths::Careful, cell + by + 1.0)
                - stirling_rest(Maths::Careful, cell + 1.0);
            (cell + by + 0.5) * libm::log1p(by / (cell + 1.0)) + rest
        };
        let slope = libm::log((c + 1.0) * (d + 1.0) / ((a + 1.0) * (b + 1.0)));
        let bends = growth(a, steps) + growth(b, steps) + growth(c, -steps) + growth(d, -steps);
        steps * slope - bends >= libm::log(height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_judge_a_count_follows_the_textbook_ratios() {
        for (all, good, drawn) in
            [(90, 40, 30), (900, 400, 300), (50_000, 20_000, 9000), (1 << 53, 1 << 30, 1 << 33)]
        {
            let urn = Urn::new(all, good, drawn);
            let ([a, b, c, d], series) = (urn.cells(), Some(urn.series()));
            for (sign, [a, b, c, d]) in [(1.0, [a, b, c, d]), (-1.0, [c, d, a, b])] {
                let mut share = 1.0;
                for step in (1..=c.min(d).min(300.0) as u32).map(f64::from) {
                    share *= (c - step + 1.0) * (d - step + 1.0) / ((a + step) * (b + step));
                    for (series, by) in
                        [(None, 1e-8), (series, 1e-8), (series, 0.01), (series, 0.5)]
                    {
                        assert!(
                            urn.exceeds(series, sign * step, share * (1.0 - by)),
                            "{all} {step}"
                        );
                        assert!(
                            !urn.exceeds(series, sign * step, share * (1.0 + by)),
                            "{all} {step}"
                        );
                    }
                }
            }
        }
    }
}
