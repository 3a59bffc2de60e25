//! Density in proportion to x^(-3 / 2) exp(-Shape (x - Mean)^2 / (2 Mean^2 x)).
//!
//! The inverse Gaussian, by Michael, Schucany and Haas, "Generating Random
//! Variates Using Transformations with Multiple Roots", 1976. The two roots are
//! Mean times and over one ratio, which is found without a subtraction.
//!
//! A value takes a normal and one pair.

use super::{Bounded, Family};
use crate::distr::methods::variates::Variate;

pub const WALD: Family = family!("wald", &["Mean", "Shape"], Floats, |parameters, run| {
    let (mean, shape) = (parameters.positive_or_zero(0)?, parameters.positive_or_zero(1)?);
    if mean == 0.0 || shape == 0.0 {
        return Ok(run.constant::<f64>(0.0));
    }
    let skew = 0.5 * (mean / shape);
    let prepared = run.of_variates(
        [Variate::Normal, Variate::Unit],
        #[inline(always)]
        move |maths, [normal, unit]| {
            let excess = skew * (normal * normal);
            let ratio = 1.0 + excess + (excess * (excess + 2.0)).sqrt();
            let value = if unit * (1.0 + ratio) <= ratio { mean / ratio } else { mean * ratio };
            // There the larger root has no chance, and Mean cancels out of the smaller.
            maths.unless(!ratio.is_finite(), value, || (shape / (normal * normal)).min(mean))
        },
    );
    Ok(prepared.within(f64::from_bits(1), f64::INFINITY))
});
