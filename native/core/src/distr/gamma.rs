//! The gamma distribution, and the two that are a step from it.

use rand_distr::{Exp1, StandardNormal};

use super::block::Block;

use super::{Dist, Family};

pub(super) const GAMMA: Family = Family {
    name: "gamma",
    parameters: &["Shape", "Scale"],
    build: |p| {
        let (gamma, scale) = (UnitGamma::new(p.positive(0)?), p.positive(1)?);
        Ok(Dist::each_float(gamma.nanoseconds(), move |block| gamma.draw(block, || ()) * scale))
    },
};

pub(super) const CHI_SQUARED: Family = Family {
    name: "chi_squared",
    parameters: &["K"],
    build: |p| {
        let gamma = UnitGamma::new(p.positive(0)? / 2.0);
        Ok(Dist::each_float(gamma.nanoseconds(), move |block| gamma.draw(block, || ()) * 2.0))
    },
};

pub(super) const STUDENT_T: Family = Family {
    name: "student_t",
    parameters: &["Df"],
    build: |p| {
        let shape = p.positive(0)? / 2.0;
        let gamma = UnitGamma::new(shape);
        Ok(Dist::each_float(gamma.nanoseconds() + 20, move |block| {
            let normal: f64 = block.sample(&StandardNormal, || ());
            normal / (gamma.draw(block, || ()) / shape).sqrt()
        }))
    },
};

/// Gamma with scale 1, by Marsaglia and Tsang, "A Simple Method for Generating
/// Gamma Variables", 2000. Unlike rand_distr's, the squeeze tightens as the
/// shape grows: it is twice as fast, and huge shapes lose nothing to rounding.
pub(super) struct UnitGamma {
    centre: f64,
    spread: f64,
    /// For a shape s below 1, the draw is of s + 1, and is then shrunk.
    inverse_small_shape: Option<f64>,
}

impl UnitGamma {
    pub fn new(shape: f64) -> Self {
        let inverse_small_shape = (shape < 1.0).then(|| 1.0 / shape);
        let centre = if shape < 1.0 { shape + 1.0 } else { shape } - 1.0 / 3.0;
        Self { centre, spread: 1.0 / (3.0 * centre.sqrt()), inverse_small_shape }
    }

    fn nanoseconds(&self) -> u32 {
        if self.inverse_small_shape.is_some() { 35 } else { 14 }
    }

    /// `site` is for [`Block::sample`].
    #[inline(always)]
    pub fn draw(&self, block: &mut Block, site: impl Copy) -> f64 {
        let root = loop {
            let t = self.spread * block.sample::<f64, _>(&StandardNormal, site);
            let (root, square, unit) = (1.0 + t, t * t, block.unit());
            // The log of the chance to accept is 3 * centre times what is left of
            // log(1 + t) after three terms, which is over -t^4 / (4 * min(1, root)).
            let bound = 0.75 * (self.centre * square) * square;
            if bound < unit * root.min(1.0) {
                break root;
            }
            let remainder = libm::log1p(t) - t * (1.0 - t * (0.5 - t / 3.0));
            if root > 0.0 && libm::log1p(-unit) < 3.0 * remainder * self.centre {
                break root;
            }
        };
        let value = self.centre * (root * root * root);
        match self.inverse_small_shape {
            Some(inverse) => value * libm::exp(-inverse * block.sample::<f64, _>(&Exp1, site)),
            None => value,
        }
    }
}
