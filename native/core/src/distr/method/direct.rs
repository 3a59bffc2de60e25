//! A runner that keeps nothing, for parameters that will not come again.

use super::attempts::{self, evaluate};
use super::feed::{Feed, Pairs};
use super::parts::{Part, Tables};
use super::runner::{Bounded, Runner};
use super::shape::Shape;
use super::staged::draw_parts;
use crate::block::refuse_zero_state;
use crate::distr::prepared::{Cost, Element};
use crate::maths::Maths;
use crate::{Error, Stream};

/// Draws one value at once.
pub struct Direct<'a>(pub &'a mut dyn Stream);

pub struct Drawn {
    pub bits: Result<u64, Error>,
    pub bounds: [f64; 2],
}

impl Drawn {
    #[inline(always)]
    fn of<T: Element>(value: Result<T, Error>) -> Self {
        Self { bits: value.map(bytemuck::cast), bounds: [f64::NEG_INFINITY, f64::INFINITY] }
    }
}

impl Bounded for Drawn {
    #[inline(always)]
    fn within(self, least: f64, greatest: f64) -> Self {
        Self { bounds: [least, greatest], ..self }
    }
}

impl Runner for Direct<'_> {
    type Output = Drawn;

    #[inline(always)]
    fn attempts<T: Element, const K: usize, const REJECTS: bool>(
        self,
        feed: Feed,
        _: u32,
        formula: impl Fn(Maths, [u64; K]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Drawn {
        Drawn::of(attempts::one::<T, K, REJECTS>(feed, formula, self.0))
    }

    #[inline(always)]
    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Drawn {
        let drawn = draw_parts(&parts, Tables::get(), self.0);
        Drawn::of(drawn.and_then(|drawn| evaluate(formula, drawn)).map(T::from_float))
    }

    #[inline(always)]
    fn either<T: Element>(
        self,
        _: Cost,
        one: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'static,
        _: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Drawn {
        Drawn::of(one(self.0))
    }

    #[inline(always)]
    fn one_by_one<T: Element>(
        self,
        _: u32,
        _: usize,
        draw: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'static,
    ) -> Drawn {
        Drawn::of(Pairs::direct(self.0).and_then(|mut pairs| draw(&mut pairs)))
    }

    #[inline(always)]
    fn table(self, feed: Feed, shape: Shape) -> Drawn {
        let pieces = refuse_zero_state(self.0, &[()]).map(|()| feed.take(self.0));
        Drawn::of(pieces.map(|[bits]| shape.invert(bits))).within(shape.low, shape.high)
    }
}
