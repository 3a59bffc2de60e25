//! Density in proportion to 1 / (1 + ((x - Median) / Scale)^2).
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one pair.

use std::f64::consts::PI;

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::unit;

pub const CAUCHY: Family = family!("cauchy", &["Median", "Scale"], Floats, |parameters, run| {
    let (median, scale) = (parameters.number(0)?, parameters.positive_or_zero(1)?);
    Ok(run.inversion(
        Precision::Bits64,
        Nanoseconds(10),
        #[inline(always)]
        move |maths, [bits]| maths.place(median, scale, maths.tan(PI * unit(bits))),
    ))
});
