use super::Family;
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

pub const GUMBEL: Family = Family::new("gumbel", &["Mode", "Scale"], |parameters| {
    let (mode, scale) = (parameters.number(0)?, parameters.positive(1)?);
    Ok(inversion(
        Feed::Words,
        8,
        #[inline(always)]
        move |maths, [bits]| maths.place(mode, scale, -maths.log(-maths.log(open_unit(bits)))),
    ))
});
