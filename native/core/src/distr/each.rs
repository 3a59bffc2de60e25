//! Draws whose parameters change from value to value. Each value, and the state after
//! it, is what the [`super::Prepared`] of its parameters would give.

use super::family::Recipe;
use super::method::ahead::Ahead;
use super::method::attempts::{convert, evaluate_all};
use super::method::batched::{Finish, INPUTS, Method, Plan, Planned};
use super::method::direct::Direct;
use super::method::feed::{Pairs, scalar_unit, with_scratch};
use super::method::parts::{OVERHANG, Part, Tables, draw_columns, least_pairs};
use super::method::shape::Shape;
use super::method::unit_gamma::UnitGamma;
use super::method::without_table::Counts;
use super::parameters::Row;
use crate::block::{path_for, refuse_zero_state};
use crate::simd::Path;
use crate::{Error, Stream};

/// The values in a batch.
pub const ROWS: usize = 256;
/// The most that a family of numbers has.
pub const PARAMETERS: usize = 4;

/// Why a value was not drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The parameters of that row are bad, or need [`super::Family::prepare`].
    Parameters(usize),
    /// The draw failed.
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// A family of numbers, for parameters that are floats or integers of up to 53 bits.
#[derive(Clone, Copy, Debug)]
pub struct Changing {
    /// Whether a value's bits are an `i64`'s, and not an `f64`'s.
    pub gives_integers: bool,
    /// About the most that a value takes, for callers that schedule their work.
    pub nanoseconds: u32,
    one: One,
    batch: fn(&mut Batch, &mut Ahead, usize) -> Result<(), Stop>,
}

/// Also gives the value's bounds.
type One = fn(&Row, &mut dyn Stream, &mut [f64; 2]) -> Result<u64, Stop>;

impl Changing {
    pub(super) const fn of<F: Recipe>() -> Self {
        Self {
            gives_integers: F::GIVES_INTEGERS,
            nanoseconds: 40,
            one: direct::<F>,
            batch: batch::<F>,
        }
    }

    /// The bits of one value. Nothing is prepared, and nearly always nothing allocated.
    #[inline(always)]
    pub fn one(&self, parameters: [f64; PARAMETERS], stream: &mut dyn Stream) -> Result<u64, Stop> {
        (self.one)(&Row(parameters), stream, &mut [0.0; 2])
    }

    /// For exactly `count` values, or else the stream ends up too far on.
    pub fn start(self, stream: &mut dyn Stream, count: usize) -> Result<Each<'_>, Error> {
        Ok(Each { family: self, ahead: Ahead::new(stream, count)? })
    }
}

/// The parameters and the values of up to [`ROWS`] draws.
#[repr(C, align(64))]
pub struct Batch {
    /// A column for each parameter.
    pub parameters: [[f64; ROWS]; PARAMETERS],
    /// Each value's bits.
    pub values: [u64; ROWS],
    /// As [`super::Prepared::bounds`]: a column of the least, and one of the greatest.
    pub bounds: [[f64; ROWS]; 2],
    methods: [Method; ROWS],
    numbers: [Column; Shape::NUMBERS],
    inputs: [Column; INPUTS],
}

type Column = [f64; ROWS + OVERHANG];

impl Default for Batch {
    fn default() -> Self {
        Self {
            parameters: [[0.0; _]; _],
            values: [0; _],
            bounds: [[0.0; _]; _],
            methods: [Method::DIRECT; _],
            numbers: [[0.0; _]; _],
            inputs: [[0.0; _]; _],
        }
    }
}

/// A run of draws, a batch at a time.
pub struct Each<'a> {
    family: Changing,
    ahead: Ahead<'a>,
}

impl Each<'_> {
    /// Draws the first `rows` of the batch.
    pub fn draw(&mut self, batch: &mut Batch, rows: usize) -> Result<(), Stop> {
        assert!(rows <= ROWS.min(self.ahead.later));
        (self.family.batch)(batch, &mut self.ahead, rows)
    }
}

