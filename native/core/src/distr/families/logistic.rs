//! CDF 1 / (1 + exp(-(x - Mean) / Scale)).
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one word.

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::open_unit;

pub const LOGISTIC: Family = family!("logistic", &["Mean", "Scale"], Floats, |parameters, run| {
    let (mean, scale) = (parameters.number(0)?, parameters.positive_or_zero(1)?);
    Ok(run.inversion(
        Precision::Bits53,
        Nanoseconds(5),
        #[inline(always)]
        move |maths, [bits]| {
            let below = open_unit(bits);
            maths.place(mean, scale, maths.log(below / (1.0 - below)))
        },
    ))
});
