//! Density A x^(A - 1), on [0, 1].
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one word.

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::open_unit;

/// The float's own last place already outweighs what `pow` would gain in accuracy.
pub const POWER: Family = family!("power", &["A"], Floats, |parameters, run| {
    let inverse = 1.0 / parameters.positive_or_zero(0)?;
    if inverse.is_infinite() {
        return Ok(run.constant::<f64>(0.0));
    }
    Ok(run.inversion(
        Precision::Bits53,
        Nanoseconds(8),
        #[inline(always)]
        move |maths, [bits]| maths.exp(inverse * maths.log(open_unit(bits))),
    ))
});
