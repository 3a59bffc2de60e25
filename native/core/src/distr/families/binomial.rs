use super::{Bounded, Family, Nanoseconds};
use crate::distr::samplers::counts::by_guessing::Trials;
use crate::distr::samplers::counts::table::MAX_VARIANCE;
use crate::distr::samplers::wide_binomial::Hat;
use crate::distr::words::pieces::Precision;
use crate::maths::power_of_two;

pub const BINOMIAL: Family = family!("binomial", &["N", "P"], Integers, |parameters, run| {
    let trials = parameters.float_count(0, [0.0, power_of_two(53)], "an integer from 0 to 2^53")?;
    let p = parameters.probability(1)?;
    let q = 1.0 - p;
    if trials * p * q <= MAX_VARIANCE {
        return Ok(run.table(Precision::Bits64, Trials { trials, p }));
    }
    // The hat fits only the rarer outcome.
    let (rarer, offset, sign) = if p > 0.5 { (q, trials, -1.0) } else { (p, 0.0, 1.0) };
    Ok(Hat::binomial(trials, rarer).counts(run, offset, sign).within(0.0, trials))
})
.at_worst(Nanoseconds(200));
