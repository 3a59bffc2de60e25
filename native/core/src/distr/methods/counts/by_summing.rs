//! The count that a [`Table`] would give, without building it.
//!
//! With the mode's weight as 1, let L and U be the weights below and above it. The table
//! gives the count in whose weight `t = u (L + 1 + U) - L` falls, measured from the start of
//! the mode's. Here L and U are summed only until the weights are small. No later ratio is
//! above the larger, r, of the last one and the shape's `far_ratio`, so at most `w r / (1 - r)`
//! is left after a weight w. That bounds t on both sides, and if no step lies between the
//! bounds, the count is certain. Otherwise the sums go further, and at last the table is built.

use super::ratios::{Ratio, Ratios};
use super::table::Table;
use crate::distr::words::pieces::{Precision, scalar_unit};
use crate::maths::clamp;

/// The sums stop at these weights. A few draws in a hundred need the second.
const STOPS: [f64; 2] = [4e-3, 1e-9];
/// Of the total. Either way rounds at most 16 times for each of under 2^12 weights, and
/// a factor that cancels is whole or nearly so. So each sum is right to 2^-36, tails included.
pub const ROUNDING: f64 = 1e-10;

impl Ratios {
    #[inline(never)]
    pub fn invert(&self, bits: u64) -> i64 {
        let settled = STOPS.iter().find_map(|&stop| self.settle(bits, stop));
        settled.unwrap_or_else(|| Table::of(Precision::Bits53, self).count(bits))
    }

    fn settle(&self, bits: u64, stop: f64) -> Option<i64> {
        let (Self { low, mode, high, far_ratio, ratio: [a, b, c, d] }, unit) =
            (*self, scalar_unit(bits));
        let up = Side::new(high - mode, [a, b, c, d], mode, 1.0);
        let down = Side::new(mode - low, [c, d, a, b], mode - 1.0, -1.0);
        let ((lower, lower_rest), (upper, upper_rest)) =
            (down.sum(stop, 0.0), up.sum(stop, far_ratio));
        let total = lower + 1.0 + upper;
        let (place, rounding) = (unit * total - lower, total * ROUNDING);
        let (less, more) = ((1.0 - unit) * lower_rest + rounding, unit * upper_rest + rounding);
        let count = if place < 0.0 {
            mode - down.walk(-place, 0.0, [more, less])?
        } else {
            mode + up.walk(place, 1.0, [less, more])?
        };
        Some(count as i64)
    }
}

/// The weights on one side of the mode, by the factors of the ratio from each step to the next.
struct Side {
    steps: f64,
    factors: Ratio,
}

impl Side {
    #[inline(always)]
    fn new(steps: f64, ratio: Ratio, from: f64, sign: f64) -> Self {
        Self {
            steps,
            factors: ratio.map(|[constant, slope]| [constant + slope * from, sign * slope]),
        }
    }

    #[inline(always)]
    fn ratio(&self, step: f64) -> (f64, f64) {
        let [a, b, c, d] = self.factors.map(|[start, slope]| start + slope * step);
        if step < self.steps { (a * b, c * d) } else { (0.0, 1.0) }
    }

    /// The sum so far, and a bound on the rest. Four steps share a division.
    #[inline(always)]
    fn sum(&self, stop: f64, far_ratio: f64) -> (f64, f64) {
        if self.steps <= 0.0 {
            return (0.0, 0.0);
        }
        // A tail that falls slowly leaves more behind each weight.
        let stop = stop * (1.0 - far_ratio).max(1.0 / 32.0);
        let (mut sum, mut weight, mut step) = (0.0, 1.0, 0.0);
        loop {
            let ((a0, b0), (a1, b1)) = (self.ratio(step), self.ratio(step + 1.0));
            let ((a2, b2), (a3, b3)) = (self.ratio(step + 2.0), self.ratio(step + 3.0));
            let (near, far, far_below) = (a0 * a1, a2 * a3, b2 * b3);
            let inverse = 1.0 / (b0 * b1 * far_below);
            sum += weight * (((a0 * b1 + near) * far_below + near * (a2 * b3 + far)) * inverse);
            weight *= near * far * inverse;
            step += 4.0;
            if weight > stop {
                continue;
            }
            let ratio = clamp(a3 / b3, far_ratio, f64::INFINITY);
            return (sum, if ratio < 1.0 { weight * ratio / (1.0 - ratio) } else { f64::INFINITY });
        }
    }

    /// The steps out to the weight in which `distance` falls, if it still does when it is moved
    /// by `less` or `more`. The mode itself has `own` of this side's length.
    #[inline(always)]
    fn walk(&self, distance: f64, own: f64, [less, more]: [f64; 2]) -> Option<f64> {
        let (mut steps, mut start, mut end, mut weight) = (0.0, 0.0, own, 1.0);
        // Rounding can leave the sum short.
        while end < distance && weight > ROUNDING {
            let (above, below) = self.ratio(steps);
            weight *= above / below;
            (steps, start, end) = (steps + 1.0, end, end + weight);
        }
        (start < distance - less && distance + more < end).then_some(steps)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At every step of the table and beside it, and on a grid.
    fn agrees(shape: Ratios) {
        let table = Table::of(Precision::Bits53, &shape);
        let steps = table.steps().flat_map(|unit| {
            let near = [0.0, 1e-16, 1e-13, 1e-10, 1e-8, 1e-6, 1e-4];
            near.into_iter().flat_map(move |offset| [unit - offset, unit + offset])
        });
        let grid = (0..1000).map(|i| (f64::from(i) + 0.37) / 1000.0);
        let bits = |unit: f64| (unit * 2f64.powi(64)) as u64;
        for unit in steps.chain(grid.clone()).filter(|unit| (0.0..1.0).contains(unit)) {
            assert_eq!(shape.invert(bits(unit)), table.count(bits(unit)), "{:?}", shape.ratio);
        }
        let settled = grid.filter(|&unit| shape.settle(bits(unit), STOPS[0]).is_some()).count();
        assert!(settled > 750, "{settled} settled of {:?}", shape.ratio);
    }

    #[test]
    fn it_gives_the_tables_count_and_seldom_needs_it() {
        for size in (0..40).map(|step| 256.0 * 0.8f64.powi(step)).chain([0.0, 1e-300]) {
            agrees(Ratios::poisson(size));
            for p in [1e-9, 0.3, 0.999, 1.0] {
                let trials = (size / (p * (1.0f64 - p)).max(1e-9)).floor();
                agrees(Ratios::binomial(trials, p));
                agrees(Ratios::hypergeometric(9.0 * trials, (9.0 * trials * p).floor(), trials));
            }
            agrees(Ratios::negative_binomial(size / 256.0, 31.0 / 32.0, 0.0));
            agrees(Ratios::negative_binomial(1.0 + size, 0.5, size.floor()));
            agrees(Ratios::log_series(0.9 * size / 256.0));
        }
    }
}
