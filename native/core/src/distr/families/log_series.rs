//! A geometric whose chance of success is (1 - P)^U: Kemp, "Efficient Generation
//! of Logarithmically Distributed Pseudo-Random Variables", 1981.

use super::Family;
use crate::distr::method::feed::Feed;
use crate::distr::method::long_wait;
use crate::distr::method::narrow::LogSeries;
use crate::maths::{floor, open_unit};

pub const LOG_SERIES: Family = family!("log_series", &["P"], Integers, |parameters, run| {
    let p = parameters.within(0, 0.0..1.0, "a number from 0 to below 1")?;
    if p <= 0.9 {
        return Ok(run.table(Feed::Words, LogSeries(p)));
    }
    // It has branches, so unless it is kept it waits until a value needs it.
    let kept = R::KEEPS.then(|| libm::log1p(-p));
    let log_q = move || kept.unwrap_or_else(|| libm::log1p(-p));
    if 1.0 - p < 1e-10 {
        return Ok(run.one_by_one(120, 3, move |pairs| {
            let success = libm::exp(log_q() * open_unit(pairs.bits()));
            long_wait::trials(pairs, -1.0 / libm::log1p(-success))
        }));
    }
    Ok(run.of_pieces::<i64, 2>(
        Feed::Words,
        14,
        #[inline(always)]
        move |maths, [first, second]| {
            let success = maths.exp(log_q() * open_unit(first));
            floor(maths.log(open_unit(second)) / maths.log1p(-success)) + 1.0
        },
    ))
})
.taking(150);
