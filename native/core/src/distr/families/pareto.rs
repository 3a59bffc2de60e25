use super::{Family, Prepared};
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::{TWO_TO_MINUS_53, is_simple_exponent, unit};

pub const PARETO: Family = Family::new("pareto", &["Scale", "Shape"], |parameters| {
    let (scale, exponent) = (parameters.positive(0)?, -1.0 / parameters.positive(1)?);
    let build = if is_simple_exponent(exponent) { pareto::<true> } else { pareto::<false> };
    Ok(build(scale, exponent).within(scale, f64::INFINITY))
});

fn pareto<const SIMPLE: bool>(scale: f64, exponent: f64) -> Prepared<'static> {
    inversion(
        Feed::Pairs,
        14,
        #[inline(always)]
        move |maths, [bits]| {
            maths.scaled_pow::<SIMPLE>(scale, unit(bits) + TWO_TO_MINUS_53, exponent)
        },
    )
}
