//! `java.util.Random`, as its specification gives it.

use crate::{KeepGoing, Stopped, fraction, in_disc, shuffled};

const MULTIPLIER: u64 = 0x5_deec_e66d;
/// The largest state.
pub const MASK: u64 = (1 << 48) - 1;

/// A linear congruential generator of 48 bits.
pub struct Random {
    /// At most [`MASK`].
    pub state: u64,
    /// The second of a pair of Gaussians.
    pub spare: Option<f64>,
}

impl Random {
    /// `new Random(seed)`.
    pub fn new(seed: i64) -> Self {
        Self { state: (seed as u64 ^ MULTIPLIER) & MASK, spare: None }
    }

    /// The next state's top bits, from 1 to 32.
    #[inline]
    pub fn bits(&mut self, count: u32) -> i32 {
        self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(11) & MASK;
        (self.state >> (48 - count)) as i32
    }

    /// `nextInt(bound)`, for a positive bound.
    #[inline]
    pub fn below(&mut self, bound: i32) -> i32 {
        loop {
            let drawn = self.bits(31);
            if bound.count_ones() == 1 {
                return drawn >> (31 - bound.ilog2());
            }
            if (drawn - drawn % bound).checked_add(bound - 1).is_some() {
                return drawn % bound;
            }
        }
    }

    /// `nextLong`.
    pub fn long(&mut self) -> i64 {
        (i64::from(self.bits(32)) << 32).wrapping_add(self.bits(32).into())
    }

    /// `nextDouble`.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        fraction((self.bits(26) as u64) << 27 | self.bits(27) as u64)
    }

    /// `nextGaussian`.
    pub fn gaussian(&mut self) -> f64 {
        self.spare.take().unwrap_or_else(|| {
            let (x, y, square) = in_disc(|| self.unit());
            let stretch = (-2.0 * strict_log(square) / square).sqrt();
            self.spare = Some(y * stretch);
            x * stretch
        })
    }

    /// The positions, from 0, in the order that `Collections.shuffle` leaves. There are under 2^31.
    pub fn shuffle(&mut self, size: usize, keep_going: KeepGoing) -> Result<Vec<u64>, Stopped> {
        shuffled(size, keep_going, |place| self.below(place as i32 + 1) as u64)
    }
}

/// `StrictMath.log` of a normal float below 1. That is fdlibm's order of operations, which the
/// `libm` crate has shortened.
fn strict_log(x: f64) -> f64 {
    const LN_2: [f64; 2] = [0.6931471803691238, 1.9082149292705877e-10];
    const EVEN: [f64; 3] = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];
    const ODD: [f64; 4] =
        [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
    // x is 2^twos * (1 + f), with 1 + f between the square roots of 1/2 and 2.
    let top = (x.to_bits() >> 32) as u32 & 0xf_ffff;
    let twos = (x.to_bits() >> 52) as i64 - 1023 + i64::from(top + 0x9_5f64 >= 1 << 20);
    let f = f64::from_bits(x.to_bits().wrapping_sub((twos as u64) << 52)) - 1.0;
    let [high, low] = LN_2.map(|part| twos as f64 * part);
    let s = f / (2.0 + f);
    let (z, half_square) = (s * s, 0.5 * f * f);
    let series = |terms: &[f64]| terms.iter().rfold(0.0, |sum, term| term + z * z * sum);
    let rest = z * series(&ODD) + z * z * series(&EVEN);
    let shortfall = if (top + 2) & 0xf_ffff < 3 {
        f * f * (0.5 - f * (1.0 / 3.0)) - low
    } else if (0x6_147a..=0x6_b851).contains(&top) {
        half_square - (s * (half_square + rest) + low)
    } else {
        s * (f - rest) - low
    };
    high - (shortfall - f)
}
