use super::Family;
use crate::distr::method::attempts::attempts;
use crate::distr::method::feed::Feed;
use crate::maths::unit;

pub const BERNOULLI: Family = Family::new("bernoulli", &["P"], |parameters| {
    let p = parameters.probability(0)?;
    Ok(attempts::<i64, 1, false>(
        Feed::Pairs,
        3,
        #[inline(always)]
        move |_, [bits]| {
            if unit(bits) < p { 1.0 } else { 0.0 }
        },
    ))
});
