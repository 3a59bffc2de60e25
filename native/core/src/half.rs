//! The two 16-bit floats. The `half` crate rounds an `f64` twice on its way to them.

use crate::maths::power_of_two;

const EXPONENT_MASK: u64 = 0x7ff << 52;

/// A format whose every value an `f32` can hold.
#[derive(Clone, Copy)]
pub(crate) struct Half {
    mantissa_bits: u32,
    least_exponent: i32,
}

impl Half {
    /// IEEE 754's binary16.
    pub const F16: Self = Self { mantissa_bits: 10, least_exponent: -14 };
    /// bfloat16: the top half of an `f32`.
    pub const BF16: Self = Self { mantissa_bits: 7, least_exponent: -126 };

    #[inline(always)]
    pub fn largest(self) -> f64 {
        (2.0 - power_of_two(-(self.mantissa_bits as i32))) * power_of_two(1 - self.least_exponent)
    }

    /// `value` as one of the format's, were its exponent unbounded above. `whole` rounds to an integer.
    #[inline(always)]
    pub fn round(self, value: f64, whole: impl Fn(f64) -> f64) -> f64 {
        let binade = f64::from_bits(value.to_bits() & EXPONENT_MASK);
        let least = power_of_two(self.least_exponent);
        let binade = if binade < least { least } else { binade };
        let step = binade * power_of_two(-(self.mantissa_bits as i32));
        if value.is_finite() { whole(value / step) * step } else { value }
    }

    /// The inverse of [`Self::bits`], but NaN for an infinity too.
    #[inline(always)]
    pub fn value(self, bits: u16) -> f64 {
        let (sign, size) = (u32::from(bits & 0x8000) << 16, u32::from(bits & 0x7fff));
        let single = f32::from_bits(sign | size << (23 - self.mantissa_bits));
        let value = f64::from(single) * power_of_two(126 + self.least_exponent);
        if value.abs() <= self.largest() { value } else { f64::NAN }
    }

    /// Of a value of the format. Scaling lines its exponent and subnormals up with an `f32`'s.
    #[inline(always)]
    pub fn bits(self, value: f64) -> u16 {
        let single = ((value * power_of_two(-126 - self.least_exponent)) as f32).to_bits();
        (single >> 16 & 0x8000 | single >> (23 - self.mantissa_bits) & 0x7fff) as u16
    }
}

/// An integer as a float that a second, coarser rounding cannot take the wrong way.
#[inline(always)]
pub(crate) fn to_odd(integer: i64) -> f64 {
    let size = integer.unsigned_abs();
    let kept = if size < 1 << 53 { size } else { (size | ((size & 0x7ff) + 0x7ff)) & !0x7ff };
    (kept as f64).copysign(integer as f64)
}
