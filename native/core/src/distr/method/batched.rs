//! Two runners for a batch of values with parameters of their own, both of which run in
//! lanes. [`Plan`] says what each value must draw. Those inputs are then drawn in order,
//! and [`Finish`] makes the values of them.

use super::feed::{Feed, Pairs};
use super::parts::Part;
use super::runner::{Bounded, Runner, Standard};
use super::shape::Shape;
use crate::distr::prepared::{Cost, Element};
use crate::maths::Maths;
use crate::{Error, Stream};

/// The most that a formula takes.
pub const INPUTS: usize = 7;

/// What a value draws, in a word, so that lanes can hold it and rows be compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Method(pub u64);

impl Method {
    /// It rejects, or its parameters are bad: `Direct` must draw it.
    pub const DIRECT: Self = Self(0);
    const PIECES: u64 = 1;
    const TABLE: u64 = 2;
    const PARTS: u64 = 3;
    pub const STANDARD: Self = Self(4);

    #[inline(always)]
    fn of_pieces(kind: u64, feed: Feed, count: usize) -> Self {
        Self(kind | u64::from(feed == Feed::Pairs) << 3 | (count as u64) << 4)
    }

    pub fn is_table(self) -> bool {
        self.0 & 7 == Self::TABLE
    }

    pub fn has_formula(self) -> bool {
        self != Self::DIRECT && !self.is_table()
    }

    /// Where it takes a fixed number of pieces.
    #[inline(always)]
    pub fn pieces(self) -> Option<(Feed, usize)> {
        let feed = if self.0 & 8 == 0 { Feed::Words } else { Feed::Pairs };
        matches!(self.0 & 7, Self::PIECES | Self::TABLE).then_some((feed, (self.0 >> 4) as usize))
    }

    /// Where it takes parts. Each gamma is `gamma` of how many came before it.
    #[inline(always)]
    pub fn parts(self, gamma: impl Fn(usize) -> Part) -> impl Iterator<Item = Part> {
        let (mut digits, mut gammas) = (self.0, 0);
        std::iter::from_fn(move || {
            digits >>= 3;
            match digits & 7 {
                0 => None,
                1 => Some(Part::Normal),
                2 => Some(Part::Exponential),
                3 => Some(Part::Unit),
                _ => {
                    gammas += 1;
                    Some(gamma(gammas - 1))
                }
            }
        })
    }
}

#[derive(Clone, Copy)]
pub struct Planned {
    pub method: Method,
    /// A table's [`Shape`], or the centre and spread of each gamma.
    pub numbers: [f64; Shape::NUMBERS],
    pub standard: Option<Standard>,
    pub bounds: [f64; 2],
}

impl Planned {
    #[inline(always)]
    pub fn new(method: Method) -> Self {
        let bounds = [f64::NEG_INFINITY, f64::INFINITY];
        Self { method, numbers: [0.0; _], standard: None, bounds }
    }
}

impl Bounded for Planned {
    #[inline(always)]
    fn within(self, least: f64, greatest: f64) -> Self {
        Self { bounds: [least, greatest], ..self }
    }
}

pub struct Plan;

impl Runner for Plan {
    type Output = Planned;

    #[inline(always)]
    fn attempts<T: Element, const K: usize, const REJECTS: bool>(
        self,
        feed: Feed,
        _: u32,
        _: impl Fn(Maths, [u64; K]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Planned {
        Planned::new(if REJECTS {
            Method::DIRECT
        } else {
            Method::of_pieces(Method::PIECES, feed, K)
        })
    }

    #[inline(always)]
    fn staged_as<T: Element, const P: usize>(
        self,
        parts: [Part; P],
        _: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
    ) -> Planned {
        let (mut planned, mut gammas) = (Planned::new(Method(Method::PARTS)), 0);
        for (index, part) in parts.into_iter().enumerate() {
            let digit = match part {
                Part::Normal => 1,
                Part::Exponential => 2,
                Part::Unit => 3,
                Part::Gamma(gamma) => {
                    planned.numbers[2 * gammas] = gamma.centre;
                    planned.numbers[2 * gammas + 1] = gamma.spread;
                    gammas += 1;
                    4
                }
            };
            planned.method.0 |= digit << (3 * index + 3);
        }
        planned
    }

    #[inline(always)]
    fn either<T: Element>(
        self,
        _: Cost,
        _: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'static,
        _: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'static,
    ) -> Planned {
        Planned::new(Method::DIRECT)
    }

    #[inline(always)]
    fn scaled(
        self,
        standard: Standard,
        _: impl Fn(f64) -> f64,
        _: impl FnOnce(Self) -> Planned,
    ) -> Planned {
        Planned { standard: Some(standard), ..Planned::new(Method::STANDARD) }
    }

    #[inline(always)]
    fn one_by_one<T: Element>(
        self,
        _: u32,
        _: usize,
        _: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'static,
    ) -> Planned {
        Planned::new(Method::DIRECT)
    }

    #[inline(always)]
    fn table(self, feed: Feed, shape: Shape) -> Planned {
        let planned = Planned::new(Method::of_pieces(Method::TABLE, feed, 1));
        Planned { numbers: shape.numbers(), ..planned }.within(shape.low, shape.high)
    }
}

/// Gives a formula's value, and 0 for a method that has none.
pub struct Finish {
    pub maths: Maths,
    pub inputs: [f64; INPUTS],
}

impl Bounded for f64 {
    #[inline(always)]
    fn within(self, _: f64, _: f64) -> Self {
        self
    }
}

impl Runner for Finish {
    type Output = f64;

    #[inline(always)]
    fn attempts<T: Element, const K: usize, const REJECTS: bool>(
        self,
        _: Feed,
        _: u32,
        formula: impl Fn(Maths, [u64; K]) -> f64 + Copy + Send + Sync + 'static,
    ) -> f64 {
        let mut pieces = [0; K];
        for (piece, input) in pieces.iter_mut().zip(self.inputs) {
            *piece = input.to_bits();
        }
        if REJECTS { 0.0 } else { formula(self.maths, pieces) }
    }

    #[inline(always)]
    fn staged_as<T: Element, const P: usize>(
        self,
        _: [Part; P],
        formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
    ) -> f64 {
        formula(self.maths, *self.inputs.first_chunk().expect("no more than INPUTS"))
    }

    #[inline(always)]
    fn either<T: Element>(
        self,
        _: Cost,
        _: impl Fn(&mut dyn Stream) -> Result<T, Error> + Send + Sync + 'static,
        _: impl Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error> + Send + Sync + 'static,
    ) -> f64 {
        0.0
    }

    #[inline(always)]
    fn scaled(self, _: Standard, scale: impl Fn(f64) -> f64, _: impl FnOnce(Self) -> f64) -> f64 {
        scale(self.inputs[0])
    }

    #[inline(always)]
    fn one_by_one<T: Element>(
        self,
        _: u32,
        _: usize,
        _: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'static,
    ) -> f64 {
        0.0
    }

    #[inline(always)]
    fn table(self, _: Feed, _: Shape) -> f64 {
        0.0
    }
}
