use std::f64::consts::LOG2_E;

use super::{ROUNDER, horner, nan_unless};

/// log 2 in two parts, the first of which multiplies an exponent exactly.
pub(super) const LN_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
/// libm takes 1 + x below this.
const TINY: f64 = f64::from_bits(0x3e30_0001 << 32);

#[inline(always)]
pub(super) fn exp(x: f64) -> f64 {
    let twos = Twos::nearest(LOG2_E * x);
    let (high, low) = (x - twos.count * LN_2[0], twos.count * LN_2[1]);
    let reduced = high - low;
    let bent = bend(reduced);
    let near_one = 1.0 + (reduced * bent / (2.0 - bent) - low + high);
    twos.scale(if x.abs() < TINY { 1.0 + x } else { near_one })
}

/// The `b` for which exp(x) = 1 + x + x * b / (2 - b), up to |x| = log(2) / 2.
#[inline(always)]
pub(super) fn bend(x: f64) -> f64 {
    const SERIES: [f64; 5] = [
        0.16666666666666602,
        -0.0027777777777015593,
        6.613756321437934e-5,
        -1.6533902205465252e-6,
        4.1381367970572385e-8,
    ];
    let square = x * x;
    x - square * horner(square, SERIES)
}

/// The power of two that is taken out of an exponential.
pub(super) struct Twos {
    pub count: f64,
    exponent_bits: u64,
    usual: bool,
}

impl Twos {
    /// libm has its own ways to break a near tie, and to leave the normal floats.
    #[inline(always)]
    pub fn nearest(log2: f64) -> Self {
        let rounded = log2 + ROUNDER;
        let count = rounded - ROUNDER;
        let usual = ((log2 - count).abs() < 0.499_999) & (log2.abs() < 1020.0);
        Self { count, exponent_bits: rounded.to_bits() << 52, usual }
    }

    #[inline(always)]
    pub fn scale(&self, near_one: f64) -> f64 {
        nan_unless(self.usual, f64::from_bits(near_one.to_bits().wrapping_add(self.exponent_bits)))
    }
}
