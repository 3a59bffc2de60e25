use super::Family;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

pub const GUMBEL: Family = family!("gumbel", &["Mode", "Scale"], Floats, |parameters, run| {
    let (mode, scale) = (parameters.number(0)?, parameters.positive_or_zero(1)?);
    Ok(run.inversion(
        Feed::Words,
        8,
        #[inline(always)]
        move |maths, [bits]| maths.place(mode, scale, -maths.log(-maths.log(open_unit(bits)))),
    ))
});
