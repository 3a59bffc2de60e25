//! Uniform integers with an end outside 64 signed bits.

use num_bigint::{BigInt, BigUint};
use num_traits::{FromPrimitive, ToPrimitive};

use super::parameters::BadParameter;
use crate::{Error, Source, sampler};

/// A range with an end outside 64 signed bits.
pub struct BigRange {
    /// `None` for `rand:uniform/1`, which keeps a deprecated generator's skew.
    pub(super) low: Option<BigInt>,
    pub(super) span: BigUint,
}

impl BigRange {
    pub(super) fn up_to(n: BigUint) -> Self {
        Self { low: None, span: n }
    }

    pub(super) fn between(low: BigInt, high: BigInt) -> Self {
        Self { span: (high - &low).into_parts().1 + 1u8, low: Some(low) }
    }

    /// One value.
    pub fn draw(&self, source: &mut dyn Source) -> Result<BigInt, Error> {
        match &self.low {
            None => sampler::uniform_big(source, &self.span).map(BigInt::from),
            Some(low) => Ok(BigInt::from(sampler::big_below(source, &self.span)) + low),
        }
    }

    /// The floats nearest to its ends, and within them.
    pub(super) fn bounds(&self) -> [f64; 2] {
        let at_most = |end: BigInt| match end.to_f64().filter(|nearest| nearest.is_finite()) {
            Some(nearest) if BigInt::from_f64(nearest).is_some_and(|exact| exact > end) => {
                nearest.next_down()
            }
            nearest => nearest.unwrap_or(f64::INFINITY),
        };
        let low = self.low.clone().unwrap_or_else(|| 1.into());
        [-at_most(-&low), at_most(BigInt::from(&self.span - 1u8) + low)]
    }

    /// Enough bits for the magnitude of any value.
    pub fn bits(&self) -> u64 {
        self.span.bits().max(self.low.as_ref().map_or(0, BigInt::bits)) + 1
    }

    /// The complaint for a caller that wants 64-bit elements.
    pub fn too_wide(&self) -> BadParameter {
        let name = match &self.low {
            None => "N",
            Some(low) if low.to_i64().is_none() => "Low",
            Some(_) => "High",
        };
        BadParameter { name, range: "from -2^63 to 2^63-1 to fit a packed element" }
    }
}
