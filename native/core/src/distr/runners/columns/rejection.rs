//! Samplers that reject. The set-up becomes columns. Then a few attempts run side by side, as
//! if all will be accepted; those up to the first refusal stand, and the next few start there.

use std::convert::identity;
use std::hint::black_box;
use std::ops::Range;

use super::{Column, ROWS, Reader, SETUP, Work, across, as_pieces, ignoring};
use crate::Error;
use crate::distr::formula::{Formula, REFUSED, carefully};
use crate::distr::methods::counts::by_guessing::Narrow;
use crate::distr::methods::variates::Variate;
use crate::distr::parameters::{PARAMETERS, Row};
use crate::distr::prepared::{Element, Nanoseconds};
use crate::distr::runners::of_pieces::convert;
use crate::distr::runners::runner::{Bounded, Recipe, Runner};
use crate::distr::words::pieces::Precision;
use crate::maths::Maths;
use crate::simd::Path;

const WIDE: &str = "only paths of four lanes or more get here";

/// Fills those rows of the set-up's first `N` columns.
pub fn set_up<F: Recipe, const N: usize>(work: &mut Work, rows: Range<usize>) {
    let (parameters, setup) = (work.parameters, &mut work.columns.setup);
    let has_rare = work
        .path
        .vectorize_wide(
            #[inline(always)]
            || set_up_in_lanes::<F, N>(parameters, setup, rows.clone()),
        )
        .expect(WIDE);
    for row in if has_rare { rows } else { 0..0 } {
        if has_nan(across::<N>(setup, row)) {
            let numbers = setup_of::<F, N>(Maths::Careful, across(parameters, row));
            setup.iter_mut().zip(numbers).for_each(|(column, number)| column[row] = number);
        }
    }
}

#[inline(always)]
fn set_up_in_lanes<F: Recipe, const N: usize>(
    parameters: &[[f64; ROWS]; PARAMETERS],
    setup: &mut [Column; SETUP],
    rows: Range<usize>,
) -> bool {
    let (mut rare, reader) = (0, Reader::default());
    // By index, or the compiler does not see that the row stays within its bounds.
    #[allow(clippy::needless_range_loop)]
    for row in rows.start..rows.end.min(ROWS) {
        let numbers = setup_of::<F, N>(Maths::Lanes, reader.across(parameters, row));
        for index in 0..N {
            setup[index][row] = numbers[index];
        }
        rare |= u64::from(has_nan(numbers));
    }
    reader.close();
    rare != 0
}

#[inline(always)]
fn has_nan<const N: usize>(numbers: [f64; N]) -> bool {
    numbers.iter().fold(false, |any, number| any | number.is_nan())
}

#[inline(always)]
fn setup_of<F: Recipe, const N: usize>(maths: Maths, given: [f64; PARAMETERS]) -> [f64; N] {
    F::build(&Row::<true>(given), SetUp(maths)).unwrap_or([0.0; N])
}

/// The inputs hold an attempt for each of these rows. Uses them all, on the rows from the
/// first on, and gives the first row that is still without a value.
pub fn attempt<F: Recipe, T: Element, const N: usize, const K: usize>(
    work: &mut Work,
    rows: Range<usize>,
) -> Result<usize, Error> {
    let (parameters, columns, values) = (work.parameters, &*work.columns, &mut *work.values);
    // One vector. Samplers refuse one attempt in four to ten, so a second is mostly wasted.
    let side_by_side = if work.path == Path::Avx512 { 8 } else { 4 };
    let formula = identity(
        #[inline(always)]
        |maths, (given, setup, inputs): ([f64; PARAMETERS], [f64; N], [f64; K])| {
            F::build(&Row::<true>(given), Attempt { maths, setup, inputs }).unwrap_or(0.0)
        },
    );
    work.path
        .vectorize_wide(
            #[inline(always)]
            || {
                let (mut row, mut next) = (rows.start, rows.start);
                let (tried, reader) = (&mut [0.0; ROWS], Reader::default());
                while next < rows.end {
                    // A loop that it knows to be so short, the compiler would not give lanes.
                    let window = row..black_box(row + side_by_side.min(rows.end - next)).min(ROWS);
                    let inputs = shifted::<K>(&columns.inputs, next - row);
                    let input = identity(
                        #[inline(always)]
                        |row| {
                            let given = reader.across(parameters, row);
                            (given, reader.across(&columns.setup, row), reader.across(&inputs, row))
                        },
                    );
                    for row in window.clone() {
                        tried[row] = formula(Maths::Lanes, input(row));
                    }
                    for &value in &tried[window] {
                        let value =
                            if value.is_finite() { value } else { carefully(formula, input(row))? };
                        next += 1;
                        if value == REFUSED {
                            break;
                        }
                        values[row] = value.to_bits();
                        row += 1;
                    }
                }
                reader.close();
                convert::<T>(bytemuck::cast_slice_mut(&mut values[rows.start..row]));
                Ok(row)
            },
        )
        .expect(WIDE)
}

/// The first `K` columns, from a later row on. Each runs into the next, where nothing is read.
#[inline(always)]
fn shifted<const K: usize>(columns: &[Column], by: usize) -> [&[f64; ROWS]; K] {
    let mut shifted = [&[0.0; ROWS]; K];
    for (index, column) in shifted.iter_mut().enumerate() {
        *column = columns[index..].as_flattened()[by..].first_chunk().expect("a column to spare");
    }
    shifted
}

/// Gives a set-up of `N` numbers, and zeros for anything else.
struct SetUp<const N: usize>(Maths);

impl<const N: usize> Bounded for [f64; N] {}

impl<const N: usize> Runner for SetUp<N> {
    type Output = [f64; N];

    #[inline(always)]
    fn rejecting<T: Element, const M: usize, const K: usize>(
        self,
        _: Precision,
        _: Nanoseconds,
        setup: impl Fn(Maths) -> [f64; M],
        _: impl Formula<([f64; M], [u64; K])>,
    ) -> [f64; N] {
        if M == N { *setup(self.0).first_chunk().expect("as many") } else { [0.0; N] }
    }

    ignoring!([0.0; N]; of_pieces, of_variates_as, table, outside_lanes);
}

/// Makes an attempt with a set-up that is already done.
struct Attempt<const N: usize, const INPUTS: usize> {
    maths: Maths,
    setup: [f64; N],
    inputs: [f64; INPUTS],
}

impl<const N: usize, const INPUTS: usize> Runner for Attempt<N, INPUTS> {
    type Output = f64;

    #[inline(always)]
    fn rejecting<T: Element, const M: usize, const K: usize>(
        self,
        _: Precision,
        _: Nanoseconds,
        _: impl Fn(Maths) -> [f64; M],
        attempt: impl Formula<([f64; M], [u64; K])>,
    ) -> f64 {
        match self.setup.first_chunk() {
            Some(&setup) if (M, K) == (N, INPUTS) => {
                attempt(self.maths, (setup, as_pieces(&self.inputs)))
            }
            _ => 0.0,
        }
    }

    ignoring!(0.0; of_pieces, of_variates_as, table, outside_lanes);
}
