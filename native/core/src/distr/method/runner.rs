//! What a family of numbers hands its formula to. It states the formula once, and each
//! runner makes something else of it: [`Keep`] a sampler for many values, [`super::direct`]
//! one value at once, and [`super::batched`] many that each have parameters of their own.

use super::attempts::attempts;
use super::feed::{Feed, Pairs, one_by_one};
use super::parts::Part;
use super::shape::Shape;
use super::staged::staged_as;
use super::table::Table;
use crate::distr::big_range::BigRange;
use crate::distr::prepared::{Cost, Element, Prepared, Values};
use crate::maths::Maths;
use crate::{Error, Stream};

/// What can say between which two floats its values lie.
pub trait Bounded {
    fn within(self, least: f64, greatest: f64) -> Self;
}

/// Fills with values of a distribution that has no parameters.
pub type Standard = fn(&mut dyn Stream, &mut [f64]) -> Result<(), Error>;

pub trait Runner: Sized {
    type Output: Bounded;
    /// Whether set-up that only a rare case needs is repaid.
    const KEEPS: bool = false;

    /// Each attempt takes `K` pieces. If `REJECTS`, the formula may give `REFUSED`.
    fn attempts<T: Element, const K: usize, const REJECTS: bool>(
        self,
        feed: Feed,
        nanoseconds: u32,
        formula: impl Fn(Maths, [u64; K]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self::Output;

    /// A formula of the `parts`, which are drawn in order.
    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self::Output;

    /// From a way to draw one, and a way to draw many.
    fn either<T: Element>(
        self,
        cost: Cost,
        one: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'static,
        fill: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self::Output;

    /// `scale` of a `standard` value. Most runners have no use for that, and go on with `sampler`.
    #[inline(always)]
    fn scaled(
        self,
        _standard: Standard,
        _scale: impl Fn(f64) -> f64,
        sampler: impl FnOnce(Self) -> Self::Output,
    ) -> Self::Output {
        sampler(self)
    }

    /// A sampler that runs outside lanes, and takes at least `least_pairs` a value.
    fn one_by_one<T: Element>(
        self,
        nanoseconds: u32,
        least_pairs: usize,
        draw: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'static,
    ) -> Self::Output;

    /// A narrow distribution of counts, from one piece each.
    fn table(self, feed: Feed, shape: Shape) -> Self::Output;

    /// Only [`Keep`] is ever given such parameters.
    fn wide(self, _: BigRange) -> Self::Output {
        unreachable!("a row holds no bignum")
    }

    /// Floats from one piece each.
    #[inline(always)]
    fn inversion(
        self,
        feed: Feed,
        nanoseconds: u32,
        formula: impl Fn(Maths, [u64; 1]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self::Output {
        self.attempts::<f64, 1, false>(feed, nanoseconds, formula)
    }

    #[inline(always)]
    fn staged<const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self::Output {
        self.staged_as::<f64, P>(parts, formula)
    }

    /// Where a parameter has reached zero. Like every value, it takes a word.
    #[inline(always)]
    fn constant<T: Element>(self, value: f64) -> Self::Output {
        self.attempts::<T, 1, false>(
            Feed::Words,
            2,
            #[inline(always)]
            move |_, _| value,
        )
    }
}

/// Makes a [`Prepared`].
pub struct Keep;

impl Bounded for Prepared<'_> {
    fn within(self, least: f64, greatest: f64) -> Self {
        Prepared::within(self, least, greatest)
    }
}

impl Runner for Keep {
    type Output = Prepared<'static>;
    const KEEPS: bool = true;

    fn attempts<T: Element, const K: usize, const REJECTS: bool>(
        self,
        feed: Feed,
        nanoseconds: u32,
        formula: impl Fn(Maths, [u64; K]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self::Output {
        attempts::<T, K, REJECTS>(feed, nanoseconds, formula)
    }

    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Self::Output {
        staged_as::<T, P>(parts, formula)
    }

    fn either<T: Element>(
        self,
        cost: Cost,
        one: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'static,
        fill: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Self::Output {
        Prepared::either(cost, one, fill)
    }

    fn one_by_one<T: Element>(
        self,
        nanoseconds: u32,
        least_pairs: usize,
        draw: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'static,
    ) -> Self::Output {
        one_by_one(nanoseconds, least_pairs, draw)
    }

    fn table(self, feed: Feed, shape: Shape) -> Self::Output {
        Prepared::new(Table::of(feed, &shape)).within(shape.low, shape.high)
    }

    fn wide(self, range: BigRange) -> Self::Output {
        Prepared { bounds: range.bounds(), values: Values::Bignums(range), dimension: None }
    }
}
