//! Wide binomial distributions, and the Poisson as their limit, by Hörmann's
//! BTRS: "The Generation of Binomial Random Variates", 1993. rand_distr's
//! methods are only a little faster than NumPy's.

use fearless_simd::Simd;

use super::block::{self, Block};
use super::{Cost, Dist};
use crate::vector::Kernel;

pub(super) fn poisson(mean: f64) -> Dist<'static> {
    counts(Hat::new(mean, None, 0.0), 0, 1)
}

pub(super) fn binomial(trials: u64, p: f64) -> Dist<'static> {
    // The hat fits only the rarer outcome.
    let (rarer, offset, sign) = if p > 0.5 { (1.0 - p, trials as i64, -1) } else { (p, 0, 1) };
    counts(Hat::new(trials as f64 * rarer, Some(trials as f64), rarer), offset, sign)
}

fn counts(hat: Hat, offset: i64, sign: i64) -> Dist<'static> {
    Dist::integers(Cost::about(12), move |stream, out| {
        block::refuse_zero_state(stream, out)?;
        block::fill(stream, out, |block| {
            block.path.run(InBatches { hat: &hat, block });
            block.locally(|block| {
                while block.has_words() {
                    hat.attempt::<1>(block);
                }
            });
            Ok(())
        })?;
        out.iter_mut().for_each(|count| *count = offset + sign * *count);
        Ok(())
    })
}

/// Leaves it to the compiler to turn a batch's arithmetic into vector code.
struct InBatches<'a, 'b> {
    hat: &'a Hat,
    block: &'a mut Block<'b>,
}

impl Kernel for InBatches<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        const BATCH: usize = 64;
        const WORDS_AN_ATTEMPT: usize = 4;
        self.block.locally(
            #[inline(always)]
            |block| {
                while block.slots.len() - block.read >= BATCH * WORDS_AN_ATTEMPT {
                    self.hat.attempt::<BATCH>(block);
                }
            },
        );
    }
}

/// How far [`rough_log`] can be off.
const LOG_ERROR: f64 = 1e-3;

/// The exponent, and a cubic in the mantissa.
#[inline(always)]
fn rough_log(x: f64) -> f64 {
    let exponent = f64::from((x.to_bits() >> 52) as i32 - 1023);
    let m = f64::from_bits(x.to_bits() << 12 >> 12 | 1f64.to_bits()) - 1.0;
    exponent * std::f64::consts::LN_2 + m * (0.987_45 + m * (-0.408_41 + m * 0.114_64))
}

/// `a`, `b` and `alpha` are named as in the paper.
struct Hat {
    mean: f64,
    variance: f64,
    trials: Option<f64>,
    mode: f64,
    a: f64,
    b: f64,
    alpha: f64,
    surely_below: f64,
}

impl Hat {
    fn new(mean: f64, trials: Option<f64>, p: f64) -> Self {
        let variance = mean * (1.0 - p);
        let deviation = variance.sqrt();
        let b = 1.15 + 2.53 * deviation;
        Self {
            mean,
            variance,
            trials,
            mode: libm::floor(mean + p),
            a: -0.0873 + 0.0248 * b + 0.01 * p,
            b,
            alpha: (2.83 + 5.1 / b) * deviation,
            surely_below: 0.92 - 4.2 / b,
        }
    }

    /// Makes `N` attempts, and branches only in the few cases that the squeezes leave open.
    #[inline(always)]
    fn attempt<const N: usize>(&self, block: &mut Block) {
        let (mut us, mut vs) = ([0.0; N], [0.0; N]);
        for i in 0..N {
            (us[i], vs[i]) = (block.unit() - 0.5, block.unit());
        }
        let (mut counts, mut heights, mut verdicts) = ([0.0; N], [0.0; N], [0.0; N]);
        for i in 0..N {
            let inverse_margin = 1.0 / (0.5 - us[i].abs());
            counts[i] = self.count(us[i], inverse_margin);
            heights[i] = vs[i] * self.height(inverse_margin);
            let (normal, doubt) = self.normal_approximation(counts[i]);
            let clearance = normal - rough_log(heights[i]);
            let sure = (us[i].abs() <= 0.43) & (vs[i] <= self.surely_below);
            // Positive accepts, negative refuses, and zero leaves it open.
            let squeezed = if clearance.abs() > doubt + LOG_ERROR { clearance } else { 0.0 };
            verdicts[i] = if sure { 1.0 } else { squeezed };
        }
        for i in 0..N {
            if verdicts[i] == 0.0 && self.is_under_histogram(counts[i], heights[i]) {
                verdicts[i] = 1.0;
            }
        }
        for i in 0..N {
            block.push_if(counts[i] as i64, verdicts[i] > 0.0);
        }
    }

    /// Counts from the mode, so that a huge mean does not round the fraction away.
    #[inline(always)]
    fn count(&self, u: f64, inverse_margin: f64) -> f64 {
        // Adding and removing this rounds to an integer, with no call on any CPU.
        const ROUNDER: f64 = (3u64 << 51) as f64;
        let offset = (2.0 * self.a * inverse_margin + self.b) * u + (self.mean - self.mode);
        self.mode + ((offset + ROUNDER) - ROUNDER)
    }

    /// Of the hat, relative to the probability of the mode.
    #[inline(always)]
    fn height(&self, inverse_margin: f64) -> f64 {
        self.alpha / (self.a * inverse_margin * inverse_margin + self.b)
    }

    #[cold]
    fn is_under_histogram(&self, count: f64, height: f64) -> bool {
        // The ends themselves are 16 deviations away or more.
        (1.0..self.trials.unwrap_or(1e18)).contains(&count)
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
        let poissons = [256.01, 256.99, 1e4, 1e15].map(|mean| Hat::new(mean, None, 0.0));
        binomials.map(|(n, p)| Hat::new(n * p, Some(n), p)).into_iter().chain(poissons)
    }

    #[test]
    fn the_rough_log_keeps_its_bound() {
        for x in (1..20_000).map(|i| f64::from(i) / 3000.0) {
            assert!((rough_log(x) - x.ln()).abs() < LOG_ERROR, "{x}");
        }
    }

    #[test]
    fn neighbouring_weights_have_the_textbook_ratio() {
        for hat in hats() {
            for deviations in -8..8 {
                let k = (hat.mode + f64::from(deviations) * hat.variance.sqrt()).floor();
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
                let count = hat.count(u, inverse_margin);
                if count < 1.0 || count >= hat.trials.unwrap_or(1e18) {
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
