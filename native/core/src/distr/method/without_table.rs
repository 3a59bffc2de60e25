//! The count that a [`Table`] would give, without building it.
//!
//! With the mode's weight as 1, let L and U be the weights below and above it. The table
//! gives the count in whose weight `t = u (L + 1 + U) - L` falls, measured from the start of
//! the mode's. Here L and U are summed only until the weights are small. No later ratio is
//! above the larger, r, of the last one and the shape's `far_ratio`, so at most `w r / (1 - r)`
//! is left after a weight w. That bounds t on both sides, and if no step lies between the
//! bounds, the count is certain. Otherwise the sums go further, and at last the table is built.

use fearless_simd::prelude::*;

use super::feed::{Feed, scalar_unit};
use super::lanes::{Lanes, Vector};
use super::shape::Shape;
use super::table::Table;
use crate::simd::Kernel;

/// The sums stop at these weights. A few draws in a hundred need the second.
const STOPS: [f64; 2] = [4e-3, 1e-9];
/// Of the total. Either way rounds at most 16 times for each of under 2^12 weights, and
/// a factor that cancels is whole or nearly so. So each sum is right to 2^-36, tails included.
const ROUNDING: f64 = 1e-10;

impl Shape {
    pub fn invert(&self, bits: u64) -> i64 {
        match self.settle(bits, STOPS[0]) {
            Some(count) => count,
            None => self.invert_closely(bits),
        }
    }

    #[cold]
    pub fn invert_closely(&self, bits: u64) -> i64 {
        self.settle(bits, STOPS[1]).unwrap_or_else(|| Table::of(Feed::Words, self).count(bits))
    }

    #[inline(always)]
    fn settle(&self, bits: u64, stop: f64) -> Option<i64> {
        let count = settle(self.numbers(), scalar_unit(bits), stop);
        (count >= 0.0).then_some(count as i64)
    }
}

/// For each row of the shapes' numbers and of the units, writes the count in place of the
/// unit, or -1 where it is left open. The rows must come in whole vectors.
pub struct Counts<'a, const LENGTH: usize> {
    pub shapes: &'a [[f64; LENGTH]; Shape::NUMBERS],
    pub units: &'a mut [f64],
}

impl<const LENGTH: usize> Kernel for Counts<'_, LENGTH> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let lanes = S::f64s::LEN;
        for (group, units) in self.units.chunks_exact_mut(lanes).enumerate() {
            let unit = Vector::<S>(S::f64s::from_slice(simd, units));
            let mut shapes = [unit; Shape::NUMBERS];
            for (number, column) in shapes.iter_mut().zip(self.shapes) {
                number.0 = S::f64s::from_slice(simd, &column[group * lanes..][..lanes]);
            }
            settle(shapes, unit, STOPS[0]).0.store_slice(units);
        }
    }
}

#[inline(always)]
fn settle<F: Lanes>(shapes: [F; Shape::NUMBERS], unit: F, stop: f64) -> F {
    let [low, mode, high, far_ratio, a, da, b, db, c, dc, d, dd] = shapes;
    let [zero, one] = [unit.constant(0.0), unit.constant(1.0)];
    let under = mode - one;
    let up = Side {
        steps: high - mode,
        starts: [a + da * mode, b + db * mode, c + dc * mode, d + dd * mode],
        slopes: [da, db, dc, dd],
    };
    let down = Side {
        steps: mode - low,
        starts: [c + dc * under, d + dd * under, a + da * under, b + db * under],
        slopes: [zero - dc, zero - dd, zero - da, zero - db],
    };
    let ((lower, lower_rest), (upper, upper_rest)) =
        (down.sum(stop, zero), up.sum(stop, far_ratio));
    let total = lower + one + upper;
    let (place, rounding) = (unit * total - lower, total * unit.constant(ROUNDING));
    let (less, more) = ((one - unit) * lower_rest + rounding, unit * upper_rest + rounding);

    let mut side = up;
    side.steps = place.if_below(zero, down.steps, up.steps);
    for factor in 0..4 {
        side.starts[factor] = place.if_below(zero, down.starts[factor], up.starts[factor]);
        side.slopes[factor] = place.if_below(zero, down.slopes[factor], up.slopes[factor]);
    }
    let distance = place.if_below(zero, zero - place, place);
    let (steps, start, end) = side.walk(distance, place.if_below(zero, zero, one));
    let (nearest, furthest) =
        (distance - place.if_below(zero, more, less), distance + place.if_below(zero, less, more));
    let (count, open) = (place.if_below(zero, mode - steps, mode + steps), zero - one);
    start.if_below(nearest, furthest.if_below(end, count, open), open)
}

