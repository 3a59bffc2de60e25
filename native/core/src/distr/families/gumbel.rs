use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::open_unit;

pub const GUMBEL: Family = family!("gumbel", &["Mode", "Scale"], Floats, |parameters, run| {
    let (mode, scale) = (parameters.number(0)?, parameters.positive_or_zero(1)?);
    Ok(run.inversion(
        Precision::Bits53,
        Nanoseconds(8),
        #[inline(always)]
        move |maths, [bits]| maths.place(mode, scale, -maths.log(-maths.log(open_unit(bits)))),
    ))
});
