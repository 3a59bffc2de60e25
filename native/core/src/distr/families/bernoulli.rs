//! 1 with chance P, and otherwise 0.
//!
//! A uniform is compared with P (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one pair.

use super::{Family, Nanoseconds};
use crate::distr::words::pieces::Precision;
use crate::maths::unit;

pub const BERNOULLI: Family = family!("bernoulli", &["P"], Integers, |parameters, run| {
    let p = parameters.probability(0)?;
    Ok(run.of_pieces::<i64, 1>(
        Precision::Bits64,
        Nanoseconds(3),
        #[inline(always)]
        move |_, [bits]| {
            if unit(bits) < p { 1.0 } else { 0.0 }
        },
    ))
});
