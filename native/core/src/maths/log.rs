use super::exp::LN_2;
use super::{horner, is_positive_normal, nan_unless, split_at};

/// About the root of a half.
const LEAST_MANTISSA: u64 = 0x3fe6_a09e << 32;
/// The series of 2 atanh(s) / s - 2 in s^2: its odd and its even terms.
const ODD: [f64; 4] =
    [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
const EVEN: [f64; 3] = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];

#[inline(always)]
pub(super) fn log(x: f64) -> f64 {
    let (exponent, mantissa) = split_at(LEAST_MANTISSA, x);
    let excess = mantissa - 1.0;
    let half_square = 0.5 * excess * excess;
    let ratio = excess / (2.0 + excess);
    let square = ratio * ratio;
    let fourth = square * square;
    let series = square * horner(fourth, ODD) + fourth * horner(fourth, EVEN);
    let small_terms = ratio * (half_square + series) + exponent * LN_2[1] - half_square;
    nan_unless(is_positive_normal(x), small_terms + excess + exponent * LN_2[0])
}

/// How far [`rough_log`] can be off.
pub(crate) const ROUGH_LOG_ERROR: f64 = 1e-3;

/// The exponent, and a cubic in the mantissa.
#[inline(always)]
pub(crate) fn rough_log(x: f64) -> f64 {
    let (exponent, mantissa) = split_at(1f64.to_bits(), x);
    let m = mantissa - 1.0;
    exponent * std::f64::consts::LN_2 + m * (0.987_45 + m * (-0.408_41 + m * 0.114_64))
}