#[inline(always)]
fn direct<F: Recipe>(
    row: &Row,
    stream: &mut dyn Stream,
    bounds: &mut [f64; 2],
) -> Result<u64, Stop> {
    let drawn = F::build(row, Direct(stream)).map_err(|_| Stop::Parameters(0))?;
    *bounds = drawn.bounds;
    Ok(drawn.bits?)
}

fn batch<F: Recipe>(batch: &mut Batch, ahead: &mut Ahead, rows: usize) -> Result<(), Stop> {
    let (rows, path) = (rows.min(ROWS), path_for(ahead, rows));
    let first = planned::<F>(&batch.parameters, 0);
    // Most likely the others reject too, and planning them would repeat their set-up.
    if first.method == Method::DIRECT {
        return (0..rows).try_for_each(
            #[inline(always)]
            |row| batch.draw_directly(row, ahead, direct::<F>),
        );
    }
    path.vectorize(
        #[inline(always)]
        || {
            // Only counts have tables.
            let used = if F::GIVES_INTEGERS { Shape::NUMBERS } else { 4 };
            let Batch { parameters, methods, numbers, bounds, .. } = &mut *batch;
            for row in 0..rows.min(ROWS) {
                let plan = planned::<F>(parameters, row);
                (methods[row], bounds[0][row], bounds[1][row]) =
                    (plan.method, plan.bounds[0], plan.bounds[1]);
                for (column, number) in numbers.iter_mut().zip(plan.numbers).take(used) {
                    column[row] = number;
                }
            }
        },
    );
    batch.draw_inputs(ahead, rows, &first, direct::<F>)?;
    if batch.methods[..rows].iter().any(|method| method.is_table()) {
        batch.invert_tables(path, rows);
    }
    if batch.methods[..rows].iter().any(|method| method.has_formula()) {
        finish::<F>(path, batch, rows)?;
    }
    Ok(())
}

#[inline(always)]
fn planned<F: Recipe>(parameters: &[[f64; ROWS]; PARAMETERS], row: usize) -> Planned {
    F::build(&Row(across(parameters, row)), Plan).unwrap_or(Planned::new(Method::DIRECT))
}

#[inline(always)]
fn finish<F: Recipe>(path: Path, batch: &mut Batch, rows: usize) -> Result<(), Error> {
    let finished = &mut [0.0; ROWS];
    path.vectorize(
        #[inline(always)]
        || {
            let Batch { parameters, inputs, methods, values, .. } = &mut *batch;
            let finished = &mut finished[..rows.min(ROWS)];
            evaluate_all(
                #[inline(always)]
                |maths, (given, inputs)| {
                    F::build(&Row(given), Finish { maths, inputs }).unwrap_or(0.0)
                },
                #[inline(always)]
                |row| (across(parameters, row), across(inputs, row)),
                finished,
            )?;
            if F::GIVES_INTEGERS {
                convert::<i64>(finished);
            }
            for ((value, method), finished) in values.iter_mut().zip(methods).zip(finished) {
                *value = if method.has_formula() { finished.to_bits() } else { *value };
            }
            Ok(())
        },
    )
}

#[inline(always)]
fn across<const N: usize, const LENGTH: usize>(
    columns: &[[f64; LENGTH]; N],
    row: usize,
) -> [f64; N] {
    let mut elements = [0.0; N];
    for (element, column) in elements.iter_mut().zip(columns) {
        *element = column[row];
    }
    elements
}

impl Batch {
    #[inline(always)]
    fn draw_directly(
        &mut self,
        row: usize,
        ahead: &mut Ahead,
        draw: impl Fn(&Row, &mut dyn Stream, &mut [f64; 2]) -> Result<u64, Stop>,
    ) -> Result<(), Stop> {
        let mut bounds = [0.0; 2];
        ahead.later -= 1;
        self.values[row] =
            draw(&Row(across(&self.parameters, row)), ahead, &mut bounds).map_err(|stop| {
                if let Stop::Parameters(_) = stop { Stop::Parameters(row) } else { stop }
            })?;
        [self.bounds[0][row], self.bounds[1][row]] = bounds;
        Ok(())
    }

