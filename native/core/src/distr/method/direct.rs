//! A runner that keeps nothing, for parameters that will not come again.

use super::attempts::{self, Formula, evaluate, with_setup};
use super::feed::{Feed, Pairs};
use super::narrow::Narrow;
use super::parts::{Part, Tables};
use super::runner::{Bounded, Runner};
use super::staged::draw_parts;
use crate::block::refuse_zero_state;
use crate::distr::prepared::{Cost, Element};
use crate::maths::Maths;
use crate::{Error, Stream};

/// Draws one value at once.
pub struct Direct<'a>(pub &'a mut dyn Stream);

/// A value's bits.
type Drawn = Result<u64, Error>;

impl Bounded for Drawn {}

impl Runner for Direct<'_> {
    type Output = Drawn;

    #[inline(always)]
    fn of_pieces<T: Element, const K: usize>(
        self,
        feed: Feed,
        _: u32,
        formula: impl Formula<[u64; K]>,
    ) -> Drawn {
        attempts::one::<T, K, false>(feed, formula, self.0).map(bytemuck::cast)
    }

    #[inline(always)]
    fn rejecting<T: Element, const N: usize, const K: usize>(
        self,
        feed: Feed,
        _: u32,
        setup: impl Fn(Maths) -> [f64; N],
        attempt: impl Formula<([f64; N], [u64; K])>,
    ) -> Drawn {
        attempts::one::<T, K, true>(feed, with_setup(setup, attempt), self.0).map(bytemuck::cast)
    }

    #[inline(always)]
    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Formula<[f64; P]>,
    ) -> Drawn {
        let value = evaluate(formula, draw_parts(&parts, Tables::get(), self.0)?)?;
        Ok(bytemuck::cast(T::from_float(value)))
    }

    #[inline(always)]
    fn either<T: Element>(
        self,
        _: Cost,
        one: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'static,
        _: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Drawn {
        one(self.0).map(bytemuck::cast)
    }

    #[inline(always)]
    fn one_by_one<T: Element>(
        self,
        _: u32,
        _: usize,
        draw: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'static,
    ) -> Drawn {
        draw(&mut Pairs::direct(self.0)?).map(bytemuck::cast)
    }

    #[inline(always)]
    fn table(self, feed: Feed, counts: impl Narrow) -> Drawn {
        refuse_zero_state(self.0, &[()])?;
        let [bits] = feed.take(self.0);
        Ok(counts.count(bits) as i64 as u64)
    }
}
