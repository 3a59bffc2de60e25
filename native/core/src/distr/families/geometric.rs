use super::Family;
use crate::distr::method::long_wait;
use crate::distr::method::parts::Part;

/// An exponential, rounded up. rand_distr's version computes 1 - P, which loses a small P.
pub const GEOMETRIC: Family = family!("geometric", &["P"], Integers, |parameters, run| {
    let p = parameters.within(0, 1e-15..=1.0, "a number from 1.0e-15 to 1")?;
    let mean_wait = -1.0 / libm::log1p(-p);
    if p < 1e-13 {
        return Ok(run.one_by_one(50, 2, move |pairs| long_wait::trials(pairs, mean_wait)));
    }
    Ok(run.staged_as::<i64, 1>(
        [Part::Exponential],
        #[inline(always)]
        move |_, [wait]| crate::maths::floor(wait * mean_wait) + 1.0,
    ))
});
