//! The successes in N trials: C(N, k) P^k (1 - P)^(N - k).
//!
//! A narrow one inverts a table. A wide one is Hörmann's BTRS: "The Generation of Binomial Random
//! Variates", 1993.
//!
//! A value takes one pair, or two for each attempt.

use super::{Bounded, Family, Nanoseconds, Runner};
use crate::distr::methods::counts::by_guessing::Trials;
use crate::distr::methods::counts::table::MAX_VARIANCE;
use crate::distr::methods::wide_binomial::Hat;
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
    Ok(under_hat(run, Hat::binomial(trials, rarer), offset, sign).within(0.0, trials))
})
.at_worst(Nanoseconds(200));

/// `offset + sign * count`.
#[inline(always)]
pub fn under_hat<R: Runner>(run: R, hat: Hat, offset: f64, sign: f64) -> R::Output {
    run.rejecting::<i64, 4, 2>(
        Precision::Bits64,
        Nanoseconds(12),
        #[inline(always)]
        |_| hat.setup(),
        #[inline(always)]
        move |maths, (setup, pairs)| hat.count(maths, setup, pairs, |count| offset + sign * count),
    )
}
