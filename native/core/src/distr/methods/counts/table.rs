//! Narrow discrete distributions, by inverting a table of their CDF.
//!
//! The table is built outwards from the mode, from the ratios of neighbouring
//! probabilities. That takes no logarithm or power, so it stays accurate where
//! the parameters are extreme.

use std::sync::OnceLock;

use super::ratios::Ratios;
use crate::block::refuse_zero_state;
use crate::distr::prepared::{Cost, Fill};
use crate::distr::words::pieces::{AHEAD, Precision, scalar_unit};
use crate::simd::Path;
use crate::{Error, Stream};

/// Up to this variance a table has at most a few hundred entries: quick enough
/// to build for a single draw.
pub const MAX_VARIANCE: f64 = 256.0;
/// Relative to the mode, and below what a 53-bit float can pick.
pub const NEGLIGIBLE: f64 = 1.0 / (1u64 << 56) as f64;
const GUIDE_BITS: u32 = 11;
const GUIDE_CELLS: usize = 1 << GUIDE_BITS;
/// Fewer values than this do not repay building the guide.
const GUIDE_FROM: usize = 256;

pub struct Table {
    precision: Precision,
    first: i64,
    sums: Vec<f64>,
    total: f64,
    /// The index at each cell's start. Most cells end with the one that they start with.
    guide: OnceLock<Box<[u32; GUIDE_CELLS + 1]>>,
}

/// Turns weights into their running sums, and gives the last.
#[inline(always)]
pub fn accumulate(weights: &mut [f64]) -> f64 {
    let mut total = 0.0;
    for sum in weights {
        total += *sum;
        *sum = total;
    }
    total
}

/// How many of the running sums a piece falls beyond.
#[inline(always)]
pub fn search(sums: &[f64], total: f64, bits: u64) -> usize {
    let target = scalar_unit(bits) * total;
    sums.partition_point(|&sum| sum <= target)
}

impl Table {
    pub fn of(precision: Precision, shape: &Ratios) -> Self {
        let [low, mode, high] = [shape.low, shape.mode, shape.high].map(|count| count as u64);
        let ratio = |k: u64| shape.ratio(k as f64);
        let falling = |weight: &mut f64, (above, below): (f64, f64)| {
            *weight *= above / below;
            (*weight >= NEGLIGIBLE).then_some(*weight)
        };
        let mut weights = Vec::with_capacity(64);
        weights.extend((low..mode).rev().map(ratio).map(|(a, b)| (b, a)).scan(1.0, falling));
        let first = mode as i64 - weights.len() as i64;
        weights.reverse();
        weights.push(1.0);
        weights.extend((mode..high).map(ratio).scan(1.0, falling));
        Self::new(precision, first, weights)
    }

    /// Of the integers from `first`. The last weight must not be zero.
    pub fn new(precision: Precision, first: i64, mut sums: Vec<f64>) -> Self {
        let total = accumulate(&mut sums);
        // The last entry takes whatever rounding leaves over.
        sums.pop();
        Self { precision, first, sums, total, guide: OnceLock::new() }
    }

    #[inline(always)]
    pub fn count(&self, bits: u64) -> i64 {
        self.first + self.search(0..self.sums.len(), bits) as i64
    }

    /// The values of the CDF.
    #[cfg(test)]
    pub fn steps(&self) -> impl Iterator<Item = f64> {
        self.sums.iter().map(|sum| sum / self.total)
    }

    #[inline(always)]
    fn search(&self, among: std::ops::Range<usize>, bits: u64) -> usize {
        among.start + search(&self.sums[among], self.total, bits)
    }

    fn guide(&self) -> &[u32; GUIDE_CELLS + 1] {
        self.guide.get_or_init(|| {
            let mut index = 0;
            Box::new(std::array::from_fn(|cell| {
                let target = cell as f64 / GUIDE_CELLS as f64 * self.total;
                index += self.sums[index..].iter().take_while(|&&sum| sum <= target).count();
                index as u32
            }))
        })
    }
}

impl Fill<i64> for Table {
    fn fill(&self, stream: &mut dyn Stream, out: &mut [i64]) -> Result<(), Error> {
        refuse_zero_state(stream, out)?;
        let guide = if out.len() < GUIDE_FROM {
            self.guide.get().map(|guide| &**guide)
        } else {
            Some(self.guide())
        };
        let first = self.first as u64;
        for pieces in bytemuck::cast_slice_mut::<i64, u64>(out).chunks_mut(AHEAD) {
            let shift = self.precision.fill(stream, pieces);
            let Some(guide) = guide else {
                for piece in pieces {
                    *piece = first + self.search(0..self.sums.len(), *piece << shift) as u64;
                }
                continue;
            };
            for piece in pieces {
                let bits = *piece << shift;
                let cell = (bits >> (64 - GUIDE_BITS)) as usize;
                let (start, end) = (guide[cell] as usize, guide[cell + 1] as usize);
                *piece =
                    first + if start == end { start } else { self.search(start..end, bits) } as u64;
            }
        }
        Ok(())
    }

    fn nanoseconds(&self, path: Path) -> u32 {
        Cost::in_lanes(4).on(path)
    }

    fn one(&self, stream: &mut dyn Stream) -> Result<i64, Error> {
        refuse_zero_state(stream, &[()])?;
        let [bits] = self.precision.take(stream);
        Ok(self.count(bits))
    }
}
