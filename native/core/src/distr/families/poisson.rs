use super::Family;
use crate::distr::method::feed::Feed;
use crate::distr::method::table::{MAX_VARIANCE, table};
use crate::distr::method::transformed_rejection::Hat;

pub const POISSON: Family = Family::new("poisson", &["Mean"], |parameters| {
    // Counts must stay below 2^53 to be exact as floats.
    let mean = parameters.within(0, 0.0..=1e15, "a number from 0 to 1.0e15")?;
    if mean <= MAX_VARIANCE {
        return Ok(table(Feed::Pairs, [0, mean as u64, u64::MAX], |k| (mean, k + 1.0)));
    }
    Ok(Hat::poisson(mean).counts(0.0, 1.0))
});
