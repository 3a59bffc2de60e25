//! Wide binomial distributions, and the Poisson as their limit, by Hörmann's
//! BTRS: "The Generation of Binomial Random Variates", 1993. rand_distr's
//! methods are only a little faster than NumPy's.

use crate::distr::formula::REFUSED;
use crate::maths::{Maths, ROUGH_LOG_ERROR, ROUNDER, floor, rough_log, unit};

/// `a`, `b` and `alpha` are named as in the paper.
#[derive(Clone, Copy)]
pub struct Hat {
    mean: f64,
    variance: f64,
    trials: Option<f64>,
    pub mode: f64,
    a: f64,
    b: f64,
    alpha: f64,
    surely_below: f64,
}

impl Hat {
    /// For a mean of 16 or more.
    #[inline(always)]
    pub fn poisson(mean: f64) -> Self {
        Self::new(mean, None, 0.0)
    }

    /// For a mean of 16 or more, and `p` up to a half.
    #[inline(always)]
    pub fn binomial(trials: f64, p: f64) -> Self {
        Self::new(trials * p, Some(trials), p)
    }

    #[inline(always)]
    fn new(mean: f64, trials: Option<f64>, p: f64) -> Self {
        let variance = mean * (1.0 - p);
        let deviation = variance.sqrt();
        let b = 1.15 + 2.53 * deviation;
        Self {
            mean,
            variance,
            trials,
            mode: floor(mean + p),
            a: -0.0873 + 0.0248 * b + 0.01 * p,
            b,
            alpha: (2.83 + 5.1 / b) * deviation,
            surely_below: 0.92 - 4.2 / b,
        }
    }

    /// What is slow to work out, for a runner's set-up.
    #[inline(always)]
    pub fn setup(&self) -> [f64; 4] {
        [self.a, self.b, self.alpha, self.surely_below]
    }

    /// An attempt at a count, with that set-up.
    #[inline(always)]
    pub fn count(
        self,
        maths: Maths,
        [a, b, alpha, surely_below]: [f64; 4],
        pairs: [u64; 2],
        place: impl Fn(f64) -> f64,
    ) -> f64 {
        let distance = Self { a, b, alpha, surely_below, ..self }.attempt(maths, pairs);
        if distance == REFUSED { REFUSED } else { place(self.mode + distance) }
    }

    /// A count's distance from the mode. In lanes, NaN where the squeezes leave it open.
    #[inline(always)]
    pub fn attempt(&self, maths: Maths, [first, second]: [u64; 2]) -> f64 {
        let (u, v) = (unit(first) - 0.5, unit(second));
        let inverse_margin = 1.0 / (0.5 - u.abs());
        let distance = self.distance(u, inverse_margin);
        let sure = (u.abs() <= 0.43) & (v <= self.surely_below);
        if sure {
            return distance;
        }
        let (count, height) = (self.mode + distance, v * self.height(inverse_margin));
        let (normal, doubt) = self.normal_approximation(count);
        let clearance = normal - rough_log(height);
        let is_clear = clearance.abs() > doubt + ROUGH_LOG_ERROR;
        let verdict = |accepted| if accepted { distance } else { REFUSED };
        maths.unless(!is_clear, verdict(clearance > 0.0), || {
            verdict(self.is_under_histogram(count, height))
        })
    }

    /// From the mode, so that a huge mean does not round the fraction away.
    #[inline(always)]
    fn distance(&self, u: f64, inverse_margin: f64) -> f64 {
        let offset = (2.0 * self.a * inverse_margin + self.b) * u + (self.mean - self.mode);
        (offset + ROUNDER) - ROUNDER
    }

    /// Of the hat, relative to the probability of the mode.
    #[inline(always)]
    fn height(&self, inverse_margin: f64) -> f64 {
        self.alpha / (self.a * inverse_margin * inverse_margin + self.b)
    }

