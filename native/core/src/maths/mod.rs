//! Elementary functions without branches, so that a loop over them becomes vector code.
//!
//! `exp`, `log`, `pow`, `tan` and `hypot` equal the libm crate's bit for bit: they use its
//! constants and its order of operations, both of which come from Sun's fdlibm.
//! For a rare argument they give NaN instead, and the caller asks libm itself.

mod atan;
mod exp;
mod hypot;
mod log;
mod normal_quantile;
mod pow;
mod tan;

pub(crate) use atan::atan;
pub(crate) use log::{ROUGH_LOG_ERROR, rough_log};
pub(crate) use pow::is_simple_exponent;

/// A smaller integer put in this float's mantissa is added to it exactly.
pub(crate) const TWO_TO_52: f64 = power_of_two(52);
pub(crate) const TWO_TO_MINUS_53: f64 = power_of_two(-53);
/// Adding this rounds a small float to an integer, which is left in the low bits.
pub(crate) const ROUNDER: f64 = 1.5 * TWO_TO_52;

/// Which of the two a formula is to run on. It is a constant where it is inlined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Maths {
    /// No branches. A result that is not finite says "try again with `Careful`".
    Lanes,
    /// libm, and whatever else the rare cases need.
    Careful,
}

impl Maths {
    #[inline(always)]
    pub fn exp(self, x: f64) -> f64 {
        if self == Self::Lanes { exp::exp(x) } else { libm::exp(x) }
    }

    #[inline(always)]
    pub fn log(self, x: f64) -> f64 {
        if self == Self::Lanes { log::log(x) } else { libm::log(x) }
    }

    /// log(1 + x) to a few last places. This one is not libm's.
    #[inline(always)]
    pub fn log1p(self, x: f64) -> f64 {
        let sum = 1.0 + x;
        self.log(sum) + (x - (sum - 1.0)) / sum
    }

    /// `SIMPLE` must be [`is_simple_exponent`] of `y`.
    #[inline(always)]
    pub fn pow<const SIMPLE: bool>(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Lanes if SIMPLE => pow::simple(x, y),
            Self::Lanes => pow::general(x, y),
            Self::Careful => libm::pow(x, y),
        }
    }

    #[inline(always)]
    pub fn tan(self, x: f64) -> f64 {
        if self == Self::Lanes { tan::tan(x) } else { libm::tan(x) }
    }

    /// For positive numbers.
    #[inline(always)]
    pub fn hypot(self, x: f64, y: f64) -> f64 {
        if self == Self::Lanes { hypot::hypot(x, y) } else { libm::hypot(x, y) }
    }

    /// `value`, unless this is a `rare` case, which is left to `careful`.
    #[inline(always)]
    pub fn unless(self, rare: bool, value: f64, careful: impl FnOnce() -> f64) -> f64 {
        match self {
            Self::Lanes => nan_unless(!rare, value),
            Self::Careful if rare => careful(),
            Self::Careful => value,
        }
    }

    /// `location + scale * x`, even where only the product overflows.
    #[inline(always)]
    pub fn place(self, location: f64, scale: f64, x: f64) -> f64 {
        let value = location + scale * x;
        self.unless(value.is_infinite(), value, || 2.0 * (0.5 * location + 0.5 * scale * x))
    }

    /// `scale * x^y`, even where only the power leaves the normal floats.
    #[inline(always)]
    pub fn scaled_pow<const SIMPLE: bool>(self, scale: f64, x: f64, y: f64) -> f64 {
        let power = self.pow::<SIMPLE>(x, y);
        let lost = power.is_infinite() | magnifies_underflow(power, scale);
        self.unless(lost, scale * power, || times_fourth_power(scale, libm::pow(x, 0.25 * y)))
    }
}

/// Whether multiplying by `scale` would show that `small` has lost bits. Up to
/// 2, the damage stays within the last places of the product.
#[inline(always)]
pub(crate) fn magnifies_underflow(small: f64, scale: f64) -> bool {
    (small < f64::MIN_POSITIVE) & (scale > 2.0)
}

/// Each partial product lies between `scale` and the result, so none is lost.
pub(crate) fn times_fourth_power(scale: f64, root: f64) -> f64 {
    scale * root * root * root * root
}

/// For the exponents of normal floats.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A float in [0, 1) from the top 53 bits. In two parts, because before AVX-512
/// no vector instruction converts a 64-bit integer.
#[inline(always)]
pub(crate) fn unit(bits: u64) -> f64 {
    let last_bit = if bits & 1 << 11 == 0 { 0.0 } else { TWO_TO_MINUS_53 };
    unit52(bits) + last_bit
}

/// A float in [0, 1) from the top 52 bits.
#[inline(always)]
pub(crate) fn unit52(bits: u64) -> f64 {
    f64::from_bits(bits >> 12 | 1f64.to_bits()) - 1.0
}

/// A float in (0, 1) from the top 52 bits, symmetric about a half.
#[inline(always)]
pub(crate) fn open_unit(bits: u64) -> f64 {
    f64::from_bits(bits >> 12 | 1f64.to_bits()) - (1.0 - TWO_TO_MINUS_53)
}

/// Right from -2^51 up. `f64::floor` is a call on the baseline x86-64.
#[inline(always)]
pub(crate) fn floor(x: f64) -> f64 {
    let rounder = TWO_TO_52.copysign(x);
    let nearest = if x < TWO_TO_52 { (x + rounder) - rounder } else { x };
    nearest - if nearest > x { 1.0 } else { 0.0 }
}

/// Unlike `f64::clamp` it cannot panic, and unlike `min` and `max` it keeps a NaN.
#[inline(always)]
pub(crate) fn clamp(x: f64, low: f64, high: f64) -> f64 {
    let x = if x < low { low } else { x };
    if x > high { high } else { x }
}

#[inline(always)]
fn nan_unless(usual: bool, value: f64) -> f64 {
    if usual { value } else { f64::NAN }
}

/// The upper 21 bits of the mantissa, so that a product of two is exact.
#[inline(always)]
fn head(x: f64) -> f64 {
    f64::from_bits(x.to_bits() & u64::MAX << 32)
}

/// `x` as `2^exponent * mantissa`, with the mantissa from `least` to twice that.
#[inline(always)]
fn split_at(least: u64, x: f64) -> (f64, f64) {
    let shifted = x.to_bits().wrapping_add(1f64.to_bits() - least);
    let exponent = f64::from_bits(shifted >> 52 | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    (exponent, f64::from_bits((shifted & u64::MAX >> 12) + least))
}

#[inline(always)]
fn is_positive_normal(x: f64) -> bool {
    x.to_bits().wrapping_sub(f64::MIN_POSITIVE.to_bits()) < 2046 << 52
}

/// The polynomial with these coefficients, lowest first, by Horner's rule.
#[inline(always)]
fn horner<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    let mut sum = coefficients[N - 1];
    for power in (0..N - 1).rev() {
        sum = coefficients[power] + x * sum;
    }
    sum
}

#[cfg(test)]
mod tests;
