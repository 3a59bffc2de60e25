//! A geometric whose chance of success is (1 - P)^U: Kemp, "Efficient Generation
//! of Logarithmically Distributed Pseudo-Random Variables", 1981.

use super::Family;
use crate::distr::method::attempts::attempts;
use crate::distr::method::feed::{Feed, one_by_one};
use crate::distr::method::long_wait;
use crate::distr::method::table::table;
use crate::maths::{floor, open_unit};

pub const LOG_SERIES: Family = Family::new("log_series", &["P"], |parameters| {
    let p = parameters.within(0, 0.0..1.0, "a number from 0 to below 1")?;
    if p <= 0.9 {
        return Ok(table(Feed::Words, [1, 1, u64::MAX], |k| (p * k, k + 1.0)));
    }
    let log_q = libm::log1p(-p);
    if 1.0 - p < 1e-10 {
        return Ok(one_by_one(120, 3, move |pairs| {
            let success = libm::exp(log_q * open_unit(pairs.bits()));
            long_wait::trials(pairs, -1.0 / libm::log1p(-success))
        }));
    }
    Ok(attempts::<i64, 2, false>(
        Feed::Words,
        14,
        #[inline(always)]
        move |maths, [first, second]| {
            let success = maths.exp(log_q * open_unit(first));
            floor(maths.log(open_unit(second)) / maths.log1p(-success)) + 1.0
        },
    ))
});
