//! Distributions of counts, by the ratios of their neighbouring probabilities.

/// P(k + 1) / P(k) is the product of the first two over that of the others. Each is
/// `[constant, slope]` in k.
pub type Ratio = [[f64; 2]; 4];

const ONE: [f64; 2] = [1.0, 0.0];
const NEXT: [f64; 2] = [1.0, 1.0];

#[derive(Clone, Copy)]
pub struct Ratios {
    pub low: f64,
    pub mode: f64,
    pub high: f64,
    /// Where the ratios rise beyond the mode, what they stay under. Otherwise they fall outwards.
    pub far_ratio: f64,
    pub ratio: Ratio,
}

impl Ratios {
    /// For a count that has no greatest value.
    const ENDLESS: f64 = (1u64 << 53) as f64;

    #[inline(always)]
    pub fn poisson(mean: f64) -> Self {
        let (mode, ratio) = (crate::maths::floor(mean), [[mean, 0.0], ONE, NEXT, ONE]);
        Self { low: 0.0, mode, high: Self::ENDLESS, far_ratio: 0.0, ratio }
    }

    #[inline(always)]
    pub fn binomial(trials: f64, p: f64) -> Self {
        let mode = crate::maths::floor((trials + 1.0) * p).min(trials);
        let ratio = [[trials, -1.0], [p, 0.0], NEXT, [1.0 - p, 0.0]];
        Self { low: 0.0, mode, high: trials, far_ratio: 0.0, ratio }
    }

    #[inline(always)]
    pub fn hypergeometric(all: f64, good: f64, drawn: f64) -> Self {
        let spare = all - good - drawn;
        let (low, high) = (if spare < 0.0 { -spare } else { 0.0 }, good.min(drawn));
        let mode =
            crate::maths::floor((drawn + 1.0) * (good + 1.0) / (all + 2.0)).max(low).min(high);
        let ratio = [[good, -1.0], [drawn, -1.0], NEXT, [spare + 1.0, 1.0]];
        Self { low, mode, high, far_ratio: 0.0, ratio }
    }

    #[inline(always)]
    pub fn negative_binomial(r: f64, q: f64, mode: f64) -> Self {
        let ratio = [[r, 1.0], [q, 0.0], NEXT, ONE];
        Self { low: 0.0, mode, high: Self::ENDLESS, far_ratio: q, ratio }
    }

    #[inline(always)]
    pub fn log_series(p: f64) -> Self {
        let ratio = [[p, 0.0], [0.0, 1.0], NEXT, ONE];
        Self { low: 1.0, mode: 1.0, high: Self::ENDLESS, far_ratio: p, ratio }
    }

    /// As numerator and denominator.
    #[inline(always)]
    pub fn ratio(&self, k: f64) -> (f64, f64) {
        let [a, b, c, d] = self.ratio.map(|[constant, slope]| constant + slope * k);
        (a * b, c * d)
    }
}
