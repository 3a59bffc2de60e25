//! A formula makes a value of its inputs: in lanes, and again carefully where that gives none.
//!
//! A formula must be `#[inline(always)]` and, on [`Maths::Lanes`], free of branches
//! that the compiler cannot turn into selections.

use crate::Error;
use crate::maths::Maths;

/// What a rejecting formula gives for an attempt that fails.
pub const REFUSED: f64 = f64::MIN;

pub trait Formula<In>: Fn(Maths, In) -> f64 + Copy + Send + Sync + 'static {}
impl<In, F: Fn(Maths, In) -> f64 + Copy + Send + Sync + 'static> Formula<In> for F {}

#[inline(always)]
pub fn evaluate<In: Copy>(formula: impl Formula<In>, input: In) -> Result<f64, Error> {
    let value = formula(Maths::Lanes, input);
    if value.is_finite() { Ok(value) } else { carefully(formula, input) }
}

#[cold]
#[inline(never)]
pub fn carefully<In>(formula: impl Formula<In>, input: In) -> Result<f64, Error> {
    Some(formula(Maths::Careful, input)).filter(|value| value.is_finite()).ok_or(Error::Overflow)
}

/// [`evaluate`] on `input(i)` for each element.
#[inline(always)]
pub fn evaluate_all<In>(
    formula: impl Formula<In>,
    input: impl Fn(usize) -> In,
    values: &mut [f64],
) -> Result<(), Error> {
    let mut not_finite = 0;
    // By index, or the compiler does not see that `input` stays within its bounds.
    #[allow(clippy::needless_range_loop)]
    for index in 0..values.len() {
        let value = formula(Maths::Lanes, input(index));
        values[index] = value;
        not_finite |= (value * 0.0).to_bits();
    }
    if not_finite << 1 == 0 {
        return Ok(());
    }
    for (group, values) in values.chunks_mut(32).enumerate() {
        let mut rare = 0u32;
        for (index, value) in values.iter().enumerate() {
            rare |= u32::from(!value.is_finite()) << index;
        }
        while rare != 0 {
            let index = rare.trailing_zeros() as usize;
            values[index] = carefully(formula, input(32 * group + index))?;
            rare &= rare - 1;
        }
    }
    Ok(())
}
