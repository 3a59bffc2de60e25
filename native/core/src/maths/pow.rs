//! 2^(y * log2(x)), with each step carried as a short head and a tail.

use std::f64::consts::LN_2;

use super::exp::{Twos, bend};
use super::{head, horner, is_positive_normal, nan_unless, split_at};

/// About half the root of 3.
const LEAST_MANTISSA: u64 = 0x3feb_b67a << 32;
/// From about the root of 1.5, mantissas are expanded around 1.5 and not 1.
const UPPER_MANTISSAS: f64 = f64::from_bits(0x3ff3_988f << 32);
const LOG2_OF_1_5: [f64; 2] = [0.5849624872207642, 1.350039202129749e-8];
/// 2 / (3 log 2): whole, head and tail.
const TO_LOG2: [f64; 3] = [0.9617966939259756, 0.9617967009544373, -7.028461650952758e-9];
const LN_2_PARTS: [f64; 2] = [f64::from_bits(0x3fe6_2e43 << 32), -1.904654299957768e-9];
/// The series of 3 atanh(s) / s in s^2, from its third term.
const SERIES: [f64; 6] = [
    0.5999999999999946,
    0.4285714285785502,
    0.33333332981837743,
    0.272728123808534,
    0.23066074577556175,
    0.20697501780033842,
];

/// libm answers these with one operation, whose result can differ from the long way's.
#[inline(always)]
pub(crate) fn is_simple_exponent(y: f64) -> bool {
    (y.abs() == 1.0) | (y == 2.0) | (y == 0.5)
}

#[inline(always)]
pub(super) fn simple(x: f64, y: f64) -> f64 {
    let power = match y {
        -1.0 => 1.0 / x,
        0.5 => x.sqrt(),
        _ => x * if y == 2.0 { x } else { 1.0 },
    };
    nan_unless(is_positive_normal(x), power)
}

#[inline(always)]
pub(super) fn general(x: f64, y: f64) -> f64 {
    let (log_head, log_tail) = log2(x);
    let tail = (y - head(y)) * log_head + y * log_tail;
    let usual = is_positive_normal(x) & (y.abs() < 2e9);
    exp2(nan_unless(usual, head(y) * log_head), tail)
}

#[inline(always)]
fn log2(x: f64) -> (f64, f64) {
    let (exponent, mantissa) = split_at(LEAST_MANTISSA, x);
    let upper = mantissa >= UPPER_MANTISSAS;
    let (centre, [centre_head, centre_tail]) =
        if upper { (1.5, LOG2_OF_1_5) } else { (1.0, [0.0; 2]) };

    // The ratio (mantissa - centre) / (mantissa + centre).
    let (difference, inverse) = (mantissa - centre, 1.0 / (mantissa + centre));
    let ratio = difference * inverse;
    let ratio_head = head(ratio);
    let offset: u64 = if upper { 0x200c_0000 << 32 } else { 0x2008_0000 << 32 };
    let sum_head = head(f64::from_bits((mantissa.to_bits() >> 1) + offset));
    let sum_tail = mantissa - (sum_head - centre);
    let ratio_tail = inverse * ((difference - ratio_head * sum_head) - ratio_head * sum_tail);

    // Three times its atanh.
    let square = ratio * ratio;
    let rest = square * square * horner(square, SERIES) + ratio_tail * (ratio_head + ratio);
    let head_square = ratio_head * ratio_head;
    let factor_head = head(3.0 + head_square + rest);
    let factor_tail = rest - ((factor_head - 3.0) - head_square);
    let (large, small) = (ratio_head * factor_head, ratio_tail * factor_head + factor_tail * ratio);
    let atanh_head = head(large + small);
    let atanh_tail = small - (atanh_head - large);

    let large = TO_LOG2[1] * atanh_head;
    let small = TO_LOG2[2] * atanh_head + atanh_tail * TO_LOG2[0] + centre_tail;
    let log_head = head(large + small + centre_head + exponent);
    (log_head, small - (log_head - exponent - centre_head - large))
}

#[inline(always)]
fn exp2(large: f64, small: f64) -> f64 {
    let twos = Twos::nearest(small + large);
    let fraction = large - twos.count;
    let fraction_head = head(small + fraction);
    let large = fraction_head * LN_2_PARTS[0];
    let small = (small - (fraction_head - fraction)) * LN_2 + fraction_head * LN_2_PARTS[1];
    let reduced = large + small;
    let lost = small - (reduced - large);
    let bent = bend(reduced);
    let correction = reduced * bent / (bent - 2.0) - (lost + reduced * lost);
    twos.scale(1.0 - (correction - reduced))
}
