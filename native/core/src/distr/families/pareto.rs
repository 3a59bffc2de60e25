//! CDF 1 - (Scale / x)^Shape, from Scale.
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one pair.

use super::{Bounded, Family, Nanoseconds, Runner};
use crate::distr::words::pieces::Precision;
use crate::maths::{TWO_TO_MINUS_53, is_simple_exponent, unit};
use crate::simd::seldom;

pub const PARETO: Family = family!("pareto", &["Scale", "Shape"], Floats, |parameters, run| {
    let (scale, exponent) = (parameters.positive_or_zero(0)?, -1.0 / parameters.positive(1)?);
    let prepared = if scale == 0.0 {
        seldom();
        run.constant::<f64>(0.0)
    } else if is_simple_exponent(exponent) {
        seldom();
        pareto::<R, true>(run, scale, exponent)
    } else {
        pareto::<R, false>(run, scale, exponent)
    };
    Ok(prepared.within(scale, f64::INFINITY))
})
.at_worst(Nanoseconds(100));

#[inline(always)]
fn pareto<R: Runner, const SIMPLE: bool>(run: R, scale: f64, exponent: f64) -> R::Output {
    run.inversion(
        Precision::Bits64,
        Nanoseconds(14),
        #[inline(always)]
        move |maths, [bits]| {
            maths.scaled_pow::<SIMPLE>(scale, unit(bits) + TWO_TO_MINUS_53, exponent)
        },
    )
}
