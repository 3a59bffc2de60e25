//! Checks parameters, and says which one is bad.

use std::fmt;
use std::ops::RangeBounds;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::maths::floor;

/// A parameter: either kind of number serves wherever its value does.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    /// An integer that fits 64 signed bits.
    Integer(i64),
    /// Any integer.
    Big(BigInt),
    /// A float. One that is not finite is a bad parameter, unless it is an open bound.
    Float(f64),
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl Number {
    /// The nearest float, if that is finite.
    pub fn to_finite(&self) -> Option<f64> {
        let value = match self {
            Self::Integer(value) => *value as f64,
            Self::Big(value) => value.to_f64()?,
            Self::Float(value) => *value,
        };
        value.is_finite().then_some(value)
    }

    fn to_whole(&self) -> Option<BigInt> {
        match self {
            Self::Integer(value) => Some((*value).into()),
            Self::Big(value) => Some(value.clone()),
            Self::Float(value) => BigInt::from_f64(*value).filter(|_| value.fract() == 0.0),
        }
    }
}

/// A parameter of any kind.
#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    /// One number.
    Number(Number),
    /// A vector.
    List(Vec<f64>),
    /// A matrix.
    Rows(Vec<Vec<f64>>),
}

/// A parameter that is missing or out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadParameter {
    /// As in [`super::Family::parameters`].
    pub name: &'static str,
    /// What it must be, such as "a number > 0".
    pub range: &'static str,
}

impl fmt::Display for BadParameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} must be {}", self.name, self.range)
    }
}

impl std::error::Error for BadParameter {}

pub(super) struct Parameters<'a> {
    pub names: &'static [&'static str],
    pub values: &'a [Argument],
    pub keep_going: &'a dyn Fn() -> bool,
}

type Checked<T> = Result<T, BadParameter>;

