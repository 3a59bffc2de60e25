use super::Family;
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

pub const LOGISTIC: Family = Family::new("logistic", &["Mean", "Scale"], |parameters| {
    let (mean, scale) = (parameters.number(0)?, parameters.positive(1)?);
    Ok(inversion(
        Feed::Words,
        5,
        #[inline(always)]
        move |maths, [bits]| {
            let below = open_unit(bits);
            maths.place(mean, scale, maths.log(below / (1.0 - below)))
        },
    ))
});
