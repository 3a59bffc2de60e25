//! Uniform integers that fit 64 bits.

use crate::distr::prepared::{Cost, Prepared};
use crate::sampler::range::lanes::reduce;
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
pub fn at_most(integer: i128) -> f64 {
    let nearest = integer as f64;
    if nearest as i128 > integer { nearest.next_down() } else { nearest }
}
