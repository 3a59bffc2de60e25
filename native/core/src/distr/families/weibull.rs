//! CDF 1 - exp(-(x / Scale)^Shape).
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one pair.

use super::{Family, Nanoseconds, Runner};
use crate::distr::words::pieces::Precision;
use crate::maths::{TWO_TO_MINUS_53, is_simple_exponent, unit};
use crate::simd::seldom;

pub const WEIBULL: Family = family!("weibull", &["Scale", "Shape"], Floats, |parameters, run| {
    let (scale, exponent) = (parameters.positive_or_zero(0)?, 1.0 / parameters.positive(1)?);
    let prepared = if scale == 0.0 {
        seldom();
        run.constant::<f64>(0.0)
    } else if is_simple_exponent(exponent) {
        seldom();
        weibull::<R, true>(run, scale, exponent)
    } else {
        weibull::<R, false>(run, scale, exponent)
    };
    Ok(prepared)
})
.at_worst(Nanoseconds(100));

#[inline(always)]
fn weibull<R: Runner, const SIMPLE: bool>(run: R, scale: f64, exponent: f64) -> R::Output {
    run.inversion(
        Precision::Bits64,
        Nanoseconds(18),
        #[inline(always)]
        move |maths, [bits]| {
            maths.scaled_pow::<SIMPLE>(scale, -maths.log(unit(bits) + TWO_TO_MINUS_53), exponent)
        },
    )
}
