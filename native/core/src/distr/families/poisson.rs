use super::Family;
use crate::distr::method::feed::Feed;
use crate::distr::method::narrow::Poisson;
use crate::distr::method::table::MAX_VARIANCE;
use crate::distr::method::transformed_rejection::Hat;

pub const POISSON: Family = family!("poisson", &["Mean"], Integers, |parameters, run| {
    // Counts must stay below 2^53 to be exact as floats.
    let mean = parameters.within(0, 0.0..=1e15, "a number from 0 to 1.0e15")?;
    if mean <= MAX_VARIANCE {
        return Ok(run.table(Feed::Pairs, Poisson(mean)));
    }
    Ok(Hat::poisson(mean).counts(run, 0.0, 1.0))
})
.taking(200);
