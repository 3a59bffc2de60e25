//! Samplers whose every attempt takes `K` pieces, so that all can run in lanes.
//!
//! A formula must be `#[inline(always)]` and, on [`Maths::Lanes`], free of branches
//! that the compiler cannot turn into selections.

use crate::block::{path_for, refuse_zero_state};
use crate::distr::prepared::{Cost, Element, Prepared};
use crate::distr::words::pieces::{Precision, with_scratch};
use crate::maths::Maths;
use crate::{Error, Stream};

/// What a rejecting formula gives for an attempt that fails.
pub const REFUSED: f64 = f64::MIN;
/// Values worked on together: few enough to stay in the nearest cache.
pub const BATCH: usize = 256;

pub trait Formula<In>: Fn(Maths, In) -> f64 + Copy + Send + Sync + 'static {}
impl<In, F: Fn(Maths, In) -> f64 + Copy + Send + Sync + 'static> Formula<In> for F {}

/// Does the set-up once, for all attempts.
#[inline(always)]
pub fn with_setup<const N: usize, const K: usize>(
    setup: impl Fn(Maths) -> [f64; N],
    attempt: impl Formula<([f64; N], [u64; K])>,
) -> impl Formula<[u64; K]> {
    let numbers = setup(Maths::Careful);
    #[inline(always)]
    move |maths, pieces| attempt(maths, (numbers, pieces))
}

/// If `REJECTS`, the formula may give [`REFUSED`].
pub fn attempts<T: Element, const K: usize, const REJECTS: bool>(
    precision: Precision,
    nanoseconds: u32,
    formula: impl Fn(Maths, [u64; K]) -> f64 + Copy + Send + Sync + 'static,
) -> Prepared<'static> {
    Prepared::either(
        Cost::in_lanes(nanoseconds),
        move |stream| one::<T, K, REJECTS>(precision, formula, stream),
        move |stream, out| fill::<T, K, REJECTS>(precision, formula, stream, out),
    )
}

#[inline(always)]
pub fn one<T: Element, const K: usize, const REJECTS: bool>(
    precision: Precision,
    formula: impl Formula<[u64; K]>,
    stream: &mut dyn Stream,
) -> Result<T, Error> {
    refuse_zero_state(stream, &[()])?;
    loop {
        let value = evaluate(formula, precision.take(stream))?;
        if !REJECTS || value != REFUSED {
            return Ok(T::from_float(value));
        }
    }
}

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

#[inline(always)]
pub fn convert<T: Element>(values: &mut [f64]) {
    for value in values {
        *value = bytemuck::cast(T::from_float(*value));
    }
}

fn fill<T: Element, const K: usize, const REJECTS: bool>(
    precision: Precision,
    formula: impl Formula<[u64; K]>,
    stream: &mut dyn Stream,
    out: &mut [T],
) -> Result<(), Error> {
    refuse_zero_state(stream, out)?;
    let out: &mut [f64] = bytemuck::cast_slice_mut(out);
    with_scratch(out.len() * K, |scratch| {
        let (scratch, mut done) = (scratch.as_chunks_mut::<K>().0, 0);
        while done < out.len() {
            let count = scratch.len().min(out.len() - done);
            let shift = precision.fill(stream, scratch[..count].as_flattened_mut());
            path_for(stream, count).vectorize(
                #[inline(always)]
                || {
                    // A copy, which the compiler knows that no store can change.
                    #[allow(clippy::redundant_locals)]
                    let formula = formula;
                    for batch in scratch[..count].chunks(BATCH) {
                        let values = &mut out[done..][..batch.len()];
                        evaluate_all(
                            formula,
                            #[inline(always)]
                            |index| {
                                let mut pieces = batch[index];
                                for piece in &mut pieces {
                                    *piece <<= shift;
                                }
                                pieces
                            },
                            values,
                        )?;
                        let kept = if REJECTS { drop_refused(values) } else { values.len() };
                        convert::<T>(&mut values[..kept]);
                        done += kept;
                    }
                    Ok(())
                },
            )?;
        }
        Ok(())
    })
}

/// Without a branch, which would often be guessed wrong.
#[inline(always)]
fn drop_refused(values: &mut [f64]) -> usize {
    let mut kept = 0;
    for index in 0..values.len() {
        let value = values[index];
        values[kept] = value;
        kept += usize::from(value.to_bits() != REFUSED.to_bits());
    }
    kept
}
