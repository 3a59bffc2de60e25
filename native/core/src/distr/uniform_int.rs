//! Uniform integers.

use std::num::NonZeroU64;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;

use super::block::{self, Block};
use super::{BadParameter, Built, Cost, Dist, Family, Number, Parameters};
use crate::vector::range::Reduce;
use crate::{Error, Source, sampler};

pub(super) const UNIFORM_N: Family =
    Family { name: "uniform", parameters: &["N"], build: uniform_n };

pub(super) const UNIFORM_INT: Family =
    Family { name: "uniform_int", parameters: &["Low", "High"], build: uniform_int };

/// A range with an end outside 64 signed bits.
pub struct BigRange {
    /// `None` for `rand:uniform/1`, which keeps a deprecated generator's skew.
    low: Option<BigInt>,
    span: BigUint,
}

impl BigRange {
    /// One value.
    pub fn draw(&self, source: &mut dyn Source) -> Result<BigInt, Error> {
        match &self.low {
            None => sampler::uniform_big(source, &self.span).map(BigInt::from),
            Some(low) => Ok(BigInt::from(sampler::big_below(source, &self.span)) + low),
        }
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

fn uniform_n(parameters: &Parameters) -> Built {
    const RANGE: &str = "an integer >= 1";
    let bad = parameters.bad(0, RANGE);
    let n = match parameters.values.first() {
        Some(&Number::Integer(n)) => n,
        Some(Number::Big(n)) => match n.to_i64() {
            Some(n) => n,
            None => {
                return Ok(Dist::Bignums(BigRange { low: None, span: n.to_biguint().ok_or(bad)? }));
            }
        },
        // As in `rand:uniform/1`, a float will not do.
        _ => return Err(bad),
    };
    let n = u64::try_from(n).ok().and_then(NonZeroU64::new).ok_or(bad)?;
    Ok(Dist::integers(cost(n.get() - 1), move |stream, out| {
        block::fill(stream, out, |block| {
            reduce(block, 1, n.get() - 1, !block.format.deprecated);
            while block.has_words() {
                let value = i64::try_from(sampler::uniform_n(block, n));
                block.push(value.map_err(|_| Error::Overflow)?);
            }
            Ok(())
        })
    }))
}

fn uniform_int(parameters: &Parameters) -> Built {
    const HIGH_RANGE: &str = "an integer >= Low";
    let low = parameters.whole(0, "an integer")?;
    let high = parameters.whole(1, HIGH_RANGE)?;
    if high < low {
        return Err(parameters.bad(1, HIGH_RANGE));
    }
    let Some((low, high)) = low.to_i64().zip(high.to_i64()) else {
        let span = (high - &low).into_parts().1 + 1u8;
        return Ok(Dist::Bignums(BigRange { low: Some(low), span }));
    };
    let max = high.abs_diff(low);
    Ok(Dist::integers(cost(max), move |stream, out| {
        block::fill(stream, out, |block| {
            reduce(block, low, max, true);
            while block.has_words() {
                let value = low.wrapping_add_unsigned(sampler::up_to(block, max));
                block.push(value);
            }
            Ok(())
        })
    }))
}

/// A wide range may take two words and a division a value.
fn cost(max: u64) -> Cost {
    if max < 1 << 55 { Cost { scalar: 9, vector: 3 } } else { Cost::about(25) }
}

/// If one word is enough for a value, converts the block without dividing.
fn reduce(block: &mut Block, low: i64, max: u64, unbiased: bool) {
    let max_word = block.format.max_word();
    if block.slots.len() < 8 || max >= max_word.min(1 << 63) {
        return;
    }
    let span = max + 1;
    let incomplete_run = if unbiased { (max_word - max) % span } else { 0 };
    let last_accepted = max_word - incomplete_run;
    block.path.run(Reduce { block, low: low as u64, span, last_accepted });

    // Barrett's reduction: the quotient is right, or one too small.
    let inverse = u128::from(u64::MAX / span);
    block.locally(|block| {
        while block.has_words() {
            let word = block.next_word();
            let remainder = word - ((u128::from(word) * inverse) >> 64) as u64 * span;
            let value = low.wrapping_add_unsigned(remainder.min(remainder.wrapping_sub(span)));
            block.push_if(value, word <= last_accepted);
        }
    });
}
