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