/// The weights on one side of the mode, by the factors of the ratio from each step to the next.
#[derive(Clone, Copy)]
struct Side<F> {
    steps: F,
    starts: [F; 4],
    slopes: [F; 4],
}

impl<F: Lanes> Side<F> {
    #[inline(always)]
    fn ratio(&self, step: f64) -> (F, F) {
        let (step, [a, b, c, d], [da, db, dc, dd]) =
            (self.steps.constant(step), self.starts, self.slopes);
        let (above, below) = ((a + da * step) * (b + db * step), (c + dc * step) * (d + dd * step));
        (
            step.if_below(self.steps, above, self.steps.constant(0.0)),
            step.if_below(self.steps, below, self.steps.constant(1.0)),
        )
    }

    /// The sum so far, and a bound on the rest. Four steps share a division.
    #[inline(always)]
    fn sum(&self, stop: f64, far_ratio: F) -> (F, F) {
        let [zero, one] = [self.steps.constant(0.0), self.steps.constant(1.0)];
        if !zero.any_below(self.steps) {
            return (zero, zero);
        }
        // A tail that falls slowly leaves more behind each weight.
        let (fall, slowest) = (one - far_ratio, one.constant(1.0 / 32.0));
        let stop = one.constant(stop) * fall.if_below(slowest, slowest, fall);
        let (mut sum, mut weight, mut step) = (zero, one, 0.0);
        loop {
            let ((a0, b0), (a1, b1)) = (self.ratio(step), self.ratio(step + 1.0));
            let ((a2, b2), (a3, b3)) = (self.ratio(step + 2.0), self.ratio(step + 3.0));
            let (near, far, far_below) = (a0 * a1, a2 * a3, b2 * b3);
            let inverse = one / (b0 * b1 * far_below);
            sum =
                sum + weight * (((a0 * b1 + near) * far_below + near * (a2 * b3 + far)) * inverse);
            weight = weight * (near * far * inverse);
            step += 4.0;
            if !stop.any_below(weight) {
                let last = a3 / b3;
                let ratio = last.if_below(far_ratio, far_ratio, last);
                let rest = weight * ratio / (one - ratio);
                return (sum, ratio.if_below(one, rest, self.steps.constant(f64::INFINITY)));
            }
        }
    }

    /// The steps out to the weight in which `distance` falls, with that weight's start and end.
    /// The mode itself has `own` of this side's length.
    #[inline(always)]
    fn walk(&self, distance: F, own: F) -> (F, F, F) {
        let [zero, one] = [self.steps.constant(0.0), self.steps.constant(1.0)];
        let (mut steps, mut start, mut end, mut weight, mut step) = (zero, zero, own, one, 0.0);
        // A lane that has arrived, or that rounding has left short, has no weight to add.
        while self.steps.constant(ROUNDING).any_below(end.if_below(distance, weight, zero)) {
            let (above, below) = self.ratio(step);
            weight = weight * (above / below);
            steps = end.if_below(distance, steps + one, steps);
            start = end.if_below(distance, end, start);
            end = end.if_below(distance, end + weight, end);
            step += 1.0;
        }
        (steps, start, end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// At every step of the table and beside it, and on a grid.
    fn agrees(shape: Shape) {
        let table = Table::of(Feed::Words, &shape);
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
        assert!(settled > 750, "{settled} settled of {:?}", shape.numbers());
    }

    #[test]
    fn it_gives_the_tables_count_and_seldom_needs_it() {
        for size in (0..40).map(|step| 256.0 * 0.8f64.powi(step)).chain([0.0, 1e-300]) {
            agrees(Shape::poisson(size));
            for p in [1e-9, 0.3, 0.999, 1.0] {
                let trials = (size / (p * (1.0f64 - p)).max(1e-9)).floor();
                agrees(Shape::binomial(trials, p));
                agrees(Shape::hypergeometric(9.0 * trials, (9.0 * trials * p).floor(), trials));
            }
            agrees(Shape::negative_binomial(size / 256.0, 31.0 / 32.0, 0.0));
            agrees(Shape::negative_binomial(1.0 + size, 0.5, size.floor()));
            agrees(Shape::log_series(0.9 * size / 256.0));
        }
    }
}
