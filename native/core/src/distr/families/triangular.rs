//! A density that rises in a line from Min to Mode, and falls to Max.
//!
//! It is drawn by inverting the CDF (Devroye, "Non-Uniform Random Variate Generation", 1986).
//!
//! A value takes one pair.

use super::{Bounded, Family, Nanoseconds};
use crate::distr::methods::float_range::FloatRange;
use crate::distr::words::pieces::Precision;
use crate::maths::{clamp, unit};

/// Drawn on [0, 1], because the square of the width can overflow.
pub const TRIANGULAR: Family =
    family!("triangular", &["Min", "Mode", "Max"], Floats, |parameters, run| {
        let min = parameters.number(0)?;
        let max = parameters.within(2, min.., "a number >= Min")?;
        let mode = parameters.within(1, min..=max, "a number from Min to Max")?;
        let stretch = FloatRange::new(min, max);
        let peak = if min < max { stretch.invert(mode) } else { 0.0 };
        let prepared = run.inversion(
            Precision::Bits64,
            Nanoseconds(4),
            #[inline(always)]
            move |_, [bits]| {
                let (unit, rising) = (unit(bits), unit(bits) < peak);
                let from_end =
                    if rising { unit * peak } else { (1.0 - unit) * (1.0 - peak) }.sqrt();
                clamp(stretch.apply(if rising { from_end } else { 1.0 - from_end }), min, max)
            },
        );
        Ok(prepared.within(min, max))
    });
