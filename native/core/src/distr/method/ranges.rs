//! Uniform integers.

use num_traits::ToPrimitive;

use crate::distr::big_range::BigRange;
use crate::distr::prepared::{Cost, Prepared, Values};
use crate::sampler::range::lanes::reduce;
use crate::sampler::up_to;
use crate::{Error, Source, block};

/// From `low` to `low + max`, as `draw` gives them. Unless `keeps_skew`, they
/// are unbiased on the deprecated generators too.
pub fn range(
    (low, max): (i64, u64),
    keeps_skew: bool,
    draw: impl Fn(&mut dyn Source) -> Result<i64, Error> + Copy + Send + Sync + 'static,
) -> Prepared<'static> {
    // A wide range may take two words and a division a value.
    let cost = if max < 1 << 55 { Cost { scalar: 9, vector: 3 } } else { Cost::about(25) };
    let prepared = Prepared::either(
        cost,
        move |stream| draw(stream),
        move |stream, out| {
            block::fill(stream, out, |block| {
                reduce(block, low, max, !(keeps_skew && block.format.deprecated));
                while block.has_words() {
                    let value = draw(block)?;
                    block.push(value);
                }
                Ok(())
            })
        },
    );
    let high = low.wrapping_add_unsigned(max);
    prepared.within(-at_most(-i128::from(low)), at_most(high.into()))
}

/// The greatest float that is not above `integer`.
fn at_most(integer: i128) -> f64 {
    let nearest = integer as f64;
    if nearest as i128 > integer { nearest.next_down() } else { nearest }
}

/// From `low` to `low + max`, wrapping.
pub fn unbiased(low: i64, max: u64) -> Prepared<'static> {
    range(
        (low, max),
        false,
        #[inline(always)]
        move |source| Ok(low.wrapping_add_unsigned(up_to(source, max))),
    )
}

pub fn wide(range: BigRange) -> Prepared<'static> {
    Prepared { bounds: range.bounds(), values: Values::Bignums(range), dimension: None }
}

impl BigRange {
    /// The same values, wrapped to signed ones, if all fit 64 unsigned bits.
    pub fn wrapping(&self) -> Option<Prepared<'static>> {
        let (low, max) = (self.low.as_ref()?.to_u64()?, (&self.span - 1u8).to_u64()?);
        low.checked_add(max)?;
        Some(unbiased(low as i64, max))
    }
}
