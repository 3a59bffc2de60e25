//! Narrow discrete distributions, by inverting a table of their CDF.
//!
//! The table is built outwards from the mode, from the ratios of neighbouring
//! probabilities. That takes no logarithm or power, so it stays accurate where
//! the parameters are extreme.

use super::{Cost, Dist, block};

/// Up to this variance a table has at most a few hundred entries: quick enough
/// to build for a single draw.
pub(super) const MAX_VARIANCE: f64 = 256.0;
/// Relative to the mode, and below what a 53-bit float can pick.
const NEGLIGIBLE: f64 = 1.0 / (1u64 << 56) as f64;
const GUIDE_CELLS: usize = 2048;
/// Fewer values than this do not repay building the guide.
const GUIDE_FROM: usize = 256;

/// `ratio(k)` is P(k + 1) / P(k), as numerator and denominator, for `k` in `low..high`.
pub(super) fn table(
    low: u64,
    mode: u64,
    high: u64,
    ratio: impl Fn(f64) -> (f64, f64),
) -> Dist<'static> {
    let mut sums = Vec::with_capacity(64);
    let mut weight = 1.0;
    for k in (low..mode).rev() {
        let (above, below) = ratio(k as f64);
        weight *= below / above;
        if weight < NEGLIGIBLE {
            break;
        }
        sums.push(weight);
    }
    let first = mode as i64 - sums.len() as i64;
    sums.reverse();
    weight = 1.0;
    sums.push(weight);
    for k in mode..high {
        let (above, below) = ratio(k as f64);
        weight *= above / below;
        if weight < NEGLIGIBLE {
            break;
        }
        sums.push(weight);
    }

    let mut total = 0.0;
    for sum in &mut sums {
        total += *sum;
        *sum = total;
    }
    // The last entry takes whatever rounding leaves over.
    sums.pop();

    Dist::integers(Cost::about(6), move |stream, out| {
        if out.len() < GUIDE_FROM {
            return block::fill_each(stream, out, |block| {
                let target = block.unit() * total;
                Ok(first + sums.partition_point(|&sum| sum <= target) as i64)
            });
        }
        let mut index = 0;
        let guide: [u16; GUIDE_CELLS] = std::array::from_fn(|cell| {
            index = walk(&sums, index, cell as f64 / GUIDE_CELLS as f64 * total);
            index as u16
        });
        block::fill_each(stream, out, |block| {
            let unit = block.unit();
            let start = guide[(unit * GUIDE_CELLS as f64) as i32 as usize % GUIDE_CELLS];
            Ok(first + walk(&sums, start.into(), unit * total) as i64)
        })
    })
}

#[inline(always)]
fn walk(sums: &[f64], mut index: usize, target: f64) -> usize {
    while sums.get(index).is_some_and(|&sum| sum <= target) {
        index += 1;
    }
    index
}
