//! Density exp(-|x - Mean| / Scale) / (2 Scale).
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one word.

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::open_unit;

/// An exponential with a sign, from the one bit that the float leaves over.
pub const LAPLACE: Family = family!("laplace", &["Mean", "Scale"], Floats, |parameters, run| {
    let (mean, scale) = (parameters.number(0)?, parameters.positive_or_zero(1)?);
    Ok(run.inversion(
        Precision::Bits53,
        Nanoseconds(5),
        #[inline(always)]
        move |maths, [bits]| {
            let size = maths.log(open_unit(bits << 1));
            maths.place(mean, scale, if bits >> 63 == 0 { size } else { -size })
        },
    ))
});
