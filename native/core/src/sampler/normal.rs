//! Marsaglia and Tsang's Ziggurat, "The Ziggurat Method for Generating Random
//! Variables", 2000. The order of each float operation is part of the stream.

use super::normal_tables::{HEIGHTS, TAIL_START, ZIGGURAT_LAYERS};
use super::uniform;
use crate::{Error, Format, Source};

pub(crate) const MAGNITUDE_MASK: u64 = (1 << 51) - 1;

/// Whose `exp` and `log` decide the draws near the curve.
#[derive(Clone, Copy)]
pub(crate) enum Maths {
    /// The C library's, as in the BEAM.
    Platform,
    /// The libm crate's.
    Portable,
}

impl Maths {
    fn exp(self, x: f64) -> f64 {
        match self {
            Self::Platform => x.exp(),
            Self::Portable => libm::exp(x),
        }
    }

    /// Fails on zero, as `math:log/1` does.
    fn log(self, x: f64) -> Result<f64, Error> {
        match self {
            _ if x == 0.0 => Err(Error::Overflow),
            Self::Platform => Ok(x.ln()),
            Self::Portable => Ok(libm::log(x)),
        }
    }
}

/// Where a word has its 51-bit magnitude, and where its sign.
#[inline(always)]
pub(crate) const fn magnitude_and_sign_shifts(format: Format) -> (u32, u32) {
    if format.deprecated { (0, 51) } else { (format.bits - 51, format.bits - 52) }
}

/// `rand:normal_s/1`. Like it, fails if the tail draws an exact zero.
#[inline]
pub fn normal<S: Source + ?Sized>(source: &mut S) -> Result<f64, Error> {
    sample(source, Maths::Platform)
}

/// [`normal`] with maths that give the same sequence on every platform.
#[inline]
pub fn portable_normal<S: Source + ?Sized>(source: &mut S) -> Result<f64, Error> {
    sample(source, Maths::Portable)
}

#[inline(always)]
pub(crate) fn sample<S: Source + ?Sized>(source: &mut S, maths: Maths) -> Result<f64, Error> {
    loop {
        if let (value, true) = attempt(source, maths)? {
            return Ok(value);
        }
    }
}

/// One point in one layer: its value, and whether it lies under the curve.
#[inline(always)]
pub(crate) fn attempt<S: Source + ?Sized>(
    source: &mut S,
    maths: Maths,
) -> Result<(f64, bool), Error> {
    let (magnitude_shift, sign_shift) = magnitude_and_sign_shifts(source.format());
    let word = source.next_word();
    let magnitude = (word >> magnitude_shift) & MAGNITUDE_MASK;
    let signed = |x: f64| f64::from_bits(x.to_bits() | (word >> sign_shift) << 63);
    let layer = usize::from(magnitude as u8);
    let (inner_limit, width) = ZIGGURAT_LAYERS[layer];
    let x = magnitude as f64 * width;
    if magnitude < inner_limit {
        Ok((signed(x), true))
    } else if layer == 0 {
        Ok((signed(tail(source, maths)?), true))
    } else {
        let height = (HEIGHTS[layer - 1] - HEIGHTS[layer]) * uniform(source) + HEIGHTS[layer];
        Ok((signed(x), is_under_curve(layer, x, height, maths)))
    }
}

#[inline(always)]
fn is_under_curve(layer: usize, x: f64, height: f64, maths: Maths) -> bool {
    let edge = ZIGGURAT_LAYERS[layer].1 * (MAGNITUDE_MASK + 1) as f64;
    below_exp(height, HEIGHTS[layer], 0.5 * (edge - x) * (edge + x), || maths.exp(-0.5 * x * x))
}

/// Whether `height < exact()`, which must be about `base * exp(d)` with `d` from
/// 0 to 0.8. A short series settles nearly every case without calling it.
#[inline(always)]
pub(crate) fn below_exp(height: f64, base: f64, d: f64, exact: impl FnOnce() -> f64) -> bool {
    let square = d * d;
    let series = base * ((1.0 + d) + square * (0.5 + d * (1.0 / 6.0)));
    // The terms left out are under d^4 / 20. The constant is far more than all
    // rounding, in the tables and in any `exp`.
    let doubt = base * (square * square * 0.05 + 1e-9);
    if (height - series).abs() > doubt { height < series } else { height < exact() }
}

#[inline(always)]
fn tail<S: Source + ?Sized>(source: &mut S, maths: Maths) -> Result<f64, Error> {
    loop {
        let beyond = -1.0 / TAIL_START * maths.log(uniform(source))?;
        let exponential = -maths.log(uniform(source))?;
        if exponential + exponential > beyond * beyond {
            return Ok(TAIL_START + beyond);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_never_overrules_exp() {
        for (layer, &(inner_limit, width)) in ZIGGURAT_LAYERS.iter().enumerate().skip(1) {
            for part in 0..=100 {
                let x = (inner_limit + (MAGNITUDE_MASK - inner_limit) / 100 * part) as f64 * width;
                let curve = (-0.5 * x * x).exp();
                assert!(!is_under_curve(layer, x, curve, Maths::Platform));
                assert!(is_under_curve(layer, x, curve.next_down(), Maths::Platform));
            }
        }
    }
}
