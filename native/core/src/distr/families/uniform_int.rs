//! Each integer from Low to High with the same chance.
//!
//! It is `rand:uniform/1`'s remainder with rejection, also on the deprecated generators.
//!
//! A value takes one word for each attempt, or several if the range is wider.

use super::Family;
use crate::distr::big_range::BigRange;
use crate::distr::runners::integer_range::unbiased;

pub const UNIFORM_INT: Family =
    family!("uniform_int", &["Low", "High"], Integers, |parameters, run| {
        const HIGH_RANGE: &str = "an integer >= Low";
        if let Some((low, high)) = parameters.small(0).zip(parameters.small(1))
            && low <= high
        {
            return Ok(unbiased(run, low, high.abs_diff(low)));
        }
        let low = parameters.whole(0, "an integer")?;
        let high = parameters.whole(1, HIGH_RANGE)?;
        if high < low {
            return Err(parameters.bad(1, HIGH_RANGE));
        }
        Ok(run.wide(BigRange::between(low, high)))
    });
