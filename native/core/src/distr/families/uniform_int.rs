use num_traits::ToPrimitive;

use super::Family;
use crate::distr::big_range::BigRange;
use crate::distr::method::ranges::{unbiased, wide};

pub const UNIFORM_INT: Family = Family::new("uniform_int", &["Low", "High"], |parameters| {
    const HIGH_RANGE: &str = "an integer >= Low";
    let low = parameters.whole(0, "an integer")?;
    let high = parameters.whole(1, HIGH_RANGE)?;
    if high < low {
        return Err(parameters.bad(1, HIGH_RANGE));
    }
    let Some((low, high)) = low.to_i64().zip(high.to_i64()) else {
        return Ok(wide(BigRange::between(low, high)));
    };
    Ok(unbiased(low, high.abs_diff(low)))
});
