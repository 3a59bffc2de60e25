use super::Family;
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

pub const RAYLEIGH: Family = Family::new("rayleigh", &["Scale"], |parameters| {
    let scale = parameters.positive(0)?;
    Ok(inversion(
        Feed::Words,
        6,
        #[inline(always)]
        move |maths, [bits]| scale * (-2.0 * maths.log(open_unit(bits))).sqrt(),
    ))
});
