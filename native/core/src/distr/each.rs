//! Draws whose parameters change from value to value. Each value, and the state after
//! it, is what the [`super::Prepared`] of its parameters would give.

use std::ops::Range;

pub use super::parameters::PARAMETERS;
use super::parameters::Row;
pub use super::runners::columns::ROWS;
use super::runners::columns::{self, Columns, Planner, Work};
use super::runners::direct::Direct;
use super::runners::runner::Recipe;
use super::words::buffer::WordBuffer;
use crate::{Error, Stream};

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
    one: fn(&Row, &mut dyn Stream) -> Result<u64, Stop>,
    in_order: InOrder,
    planner: Planner,
}

/// Draws these rows one at a time.
type InOrder = fn(&mut Work, &mut WordBuffer, Range<usize>) -> Result<(), Stop>;

impl Changing {
    pub(super) const fn of<F: Recipe>() -> Self {
        Self {
            gives_integers: F::GIVES_INTEGERS,
            nanoseconds: 40,
            one: one::<F>,
            in_order: in_order::<F>,
            planner: Planner::of::<F>(),
        }
    }

    /// The bits of one value. Nothing is prepared, and nearly always nothing allocated.
    #[inline(always)]
    pub fn one(&self, parameters: [f64; PARAMETERS], stream: &mut dyn Stream) -> Result<u64, Stop> {
        (self.one)(&Row(parameters), stream)
    }

    /// For exactly `count` values, or else the stream ends up too far on.
    pub fn start(self, stream: &mut dyn Stream, count: usize) -> Result<Each<'_>, Error> {
        Ok(Each { family: self, buffer: WordBuffer::new(stream, count)? })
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
    columns: Columns,
}

impl Default for Batch {
    fn default() -> Self {
        Self {
            parameters: [[0.0; _]; _],
            values: [0; _],
            bounds: [[0.0; _]; _],
            columns: Columns::new(),
        }
    }
}

/// A run of draws, a batch at a time.
pub struct Each<'a> {
    family: Changing,
    buffer: WordBuffer<'a>,
}

impl Each<'_> {
    /// Draws the first `rows` of the batch, and gives their bounds.
    pub fn draw(&mut self, batch: &mut Batch, rows: usize) -> Result<(), Stop> {
        self.draw_values(batch, rows)?;
        (self.family.planner.bounds)(&batch.parameters, &mut batch.bounds, rows);
        Ok(())
    }

    /// [`Self::draw`] without the bounds.
    pub fn draw_values(&mut self, batch: &mut Batch, rows: usize) -> Result<(), Stop> {
        assert!(rows <= ROWS.min(self.buffer.later));
        let (Batch { parameters, values, columns, .. }, family) = (batch, &self.family);
        let path = crate::block::path_for(&self.buffer, rows);
        let work = &mut Work { parameters, values, columns, rows, path };
        columns::draw(&family.planner, work, &mut self.buffer, family.in_order)
    }
}

#[inline(never)]
fn one<F: Recipe>(row: &Row, stream: &mut dyn Stream) -> Result<u64, Stop> {
    one_inline::<F>(row, stream)
}

#[inline(always)]
fn one_inline<F: Recipe>(row: &Row, stream: &mut dyn Stream) -> Result<u64, Stop> {
    Ok(F::build(row, Direct(stream)).map_err(|_| Stop::Parameters(0))??)
}

fn in_order<F: Recipe>(
    work: &mut Work,
    buffer: &mut WordBuffer,
    rows: Range<usize>,
) -> Result<(), Stop> {
    for row in rows {
        buffer.later -= 1;
        // Floats come here only in rare rows, which do not repay a copy of their sampler.
        let drawn = match F::GIVES_INTEGERS {
            true => one_inline::<F>(&work.row(row), buffer),
            false => one::<F>(&work.row(row), buffer),
        };
        work.values[row] = drawn.map_err(|stop| match stop {
            Stop::Parameters(_) => Stop::Parameters(row),
            failed => failed,
        })?;
    }
    Ok(())
}
