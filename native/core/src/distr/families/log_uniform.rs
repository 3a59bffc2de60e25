//! Density in proportion to 1 / x, from Low to below High.
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one word.

use super::{Bounded, Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::{clamp, open_unit, times_fourth_power};

/// As a multiple of Low, so that a narrow interval far from 1 keeps its digits.
pub const LOG_UNIFORM: Family =
    family!("log_uniform", &["Low", "High"], Floats, |parameters, run| {
        let low = parameters.positive(0)?;
        let high = parameters.within(1, low.., "a number >= Low")?;
        let growth = libm::log1p((high - low) / low);
        let width = if growth.is_finite() { growth } else { libm::log(high) - libm::log(low) };
        let largest = high.next_down().max(low);
        let prepared = run.inversion(
            Precision::Bits53,
            Nanoseconds(5),
            #[inline(always)]
            move |maths, [bits]| {
                let exponent = width * open_unit(bits);
                let value = maths.unless(exponent > 700.0, low * maths.exp(exponent), || {
                    times_fourth_power(low, libm::exp(0.25 * exponent))
                });
                clamp(value, low, largest)
            },
        );
        Ok(prepared.within(low, largest))
    });
