use super::{Family, Prepared};
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::{TWO_TO_MINUS_53, is_simple_exponent, unit};

pub const WEIBULL: Family = Family::new("weibull", &["Scale", "Shape"], |parameters| {
    let (scale, exponent) = (parameters.positive(0)?, 1.0 / parameters.positive(1)?);
    let build = if is_simple_exponent(exponent) { weibull::<true> } else { weibull::<false> };
    Ok(build(scale, exponent))
});

fn weibull<const SIMPLE: bool>(scale: f64, exponent: f64) -> Prepared<'static> {
    inversion(
        Feed::Pairs,
        18,
        #[inline(always)]
        move |maths, [bits]| {
            maths.scaled_pow::<SIMPLE>(scale, -maths.log(unit(bits) + TWO_TO_MINUS_53), exponent)
        },
    )
}
