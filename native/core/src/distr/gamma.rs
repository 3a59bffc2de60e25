//! The gamma distribution, and the two that are a step from it.

use rand_distr::{Distribution, StandardNormal};

use super::block::Block;
use super::parameters::CHECKED;
use super::{Dist, Family};

pub(super) const GAMMA: Family = Family {
    name: "gamma",
    parameters: &["Shape", "Scale"],
    build: |p| {
        let (gamma, scale) = (UnitGamma::new(p.positive(0)?), p.positive(1)?);
        Ok(Dist::each_float(gamma.nanoseconds(), move |block| gamma.draw(block) * scale))
    },
};

pub(super) const CHI_SQUARED: Family = Family {
    name: "chi_squared",
    parameters: &["K"],
    build: |p| {
        let gamma = UnitGamma::new(p.positive(0)? / 2.0);
        Ok(Dist::each_float(gamma.nanoseconds(), move |block| gamma.draw(block) * 2.0))
    },
};

pub(super) const STUDENT_T: Family = Family {
    name: "student_t",
    parameters: &["Df"],
    build: |p| {
        let shape = p.positive(0)? / 2.0;
        let gamma = UnitGamma::new(shape);
        Ok(Dist::each_float(gamma.nanoseconds() + 20, move |block| {
            let normal: f64 = StandardNormal.sample(block);
            normal / (gamma.draw(block) / shape).sqrt()
        }))
    },
};

/// From here on, rounding spoils Marsaglia and Tsang's acceptance test, while
/// their proposal alone is wrong by under one part in 10^10.
const HUGE_SHAPE: f64 = 1e10;

/// Gamma with scale 1.
pub(super) enum UnitGamma {
    Exact { gamma: rand_distr::Gamma<f64>, takes_a_power: bool },
    CubedNormal { centre: f64, spread: f64 },
}

impl UnitGamma {
    pub fn new(shape: f64) -> Self {
        if shape < HUGE_SHAPE {
            let gamma = rand_distr::Gamma::new(shape, 1.0).expect(CHECKED);
            return Self::Exact { gamma, takes_a_power: shape < 1.0 };
        }
        let centre = shape - 1.0 / 3.0;
        Self::CubedNormal { centre, spread: 1.0 / (3.0 * centre.sqrt()) }
    }

    fn nanoseconds(&self) -> u32 {
        if matches!(self, Self::Exact { takes_a_power: true, .. }) { 90 } else { 18 }
    }

    #[inline(always)]
    pub fn draw(&self, block: &mut Block) -> f64 {
        match *self {
            Self::Exact { gamma, .. } => gamma.sample(block),
            Self::CubedNormal { centre, spread } => {
                let normal: f64 = StandardNormal.sample(block);
                let root = 1.0 + spread * normal;
                centre * (root * root * root)
            }
        }
    }
}
