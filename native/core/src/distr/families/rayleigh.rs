//! CDF 1 - exp(-x^2 / (2 Scale^2)).
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one word.

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::open_unit;

/// By inverting the CDF, for which one float's worth of random bits is enough.
pub const RAYLEIGH: Family = family!("rayleigh", &["Scale"], Floats, |parameters, run| {
    let scale = parameters.positive_or_zero(0)?;
    Ok(run.inversion(
        Precision::Bits53,
        Nanoseconds(6),
        #[inline(always)]
        move |maths, [bits]| scale * (-2.0 * maths.log(open_unit(bits))).sqrt(),
    ))
});
