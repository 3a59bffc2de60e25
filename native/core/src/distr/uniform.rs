//! Uniform floats.

use super::{Built, Cost, Dist, Family, Parameters, block};
use crate::{sampler, vector};

pub(super) const UNIFORM: Family = Family {
    name: "uniform",
    parameters: &[],
    build: |_| {
        Ok(Dist::floats(Cost { scalar: 4, vector: 2 }, |stream, out| {
            stream.fill_uniform(out);
            Ok(())
        }))
    },
};

pub(super) const UNIFORM_REAL: Family =
    Family { name: "uniform_real", parameters: &[], build: uniform_real };

pub(super) const UNIFORM_FLOAT: Family =
    Family { name: "uniform_float", parameters: &["Low", "High"], build: uniform_float };

fn uniform_real(_: &Parameters) -> Built {
    Ok(Dist::floats(Cost { scalar: 9, vector: 3 }, |stream, out| {
        block::fill(stream, out, |block| {
            let in_vectors = block.path.run(vector::real::Convert(block)).is_some();
            block.locally(|block| {
                while block.has_words() {
                    let value = sampler::uniform_real(block)?;
                    block.push(value);
                    if in_vectors {
                        break;
                    }
                }
                Ok(())
            })
        })
    }))
}

fn uniform_float(parameters: &Parameters) -> Built {
    let low = parameters.number(0)?;
    let high = parameters.within(1, low.., "a number >= Low")?;
    let stretch = Stretch::new(low, high);
    // Rounding must not reach High.
    let largest = high.next_down().max(low);
    Ok(Dist::each_float(6, move |block| {
        let value = stretch.apply(block.unit());
        if value > largest { largest } else { value }
    }))
}

/// Maps [0, 1] onto [low, high], even where `high - low` would overflow.
pub(super) struct Stretch {
    low: f64,
    width: f64,
    factor: f64,
}

impl Stretch {
    pub fn new(low: f64, high: f64) -> Self {
        let factor = if (high - low).is_finite() { 1.0 } else { 2.0 };
        Self { low: low / factor, width: high / factor - low / factor, factor }
    }

    #[inline(always)]
    pub fn apply(&self, unit: f64) -> f64 {
        (self.low + self.width * unit) * self.factor
    }

    /// Not a number if the interval is a point.
    pub fn invert(&self, value: f64) -> f64 {
        (value / self.factor - self.low) / self.width
    }
}
