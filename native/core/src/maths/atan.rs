use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

use super::horner;

/// A Chebyshev fit of (atan(x) / x - 1) / x^2 in x^2, up to x = tan(pi / 8).
const SERIES: [f64; 11] = [
    -0.3333333333333333,
    0.19999999999995513,
    -0.1428571428466518,
    0.11111111015146714,
    -0.0909090457366906,
    0.07692183087342026,
    -0.06664509989818045,
    0.058581362519061465,
    -0.05085383488842831,
    0.03922974453661223,
    -0.019174543572021332,
];

/// To a few last places, for every argument. This one is not libm's.
#[inline(always)]
pub(crate) fn atan(x: f64) -> f64 {
    let size = x.abs();
    let (base, above, below) = if size > SQRT_2 + 1.0 {
        (FRAC_PI_2, -1.0, size)
    } else if size > SQRT_2 - 1.0 {
        (FRAC_PI_4, size - 1.0, size + 1.0)
    } else {
        (0.0, size, 1.0)
    };
    let reduced = above / below;
    let square = reduced * reduced;
    (base + (reduced + reduced * square * horner(square, SERIES))).copysign(x)
}
