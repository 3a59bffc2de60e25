//! One float or a vector of them, for a loop that is written once for both.

use std::ops::{Add, Div, Mul, Sub};

use fearless_simd::prelude::*;

pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// `value` in every lane.
    fn constant(self, value: f64) -> Self;
    /// `then` in the lanes that are below the limit's, and else `otherwise`.
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self;
    fn any_below(self, limit: Self) -> bool;
}

impl Lanes for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        if self < limit { then } else { otherwise }
    }

    #[inline(always)]
    fn any_below(self, limit: Self) -> bool {
        self < limit
    }
}

#[derive(Clone, Copy)]
pub struct Vector<S: Simd>(pub S::f64s);

impl<S: Simd> Lanes for Vector<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self(S::f64s::splat(self.0.token(), value))
    }

    #[inline(always)]
    fn if_below(self, limit: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_lt(limit.0).select(then.0, otherwise.0))
    }

    #[inline(always)]
    fn any_below(self, limit: Self) -> bool {
        self.0.simd_lt(limit.0).to_bitmask() != 0
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Vector<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self($operator::$method(self.0, other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
