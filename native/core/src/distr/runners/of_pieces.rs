//! Samplers whose every attempt takes `K` pieces, so that all can run in lanes.

use crate::block::{path_for, refuse_zero_state};
use crate::distr::formula::{Formula, REFUSED, evaluate, evaluate_all};
use crate::distr::prepared::{Cost, Element, Prepared};
use crate::distr::words::pieces::{Precision, with_scratch};
use crate::maths::Maths;
use crate::{Error, Stream};

/// Values worked on together: few enough to stay in the nearest cache.
pub const BATCH: usize = 256;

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
    Prepared::one_or_many(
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
