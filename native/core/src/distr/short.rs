//! One short vector from parameters that will not come again, with nothing allocated. It
//! is what the [`super::Prepared`] of those parameters would give.

use super::parameters::exact_integer;
use crate::Stream;

/// The most elements in such a vector.
pub const SHORT: usize = 16;

/// A parameter, in floats that hold it exactly. NaN stands for anything else.
#[derive(Clone, Copy, Debug)]
pub enum Given<'a> {
    /// One number.
    Number(f64),
    /// A vector.
    List(&'a [f64]),
    /// A square matrix, row after row.
    Square(&'a [f64]),
}

/// A family's way to draw one.
#[derive(Clone, Copy, Debug)]
pub enum ShortVector {
    /// For a vector of floats.
    Floats(Draw<f64>),
    /// For a vector of counts.
    Integers(Draw<i64>),
}

/// Fills the start of a vector of zeros, and gives the dimension. It gives `None` where the
/// parameters need [`super::Family::prepare`], or the draw fails.
pub type Draw<T> = fn(&[Given], &mut dyn Stream, &mut [T; SHORT]) -> Option<usize>;

/// A whole number from 0 to 2^53.
#[inline(always)]
pub(super) fn count(value: f64) -> Option<u64> {
    exact_integer(value)?.try_into().ok()
}

/// As [`super::parameters::Parameters::list`] for weights, and short.
#[inline(always)]
pub(super) fn are_weights(list: &[f64]) -> bool {
    (1..=SHORT).contains(&list.len()) && list.iter().all(|x| (0.0..=f64::MAX).contains(x))
}
