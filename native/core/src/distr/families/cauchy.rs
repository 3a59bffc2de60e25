use std::f64::consts::PI;

use super::Family;
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::unit;

pub const CAUCHY: Family = Family::new("cauchy", &["Median", "Scale"], |parameters| {
    let (median, scale) = (parameters.number(0)?, parameters.positive(1)?);
    Ok(inversion(
        Feed::Pairs,
        10,
        #[inline(always)]
        move |maths, [bits]| maths.place(median, scale, maths.tan(PI * unit(bits))),
    ))
});