    #[inline(never)]
    fn draw_inputs(
        &mut self,
        ahead: &mut Ahead,
        rows: usize,
        first: &Planned,
        draw: One,
    ) -> Result<(), Stop> {
        if self.methods[..rows].iter().all(|&method| method == first.method) {
            ahead.later -= rows;
            return Ok(self.draw_inputs_in_lanes(ahead, rows, first)?);
        }
        for row in 0..rows {
            let method = self.methods[row];
            if method == Method::DIRECT || method == Method::STANDARD {
                self.methods[row] = Method::DIRECT;
                self.draw_directly(row, ahead, draw)?;
                continue;
            }
            ahead.later -= 1;
            refuse_zero_state(ahead, &[()])?;
            if let Some((feed, count)) = method.pieces() {
                for column in &mut self.inputs[..count] {
                    column[row] = f64::from_bits(feed.take::<1>(ahead)[0]);
                }
                continue;
            }
            let (numbers, tables, pairs) =
                (&self.numbers, Tables::get(), &mut Pairs::direct(ahead)?);
            let gamma = |i: usize| {
                Part::Gamma(UnitGamma {
                    centre: numbers[2 * i][row],
                    spread: numbers[2 * i + 1][row],
                })
            };
            for (part, column) in method.parts(gamma).zip(&mut self.inputs) {
                column[row] = part.draw(tables, pairs);
            }
        }
        Ok(())
    }

    /// Where every row has the first one's method.
    fn draw_inputs_in_lanes(
        &mut self,
        ahead: &mut Ahead,
        rows: usize,
        first: &Planned,
    ) -> Result<(), Error> {
        if let Some(standard) = first.standard {
            return standard(ahead, &mut self.inputs[0][..rows]);
        }
        refuse_zero_state(ahead, &[()])?;
        if let Some((feed, count)) = first.method.pieces() {
            if count == 1 {
                let pieces: &mut [u64] = bytemuck::cast_slice_mut(&mut self.inputs[0][..rows]);
                let shift = feed.fill(ahead, pieces);
                pieces.iter_mut().for_each(|piece| *piece <<= shift);
                return Ok(());
            }
            return with_scratch(rows * count, |pieces| {
                let shift = feed.fill(ahead, &mut pieces[..rows * count]);
                for (index, piece) in pieces[..rows * count].iter().enumerate() {
                    self.inputs[index % count][index / count] = f64::from_bits(piece << shift);
                }
                Ok(())
            });
        }
        let (mut parts, mut count) = ([Part::Unit; INPUTS], 0);
        for part in first.method.parts(|_| Part::gamma(1.0)) {
            (parts[count], count) = (part, count + 1);
        }
        let gamma = |i: usize| UnitGamma {
            centre: &self.numbers[2 * i][..],
            spread: &self.numbers[2 * i + 1][..],
        };
        let (parts, shapes) = (&parts[..count], Some([gamma(0), gamma(1)]));
        let columns = &mut self.inputs.each_mut().map(|column| &mut column[..]);
        Pairs::buffered(ahead, rows * least_pairs(parts), |pairs, path| {
            draw_columns(parts, shapes, pairs, path, columns, [rows, rows]);
            Ok(())
        })
    }

    /// No family has both tables and gammas, so any other row's numbers are zeros: one count.
    #[inline(never)]
    fn invert_tables(&mut self, path: Path, rows: usize) {
        let mut counts = [0.0; ROWS];
        for (count, piece) in counts.iter_mut().zip(&self.inputs[0][..rows]) {
            *count = scalar_unit(piece.to_bits());
        }
        let units = &mut counts[..rows.next_multiple_of(OVERHANG)];
        let in_lanes = path.run(Counts { shapes: &self.numbers, units }).is_some();
        for row in (0..rows).filter(|&row| self.methods[row].is_table()) {
            let shape = || Shape::from_numbers(across(&self.numbers, row));
            let bits = self.inputs[0][row].to_bits();
            self.values[row] = match counts[row] {
                _ if !in_lanes => shape().invert(bits),
                open if open < 0.0 => shape().invert_closely(bits),
                count => count as i64,
            } as u64;
        }
    }
}
