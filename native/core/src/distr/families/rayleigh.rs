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
