use rand_distr::Exp1;

use super::{Cost, Dist, Family, block};
use crate::Error;

/// An exponential, rounded up. rand_distr's version computes 1 - P, which loses
/// a small P.
pub(super) const GEOMETRIC: Family = Family {
    name: "geometric",
    parameters: &["P"],
    build: |parameters| {
        let p = parameters.within(0, 1e-15..=1.0, "a number from 1.0e-15 to 1")?;
        let mean_wait = -1.0 / libm::log1p(-p);
        Ok(Dist::integers(Cost::about(8), move |stream, out| {
            block::fill_each(stream, out, |block| {
                let wait: f64 = block.sample(&Exp1, || ());
                if wait.is_finite() {
                    Ok((wait * mean_wait) as i64 + 1)
                } else {
                    Err(Error::Overflow)
                }
            })
        }))
    },
};
