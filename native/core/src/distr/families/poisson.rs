//! Chances exp(-Mean) Mean^k / k!.
//!
//! A narrow one inverts a table. A wide one is the limit of Hörmann's BTRS: "The Generation of
//! Binomial Random Variates", 1993.
//!
//! A value takes one pair, or two for each attempt.

use super::binomial::under_hat;
use super::{Family, Nanoseconds};
use crate::distr::methods::counts::by_guessing::Poisson;
use crate::distr::methods::counts::table::MAX_VARIANCE;
use crate::distr::methods::wide_binomial::Hat;
use crate::distr::words::pieces::Precision;

pub const POISSON: Family = family!("poisson", &["Mean"], Integers, |parameters, run| {
    // Counts must stay below 2^53 to be exact as floats.
    let mean = parameters.within(0, 0.0..=1e15, "a number from 0 to 1.0e15")?;
    if mean <= MAX_VARIANCE {
        return Ok(run.table(Precision::Bits64, Poisson(mean)));
    }
    Ok(under_hat(run, Hat::poisson(mean), 0.0, 1.0))
})
.at_worst(Nanoseconds(200));
