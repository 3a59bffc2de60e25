use super::Family;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

pub const RAYLEIGH: Family = family!("rayleigh", &["Scale"], Floats, |parameters, run| {
    let scale = parameters.positive_or_zero(0)?;
    Ok(run.inversion(
        Feed::Words,
        6,
        #[inline(always)]
        move |maths, [bits]| scale * (-2.0 * maths.log(open_unit(bits))).sqrt(),
    ))
});
