//! Makes the values from the columns of inputs.

use super::method::Method;
use super::{Column, INPUTS, ROWS, Reader, Work, as_pieces, ignoring};
use crate::Error;
use crate::distr::formula::{Formula, evaluate_all};
use crate::distr::methods::counts::by_guessing::Narrow;
use crate::distr::methods::variates::Variate;
use crate::distr::parameters::{PARAMETERS, Row};
use crate::distr::prepared::{Element, Nanoseconds};
use crate::distr::runners::of_pieces::convert;
use crate::distr::runners::runner::{Bounded, Recipe, Runner, Standard};
use crate::distr::words::pieces::Precision;
use crate::maths::Maths;

/// Runs the family's formulas of `N` inputs: on all rows, and for `only` those of a method.
pub fn finish<F: Recipe, const N: usize>(
    work: &mut Work,
    only: Option<Method>,
) -> Result<(), Error> {
    let (parameters, inputs) = (work.parameters, &work.columns.inputs);
    let run = |values: &mut [u64]| {
        let values = bytemuck::cast_slice_mut(&mut values[..work.rows]);
        work.path.vectorize_sparingly(
            #[inline(always)]
            || in_lanes::<F, N>(parameters, inputs, values),
        )
    };
    let aside = &mut [0; ROWS];
    run(if only.is_some() { aside } else { work.values })?;
    if let Some(method) = only {
        keep_those_of(method, aside, work);
    }
    Ok(())
}

fn keep_those_of(method: Method, new: &[u64; ROWS], work: &mut Work) {
    work.path.vectorize(
        #[inline(always)]
        || {
            for ((value, new), own) in work.values.iter_mut().zip(new).zip(&work.columns.methods) {
                *value ^= (*value ^ new) & u64::from(*own == method).wrapping_neg();
            }
        },
    );
}

#[inline(always)]
fn in_lanes<F: Recipe, const N: usize>(
    parameters: &[[f64; ROWS]; PARAMETERS],
    inputs: &[Column; INPUTS],
    values: &mut [f64],
) -> Result<(), Error> {
    let rows = values.len().min(ROWS);
    let (values, reader) = (&mut values[..rows], Reader::default());
    evaluate_all(
        #[inline(always)]
        |maths, (given, inputs)| {
            F::build(&Row::<true>(given), Finish::<N> { maths, inputs }).unwrap_or(0.0)
        },
        #[inline(always)]
        |row| (reader.across(parameters, row), reader.across(inputs, row)),
        values,
    )?;
    reader.close();
    if F::GIVES_INTEGERS {
        convert::<i64>(values);
    }
    Ok(())
}

/// Gives the value of a formula of `N` inputs, and 0 for any other.
struct Finish<const N: usize> {
    maths: Maths,
    inputs: [f64; N],
}

impl Bounded for f64 {}

impl<const N: usize> Runner for Finish<N> {
    type Output = f64;

    #[inline(always)]
    fn of_pieces<T: Element, const K: usize>(
        self,
        _: Precision,
        _: Nanoseconds,
        formula: impl Formula<[u64; K]>,
    ) -> f64 {
        if K == N { formula(self.maths, as_pieces(&self.inputs)) } else { 0.0 }
    }

    #[inline(always)]
    fn of_variates_as<T: Element, const P: usize>(
        self,
        _: [Variate; P],
        formula: impl Formula<[f64; P]>,
    ) -> f64 {
        match self.inputs.first_chunk() {
            Some(&inputs) if P == N => formula(self.maths, inputs),
            _ => 0.0,
        }
    }

    #[inline(always)]
    fn scaled(self, _: Standard, scale: impl Fn(f64) -> f64, _: impl FnOnce(Self) -> f64) -> f64 {
        scale(self.inputs[0])
    }

    #[inline(always)]
    fn table(self, _: Precision, counts: impl Narrow) -> f64 {
        match self.maths {
            _ if N != 1 => 0.0,
            Maths::Lanes => counts.guess(self.inputs[0].to_bits()),
            Maths::Careful => counts.count(self.inputs[0].to_bits()),
        }
    }

    ignoring!(0.0; rejecting, outside_lanes);
}
