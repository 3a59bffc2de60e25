//! Density in proportion to exp(Kappa cos(x - Mean)), on [-pi, pi].
//!
//! By rejection from a wrapped Cauchy: Best and Fisher, "Efficient Simulation of
//! the von Mises Distribution", 1979. It is restated in the tangent of half the
//! angle, which unlike a cosine loses nothing however large or small Kappa is.
//!
//! A value takes two words for each attempt.

use std::f64::consts::{PI, TAU};

use super::{Bounded, Family, Nanoseconds};
use crate::distr::formula::REFUSED;
use crate::distr::words::pieces::Precision;
use crate::maths::{atan, open_unit};

pub const VON_MISES: Family =
    family!("von_mises", &["Mean", "Kappa"], Floats, |parameters, run| {
        let (mean, kappa) = (parameters.number(0)?, parameters.non_negative(1)?);
        let prepared = run.rejecting::<f64, 4, 2>(
            Precision::Bits53,
            Nanoseconds(25),
            #[inline(always)]
            |maths| {
                let wrapped = || libm::atan2(libm::sin(mean), libm::cos(mean));
                // The paper's c runs from `least` at the mean, and c * exp(1 - c) is the chance to accept.
                let least = 0.5 + 0.25 / (maths.hypot(0.5, kappa) + kappa);
                let narrowing = (0.5 * least).sqrt() / (0.5 * least + kappa).sqrt();
                let rise = least * (kappa / (0.5 * least + kappa));
                [maths.unless(mean.abs() > PI, mean, wrapped), least, narrowing, rise]
            },
            #[inline(always)]
            |maths, ([mean, least, narrowing, rise], [first, second])| {
                let cauchy = maths.tan(PI * open_unit(first));
                let tangent = narrowing * cauchy;
                let c = least + rise * (cauchy * cauchy) / (1.0 + tangent * tangent);
                // Beyond 50 no float is small enough to accept, and the exponential stays in lanes.
                let chance = c * maths.exp(1.0 - if c > 50.0 { 50.0 } else { c });
                let angle = mean + 2.0 * atan(tangent);
                let wrapped = angle - if angle.abs() > PI { TAU.copysign(angle) } else { 0.0 };
                let refused = (c > 50.0) | (open_unit(second) > chance);
                if refused { REFUSED } else { wrapped + 0.0 * chance }
            },
        );
        Ok(prepared.within(-PI, PI))
    })
    .at_worst(Nanoseconds(150));