    #[cold]
    fn is_under_histogram(&self, count: f64, height: f64) -> bool {
        (0.0..=self.trials.unwrap_or(1e19)).contains(&count)
            && libm::log(height) <= self.log_weight(count) - self.log_weight(self.mode)
    }

    /// Of log(P(count) / P(mode)), and Kachitvichyanukul and Schmeiser's bound on its error.
    #[inline(always)]
    fn normal_approximation(&self, count: f64) -> (f64, f64) {
        let (d, inverse) = ((count - self.mode).abs(), 1.0 / self.variance);
        let doubt = d * inverse * ((d * (d / 3.0 + 0.625) + 1.0 / 6.0) * inverse + 0.5);
        (-0.5 * d * d * inverse, if d < 0.5 * self.variance - 1.0 { doubt } else { f64::INFINITY })
    }

    /// log P(count), but for a constant. Stirling's series, arranged around the
    /// mean so that no large terms cancel.
    fn log_weight(&self, count: f64) -> f64 {
        let excess = count - self.mean;
        let side = |count: f64, excess: f64| {
            if count < 64.0 {
                let mean = count - excess;
                let log_chance = count * libm::log(mean) - mean - libm::lgamma(count + 1.0);
                return log_chance + 0.5 * libm::log(std::f64::consts::TAU * mean);
            }
            let correction = (1.0 - 1.0 / (30.0 * count * count)) / (12.0 * count);
            excess - (count + 0.5) * libm::log1p(excess / (count - excess)) - correction
        };
        side(count, excess) + self.trials.map_or(0.0, |trials| side(trials - count, -excess))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hats() -> impl Iterator<Item = Hat> {
        let binomials =
            [(1025.0, 0.5), (1300.0, 0.3), (3e4, 0.01), (1e5, 0.3), (1e12, 1e-9), (9e15, 0.5)];
        let narrow = [(32.0, 0.5), (33.0, 0.5), (60.0, 0.27), (200.0, 0.085), (1e6, 1.7e-5)];
        let binomials = [&binomials[..], &narrow].concat().into_iter();
        let poissons = [16.0, 16.9, 31.5, 90.0, 256.01, 256.99, 1e4, 1e15]
            .map(|mean| Hat::new(mean, None, 0.0));
        binomials.map(|(n, p)| Hat::new(n * p, Some(n), p)).chain(poissons)
    }

    #[test]
    fn neighbouring_weights_have_the_textbook_ratio() {
        for hat in hats() {
            for deviations in -8..8 {
                let k = (hat.mode + f64::from(deviations) * hat.variance.sqrt()).floor();
                if k < 0.0 || k >= hat.trials.unwrap_or(1e18) {
                    continue;
                }
                let failures = hat.trials.map_or(1.0, |n| (n - k) / (n - hat.mean));
                let expected = (hat.mean / (k + 1.0) * failures).ln();
                let error = hat.log_weight(k + 1.0) - hat.log_weight(k) - expected;
                assert!(error.abs() < 1e-11 + 1e-14 * hat.variance.sqrt(), "{} {k}", hat.mean);
            }
        }
    }

    #[test]
    fn the_hat_and_both_squeezes_bound_the_histogram() {
        for hat in hats() {
            for u in (-4990..4990).map(|i| f64::from(i) / 10_000.0) {
                let inverse_margin = 1.0 / (0.5 - u.abs());
                let count = hat.mode + hat.distance(u, inverse_margin);
                if count < 0.0 || count > hat.trials.unwrap_or(1e18) {
                    continue;
                }
                let exact = hat.log_weight(count) - hat.log_weight(hat.mode);
                let share = exact.exp() / hat.height(inverse_margin);
                assert!(share <= 1.0, "{} {u}", hat.mean);
                assert!(u.abs() > 0.43 || share >= hat.surely_below, "{} {u}", hat.mean);
                let (normal, doubt) = hat.normal_approximation(count);
                assert!((exact - normal).abs() <= doubt + 1e-6, "{} {u}", hat.mean);
            }
        }
    }
}
