//! Marsaglia and Tsang's Ziggurat, "The Ziggurat Method for Generating Random
//! Variables", 2000. The order of each float operation is part of the stream.

pub(super) mod tables;

use tables::{HEIGHTS, TAIL_START, ZIGGURAT_LAYERS};

use super::uniform;
use super::ziggurat::{MAGNITUDE_MASK, PackedLayers, Ziggurat, below_exp};
use crate::{Error, Format, Source};

/// Whose `exp` and `log` decide the draws near the curve.
#[derive(Clone, Copy)]
pub(crate) enum Library {
    /// The C library's, as in the BEAM.
    Platform,
    /// The libm crate's.
    Portable,
}

impl Library {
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

impl Ziggurat for Library {
    #[inline(always)]
    fn layers(&self) -> &PackedLayers {
        static LAYERS: PackedLayers = PackedLayers::new(&ZIGGURAT_LAYERS);
        &LAYERS
    }

    #[inline(always)]
    fn shifts(&self, format: Format) -> (u32, Option<u32>) {
        let (magnitude, sign) = magnitude_and_sign_shifts(format);
        (magnitude, Some(sign))
    }

    #[inline(always)]
    fn attempt<S: Source + ?Sized>(&self, source: &mut S) -> Result<(f64, bool), Error> {
        attempt(source, *self)
    }
}

/// Where a word has its 51-bit magnitude, and where its sign.
#[inline(always)]
const fn magnitude_and_sign_shifts(format: Format) -> (u32, u32) {
    if format.deprecated { (0, 51) } else { (format.bits - 51, format.bits - 52) }
}

/// `rand:normal_s/1`. Like it, fails if the tail draws an exact zero.
#[inline]
pub fn normal<S: Source + ?Sized>(source: &mut S) -> Result<f64, Error> {
    Library::Platform.sample(source)
}

/// [`normal`] with maths that give the same sequence on every platform.
#[inline]
pub fn portable_normal<S: Source + ?Sized>(source: &mut S) -> Result<f64, Error> {
    Library::Portable.sample(source)
}

/// One point in one layer: its value, and whether it lies under the curve.
#[inline(always)]
fn attempt<S: Source + ?Sized>(source: &mut S, maths: Library) -> Result<(f64, bool), Error> {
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
fn is_under_curve(layer: usize, x: f64, height: f64, maths: Library) -> bool {
    let edge = ZIGGURAT_LAYERS[layer].1 * (MAGNITUDE_MASK + 1) as f64;
    below_exp(height, HEIGHTS[layer], 0.5 * (edge - x) * (edge + x), || maths.exp(-0.5 * x * x))
}

#[inline(always)]
fn tail<S: Source + ?Sized>(source: &mut S, maths: Library) -> Result<f64, Error> {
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
                assert!(!is_under_curve(layer, x, curve, Library::Platform));
                assert!(is_under_curve(layer, x, curve.next_down(), Library::Platform));
            }
        }
    }
}
