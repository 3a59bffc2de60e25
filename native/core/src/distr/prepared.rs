//! Distributions that are ready to draw from.

use bytemuck::Pod;

use super::big_range::BigRange;
use crate::simd::Path;
use crate::{Error, Stream};

/// Vectors are drawn side by side, so [`Fill::fill`] is quickest for a multiple of this many.
pub const TILE_ROWS: usize = 64;

/// A distribution that is ready to draw from.
pub enum Dist<'a> {
    /// Finite floats.
    Floats(Box<dyn Fill<f64> + 'a>),
    /// Integers that fit 64 signed bits.
    Integers(Box<dyn Fill<i64> + 'a>),
    /// Integers that need not.
    Bignums(BigRange),
}

/// Draws in bulk.
pub trait Fill<T> {
    /// Draws a value for each element. After an error, `out` holds rubbish.
    /// Where a value is a vector, `out` must hold a whole number of them.
    fn fill(&self, stream: &mut dyn Stream, out: &mut [T]) -> Result<(), Error>;

    /// About how long an element takes on a current server, for callers that
    /// schedule their work.
    fn nanoseconds(&self, path: Path) -> u32;

    /// For a vector whose elements have upper bounds of their own, those. Otherwise empty.
    fn greatest(&self) -> &[f64] {
        &[]
    }

    /// What filling one element gives, without the set-up that many would repay.
    fn one(&self, stream: &mut dyn Stream) -> Result<T, Error>
    where
        T: Default + Copy,
    {
        let mut value = [T::default()];
        self.fill(stream, &mut value)?;
        Ok(value[0])
    }
}

/// A [`Dist`] that threads can share, with what is known about its values.
pub struct Prepared<'a> {
    /// The sampler.
    pub values: Values<'a>,
    /// The elements in a value, if it is a vector.
    pub dimension: Option<usize>,
    /// The least and the greatest element, or bounds beyond them.
    pub bounds: [f64; 2],
}

/// As [`Dist`].
#[allow(missing_docs)]
pub enum Values<'a> {
    Floats(Box<dyn Fill<f64> + Send + Sync + 'a>),
    Integers(Box<dyn Fill<i64> + Send + Sync + 'a>),
    Bignums(BigRange),
}

impl<'a> From<Prepared<'a>> for Dist<'a> {
    fn from(prepared: Prepared<'a>) -> Self {
        match prepared.values {
            Values::Floats(floats) => Self::Floats(floats),
            Values::Integers(integers) => Self::Integers(integers),
            Values::Bignums(range) => Self::Bignums(range),
        }
    }
}

impl<'a> Prepared<'a> {
    pub(super) fn new<T: Element>(sampler: impl Fill<T> + Send + Sync + 'a) -> Self {
        let values = T::values(Box::new(sampler));
        Self { values, dimension: None, bounds: [f64::NEG_INFINITY, f64::INFINITY] }
    }

    /// From a way to draw many, which serves for one too.
    pub(super) fn filling<T: Element>(
        cost: Cost,
        fill: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'a,
    ) -> Self {
        Self::new((cost, fill))
    }

    /// From a way to draw one, and a way to draw many.
    pub(super) fn one_or_many<T: Element>(
        cost: Cost,
        one: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'a,
        fill: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'a,
    ) -> Self {
        Self::new((cost, one, fill))
    }

    pub(super) fn within(self, least: f64, greatest: f64) -> Self {
        Self { bounds: [least, greatest], ..self }
    }

    /// For a vector of integers, each of which is at most its own bound.
    pub(super) fn each_at_most(self, greatest: Vec<f64>) -> Self {
        let Values::Integers(sampler) = self.values else { return self };
        Self { values: Values::Integers(Box::new(Capped { sampler, greatest })), ..self }
    }

    pub(super) fn in_rows(self, dimension: usize) -> Self {
        Self { dimension: Some(dimension), ..self }
    }
}

struct Capped<'a> {
    sampler: Box<dyn Fill<i64> + Send + Sync + 'a>,
    greatest: Vec<f64>,
}

impl Fill<i64> for Capped<'_> {
    fn fill(&self, stream: &mut dyn Stream, out: &mut [i64]) -> Result<(), Error> {
        self.sampler.fill(stream, out)
    }

    fn nanoseconds(&self, path: Path) -> u32 {
        self.sampler.nanoseconds(path)
    }

    fn greatest(&self) -> &[f64] {
        &self.greatest
    }
}

pub(crate) trait Element: Pod + Default + Send + Sync {
    fn values<'a>(sampler: Box<dyn Fill<Self> + Send + Sync + 'a>) -> Values<'a>;
    /// An integer must be from 0 to 2^53.
    fn from_float(value: f64) -> Self;
}

impl Element for f64 {
    fn values<'a>(sampler: Box<dyn Fill<Self> + Send + Sync + 'a>) -> Values<'a> {
        Values::Floats(sampler)
    }

    #[inline(always)]
    fn from_float(value: f64) -> Self {
        value
    }
}

impl Element for i64 {
    fn values<'a>(sampler: Box<dyn Fill<Self> + Send + Sync + 'a>) -> Values<'a> {
        Values::Integers(sampler)
    }

    /// Reads the mantissa, because `as` does not become vector code.
    #[inline(always)]
    fn from_float(value: f64) -> Self {
        use crate::maths::TWO_TO_52;
        let (lifted, zero) = if value < TWO_TO_52 {
            (value + TWO_TO_52, TWO_TO_52.to_bits())
        } else {
            (value, TWO_TO_52.to_bits() - (1 << 52))
        };
        lifted.to_bits().wrapping_sub(zero) as i64
    }
}

/// About how long a value takes, as `make bench` measures it. Calls are scheduled by this.
#[derive(Clone, Copy)]
pub(crate) struct Nanoseconds(pub u32);

/// Nanoseconds an element.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    /// With two lanes or none.
    pub scalar: u32,
    pub vector: u32,
}

impl Cost {
    /// Where the work is done in lanes.
    pub const fn in_lanes(nanoseconds: u32) -> Self {
        Self { scalar: 3 * nanoseconds, vector: nanoseconds }
    }

    /// Where only the raw words are made in lanes.
    pub const fn about(nanoseconds: u32) -> Self {
        Self { scalar: nanoseconds + 10, vector: nanoseconds }
    }

    pub fn on(self, path: Path) -> u32 {
        if path < Path::Avx2 { self.scalar } else { self.vector }
    }
}

impl<T, F: Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error>> Fill<T> for (Cost, F) {
    fn fill(&self, stream: &mut dyn Stream, out: &mut [T]) -> Result<(), Error> {
        self.1(stream, out)
    }

    fn nanoseconds(&self, path: Path) -> u32 {
        self.0.on(path)
    }
}

impl<T, One, Many> Fill<T> for (Cost, One, Many)
where
    One: Fn(&mut dyn Stream) -> Result<T, Error>,
    Many: Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error>,
{
    fn fill(&self, stream: &mut dyn Stream, out: &mut [T]) -> Result<(), Error> {
        const FEW: usize = 4;
        if out.len() > FEW {
            return self.2(stream, out);
        }
        out.iter_mut().try_for_each(|value| self.1(stream).map(|drawn| *value = drawn))
    }

    fn nanoseconds(&self, path: Path) -> u32 {
        self.0.on(path)
    }

    fn one(&self, stream: &mut dyn Stream) -> Result<T, Error>
    where
        T: Default + Copy,
    {
        self.1(stream)
    }
}
