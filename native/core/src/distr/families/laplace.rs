use super::Family;
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

/// An exponential with a sign, from the one bit that the float leaves over.
pub const LAPLACE: Family = Family::new("laplace", &["Mean", "Scale"], |parameters| {
    let (mean, scale) = (parameters.number(0)?, parameters.positive(1)?);
    Ok(inversion(
        Feed::Words,
        5,
        #[inline(always)]
        move |maths, [bits]| {
            let size = maths.log(open_unit(bits << 1));
            maths.place(mean, scale, if bits >> 63 == 0 { size } else { -size })
        },
    ))
});
