use super::{nan_unless, power_of_two};

#[inline(always)]
pub(super) fn hypot(x: f64, y: f64) -> f64 {
    let (larger, smaller) = if x < y { (y, x) } else { (x, y) };
    let ([large, large_rest], [small, small_rest]) = (square(larger), square(smaller));
    let usual = (smaller > power_of_two(-30)) & (larger < power_of_two(30));
    nan_unless(usual, (small_rest + large_rest + small + large).sqrt())
}

/// The rounded square, and what that leaves out, by Dekker's splitting.
#[inline(always)]
fn square(x: f64) -> [f64; 2] {
    let lifted = x * (power_of_two(27) + 1.0);
    let head = x - lifted + lifted;
    let (tail, rounded) = (x - head, x * x);
    [rounded, head * head - rounded + 2.0 * head * tail + tail * tail]
}