/// A family's parameters, where each is one number.
pub trait Numbers {
    fn bad(&self, index: usize, range: &'static str) -> BadParameter;
    /// The nearest float. It is infinite only for an open bound, and NaN for what is no number.
    fn float(&self, index: usize) -> f64;
    /// If it is whole, and fits.
    fn small(&self, index: usize) -> Option<i64>;
    fn whole(&self, index: usize, range: &'static str) -> Checked<BigInt>;
    fn is_float(&self, index: usize) -> bool;

    #[inline(always)]
    fn allows(&self, is_good: bool) -> bool {
        is_good
    }

    #[inline(always)]
    fn within(
        &self,
        index: usize,
        bounds: impl RangeBounds<f64>,
        range: &'static str,
    ) -> Checked<f64> {
        let value = self.float(index);
        // Not `is_finite`, which the compiler merges with the bounds into a test that has no lanes.
        if self.allows((value.abs() <= f64::MAX) & bounds.contains(&value)) {
            Ok(value)
        } else {
            Err(self.bad(index, range))
        }
    }

    #[inline(always)]
    fn number(&self, index: usize) -> Checked<f64> {
        self.within(index, .., "a number within the range of floats")
    }

    /// Subnormals are left out because their halves and inverses are not floats.
    #[inline(always)]
    fn positive(&self, index: usize) -> Checked<f64> {
        self.within(index, f64::MIN_POSITIVE.., "a number > 0 (from 2.3e-308 to 1.7e308)")
    }

    #[inline(always)]
    fn non_negative(&self, index: usize) -> Checked<f64> {
        self.within(index, 0.0.., "a number >= 0 (up to 1.7e308)")
    }

    /// As [`Self::positive`], but anything from 0 to there counts as 0.
    #[inline(always)]
    fn positive_or_zero(&self, index: usize) -> Checked<f64> {
        self.non_negative(index).map(flushed)
    }

    #[inline(always)]
    fn probability(&self, index: usize) -> Checked<f64> {
        self.within(index, 0.0..=1.0, "a number from 0 to 1")
    }

    #[inline(always)]
    fn count(
        &self,
        index: usize,
        bounds: impl RangeBounds<u64>,
        range: &'static str,
    ) -> Checked<u64> {
        let value = self.small(index).and_then(|value| u64::try_from(value).ok());
        value.filter(|value| bounds.contains(value)).ok_or_else(|| self.bad(index, range))
    }

    /// [`Self::count`] for bounds of up to 2^53, in a form that lanes can check.
    #[inline(always)]
    fn float_count(
        &self,
        index: usize,
        [least, greatest]: [f64; 2],
        range: &'static str,
    ) -> Checked<f64> {
        self.count(index, least as u64..=greatest as u64, range).map(|count| count as f64)
    }
}

#[inline(always)]
pub(super) fn flushed(value: f64) -> f64 {
    if value < f64::MIN_POSITIVE { 0.0 } else { value }
}

/// If it is whole, and of up to 53 bits.
#[inline(always)]
pub(super) fn exact_integer(value: f64) -> Option<i64> {
    let whole = value as i64;
    (whole as f64 == value && whole.unsigned_abs() <= 1 << 53).then_some(whole)
}

impl Parameters<'_> {
    fn get(&self, index: usize) -> Option<&Number> {
        match self.values.get(index)? {
            Argument::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Not empty, and with every element finite and within `bounds`.
    pub fn list(
        &self,
        index: usize,
        bounds: impl RangeBounds<f64>,
        range: &'static str,
    ) -> Checked<&[f64]> {
        let fits = |element: &f64| element.is_finite() && bounds.contains(element);
        match self.values.get(index) {
            Some(Argument::List(list)) if !list.is_empty() && list.iter().all(fits) => Ok(list),
            _ => Err(self.bad(index, range)),
        }
    }
}

impl Numbers for Parameters<'_> {
    fn bad(&self, index: usize, range: &'static str) -> BadParameter {
        BadParameter { name: self.names[index], range }
    }

    fn float(&self, index: usize) -> f64 {
        match self.get(index) {
            Some(&Number::Float(value)) => value,
            other => other.and_then(Number::to_finite).unwrap_or(f64::NAN),
        }
    }

    fn small(&self, index: usize) -> Option<i64> {
        match self.get(index)? {
            &Number::Integer(value) => Some(value),
            other => other.to_whole()?.to_i64(),
        }
    }

    fn whole(&self, index: usize, range: &'static str) -> Checked<BigInt> {
        self.get(index).and_then(Number::to_whole).ok_or(self.bad(index, range))
    }

    fn is_float(&self, index: usize) -> bool {
        matches!(self.get(index), Some(Number::Float(_)))
    }
}

/// Parameters that floats hold exactly. It only says that one is bad: [`Parameters`] says which.
/// With `IS_CHECKED` it takes them all to be good.
pub struct Row<const IS_CHECKED: bool = false>(pub [f64; PARAMETERS]);

/// The most that a family of numbers has.
pub const PARAMETERS: usize = 4;

impl<const IS_CHECKED: bool> Numbers for Row<IS_CHECKED> {
    #[inline(always)]
    fn allows(&self, is_good: bool) -> bool {
        IS_CHECKED | is_good
    }

    #[inline(always)]
    fn float_count(
        &self,
        index: usize,
        [least, greatest]: [f64; 2],
        range: &'static str,
    ) -> Checked<f64> {
        let value = self.0[index];
        let is_good = (least <= value) & (value <= greatest) & (floor(value) == value);
        // No count is -0.0.
        if self.allows(is_good) { Ok(value.abs()) } else { Err(self.bad(index, range)) }
    }

    #[inline(always)]
    fn bad(&self, _: usize, range: &'static str) -> BadParameter {
        BadParameter { name: "a parameter", range }
    }

    #[inline(always)]
    fn float(&self, index: usize) -> f64 {
        self.0[index]
    }

    #[inline(always)]
    fn small(&self, index: usize) -> Option<i64> {
        exact_integer(self.0[index])
    }

    #[inline(always)]
    fn whole(&self, index: usize, range: &'static str) -> Checked<BigInt> {
        Err(self.bad(index, range))
    }

    #[inline(always)]
    fn is_float(&self, _: usize) -> bool {
        false
    }
}
