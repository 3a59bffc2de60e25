//! Density in proportion to x^(Shape - 1) exp(-x / Scale).
//!
//! By Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables", 2000. Below a shape
//! of 1, it is the gamma of Shape + 1 times exp(-E / Shape), for an exponential E.
//!
//! A value takes two pairs or more, and below a shape of 1 an exponential.

use super::{Family, Runner};
use crate::distr::methods::unit_gamma::shrunk;
use crate::distr::methods::variates::Variate;

pub const GAMMA: Family = family!("gamma", &["Shape", "Scale"], Floats, |p, run| Ok(gamma(
    run,
    p.positive_or_zero(0)?,
    p.positive_or_zero(1)?
)));

#[inline(always)]
pub fn gamma<R: Runner>(run: R, shape: f64, scale: f64) -> R::Output {
    if shape == 0.0 {
        return run.constant::<f64>(0.0);
    }
    if shape >= 1.0 {
        return run.of_variates(
            [Variate::gamma(shape)],
            #[inline(always)]
            move |_, [gamma]| gamma * scale,
        );
    }
    let inverse = 1.0 / shape;
    run.of_variates(
        [Variate::gamma(shape), Variate::Exponential],
        #[inline(always)]
        move |maths, [gamma, wait]| shrunk(maths, gamma, -inverse * wait, scale),
    )
}
