//! CDF exp(-exp(-(x - Mode) / Scale)).
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one word.

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::open_unit;

pub const GUMBEL: Family = family!("gumbel", &["Mode", "Scale"], Floats, |parameters, run| {
    let (mode, scale) = (parameters.number(0)?, parameters.positive_or_zero(1)?);
    Ok(run.inversion(
        Precision::Bits53,
        Nanoseconds(8),
        #[inline(always)]
        move |maths, [bits]| maths.place(mode, scale, -maths.log(-maths.log(open_unit(bits)))),
    ))
});
