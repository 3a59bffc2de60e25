//! What a family of numbers hands its formula to. It states the formula once, and each
//! runner makes something else of it: [`Keep`] a sampler for many values, [`super::direct`]
//! one value at once, and [`super::columns`] many that each have parameters of their own.

use super::attempts::{Formula, attempts, with_setup};
use super::feed::{Feed, Pairs, one_by_one};
use super::narrow::Narrow;
use super::parts::Part;
use super::staged::staged_as;
use super::table::Table;
use crate::distr::big_range::BigRange;
use crate::distr::parameters::{BadParameter, Numbers};
use crate::distr::prepared::{Cost, Element, Prepared, Values};
use crate::maths::Maths;
use crate::{Error, Stream};

/// A family of numbers, for any [`Runner`]. The macro `family!` writes one.
pub trait Recipe: 'static {
    const GIVES_INTEGERS: bool;
    fn build<R: Runner>(parameters: &impl Numbers, run: R) -> Result<R::Output, BadParameter>;
}

/// What can say between which two floats its values lie.
pub trait Bounded: Sized {
    /// Most have no use for it.
    #[inline(always)]
    fn within(self, _least: f64, _greatest: f64) -> Self {
        self
    }
}

/// Fills with values of a distribution that has no parameters.
pub type Standard = fn(&mut dyn Stream, &mut [f64]) -> Result<(), Error>;

pub trait Runner: Sized {
    type Output: Bounded;
    /// Whether set-up that only a rare case needs is repaid.
    const KEEPS: bool = false;

    /// A formula of `K` pieces.
    fn of_pieces<T: Element, const K: usize>(
        self,
        feed: Feed,
        nanoseconds: u32,
        formula: impl Formula<[u64; K]>,
    ) -> Self::Output;

    /// Attempts of `K` pieces each, until one does not give `REFUSED`. What is slow to work
    /// out from the parameters belongs in `setup`, which in lanes may give NaN.
    fn rejecting<T: Element, const N: usize, const K: usize>(
        self,
        feed: Feed,
        nanoseconds: u32,
        setup: impl Fn(Maths) -> [f64; N],
        attempt: impl Formula<([f64; N], [u64; K])>,
    ) -> Self::Output;

    /// A formula of the `parts`, which are drawn in order.
    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Formula<[f64; P]>,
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
    fn table(self, feed: Feed, counts: impl Narrow) -> Self::Output;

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
        formula: impl Formula<[u64; 1]>,
    ) -> Self::Output {
        self.of_pieces::<f64, 1>(feed, nanoseconds, formula)
    }

    #[inline(always)]
    fn staged<const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Formula<[f64; P]>,
    ) -> Self::Output {
        self.staged_as::<f64, P>(parts, formula)
    }

    /// Where a parameter has reached zero. Like every value, it takes a word.
    #[inline(always)]
    fn constant<T: Element>(self, value: f64) -> Self::Output {
        self.of_pieces::<T, 1>(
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

    fn of_pieces<T: Element, const K: usize>(
        self,
        feed: Feed,
        nanoseconds: u32,
        formula: impl Formula<[u64; K]>,
    ) -> Self::Output {
        attempts::<T, K, false>(feed, nanoseconds, formula)
    }

    fn rejecting<T: Element, const N: usize, const K: usize>(
        self,
        feed: Feed,
        nanoseconds: u32,
        setup: impl Fn(Maths) -> [f64; N],
        attempt: impl Formula<([f64; N], [u64; K])>,
    ) -> Self::Output {
        attempts::<T, K, true>(feed, nanoseconds, with_setup(setup, attempt))
    }

    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Formula<[f64; P]>,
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

    fn table(self, feed: Feed, counts: impl Narrow) -> Self::Output {
        let shape = counts.shape();
        Prepared::new(Table::of(feed, &shape)).within(shape.low, shape.high)
    }

    fn wide(self, range: BigRange) -> Self::Output {
        Prepared { bounds: range.bounds(), values: Values::Bignums(range), dimension: None }
    }
}
