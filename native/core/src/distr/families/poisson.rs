use super::{Family, Nanoseconds};
use crate::distr::samplers::counts::by_guessing::Poisson;
use crate::distr::samplers::counts::table::MAX_VARIANCE;
use crate::distr::samplers::wide_binomial::Hat;
use crate::distr::words::pieces::Precision;

pub const POISSON: Family = family!("poisson", &["Mean"], Integers, |parameters, run| {
    // Counts must stay below 2^53 to be exact as floats.
    let mean = parameters.within(0, 0.0..=1e15, "a number from 0 to 1.0e15")?;
    if mean <= MAX_VARIANCE {
        return Ok(run.table(Precision::Bits64, Poisson(mean)));
    }
    Ok(Hat::poisson(mean).counts(run, 0.0, 1.0))
})
.at_worst(Nanoseconds(200));
