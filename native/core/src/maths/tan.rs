use std::f64::consts::{FRAC_PI_4, PI};

use super::{head, horner, nan_unless};

const HALF_PI: [f64; 2] = [1.5707963267341256, 6.077100506506192e-11];
const QUARTER_PI_TAIL: f64 = 3.061616997868383e-17;
/// About one and three eighths of a turn, where libm takes off another quarter.
const QUARTERS_FROM: [f64; 2] =
    [f64::from_bits(0x3fe9_21fc << 32), f64::from_bits(0x4002_d97d << 32)];
/// From here the series is taken on the distance to an eighth of a turn.
const MIRRORED_FROM: f64 = f64::from_bits(0x3fe5_9428 << 32);
/// The series of tan(x) from x^3: its first term, then the others alternately.
const FIRST: f64 = 0.3333333333333341;
const ODD: [f64; 6] = [
    0.13333333333320124,
    0.021869488294859542,
    0.0035920791075913124,
    0.0005880412408202641,
    7.817944429395571e-5,
    -1.8558637485527546e-5,
];
const EVEN: [f64; 6] = [
    0.05396825397622605,
    0.0088632398235993,
    0.0014562094543252903,
    0.0002464631348184699,
    7.140724913826082e-5,
    2.590730518636337e-5,
];

/// From 0 to pi.
#[inline(always)]
pub(super) fn tan(angle: f64) -> f64 {
    // Next to a multiple of a quarter turn, libm reduces with more digits.
    let usual = (angle > 1e-8) & (angle < PI) & (angle.to_bits() >> 32 & 0xf_ffff != 0x9_21fb);
    let (past_first, past_second) = (angle >= QUARTERS_FROM[0], angle >= QUARTERS_FROM[1]);
    let quarters = if past_second {
        2.0
    } else if past_first {
        1.0
    } else {
        0.0
    };
    let inverted = past_first & !past_second;
    let rough = angle - quarters * HALF_PI[0];
    let reduced = rough - quarters * HALF_PI[1];
    let tail = (rough - reduced) - quarters * HALF_PI[1];

    let mirrored = reduced.abs() >= MIRRORED_FROM;
    let sign = 1f64.copysign(reduced);
    let mirror_image = (FRAC_PI_4 - reduced.abs()) + (QUARTER_PI_TAIL - sign * tail);
    let (x, tail) = if mirrored { (mirror_image, 0.0) } else { (reduced, tail) };
    let square = x * x;
    let (cube, fourth) = (square * x, square * square);
    let series = horner(fourth, ODD) + square * horner(fourth, EVEN);
    let rest = tail + square * (cube * series + tail) + cube * FIRST;
    let tangent = x + rest;

    // One division serves both the mirrored and the inverted case.
    let one = if inverted { -1.0 } else { 1.0 };
    let (above, below) =
        if mirrored { (tangent * tangent, tangent + one) } else { (-1.0, tangent) };
    let quotient = above / below;
    let from_mirror = sign * (one - 2.0 * (x + (rest - quotient)));
    let (tangent_head, quotient_head) = (head(tangent), head(quotient));
    let residual = 1.0 + quotient_head * tangent_head + quotient_head * (rest - (tangent_head - x));
    let direct = if inverted { quotient_head + quotient * residual } else { tangent };
    nan_unless(usual, if mirrored { from_mirror } else { direct })
}
