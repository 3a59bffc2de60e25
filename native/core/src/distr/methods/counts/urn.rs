//! The shape of a hypergeometric distribution.

use crate::maths::Maths;

/// Folded so that at most half are good, and at most half are drawn.
#[derive(Clone, Copy)]
pub struct Urn {
    pub all: f64,
    pub good: f64,
    pub drawn: f64,
    pub mode: f64,
    pub offset: f64,
    pub sign: f64,
}

impl Urn {
    #[inline(always)]
    pub fn new(all: f64, mut good: f64, mut drawn: f64) -> Self {
        let (mut offset, mut sign) = (0.0, 1.0);
        if good > all - good {
            (good, offset, sign) = (all - good, drawn, -1.0);
        }
        if drawn > all - drawn {
            (drawn, offset, sign) = (all - drawn, offset + sign * good, -sign);
        }
        let mode = crate::maths::floor((drawn + 1.0) * (good + 1.0) / (all + 2.0));
        Self { all, good, drawn, mode, offset, sign }
    }

    /// The caller's count, from one of the folded urn.
    #[inline(always)]
    pub fn unfold(&self, count: f64) -> f64 {
        self.offset + self.sign * count
    }

    /// A count's chance is inverse to the factorials of four numbers. These are
    /// they at the mode: the first two grow with the count, and the others shrink.
    #[inline(always)]
    pub fn cells(&self) -> [f64; 4] {
        let Self { all, good, drawn, mode, .. } = *self;
        [mode, all - good - drawn + mode, good - mode, drawn - mode]
    }

    #[inline(always)]
    pub fn series(&self, maths: Maths) -> Series {
        let [a, b, c, d] = self.cells().map(|cell| 1.0 / (cell + 0.5));
        let largest = a.max(b).max(c).max(d);
        Series {
            terms: [
                maths.log(a * b / (c * d)),
                -(a + b + c + d) / 2.0,
                (a * a + b * b - c * c - d * d) / 6.0,
            ],
            doubts: [largest * largest, (a * a * a + b * b * b + c * c * c + d * d * d) / 6.0],
            reach: 0.5 / largest,
        }
    }
}

/// Taylor's series of log(P(count) / P(mode)), to the cube of the distance.
#[derive(Clone, Copy)]
pub struct Series {
    pub terms: [f64; 3],
    pub doubts: [f64; 2],
    pub reach: f64,
}

impl Series {
    /// The sum, and a bound on its error.
    #[inline(always)]
    pub fn at(&self, distance: f64) -> (f64, f64) {
        let ([linear, square, cube], size) = (self.terms, distance.abs());
        let doubt = size * (self.doubts[0] + self.doubts[1] * size * size * size);
        let sum = distance * (linear + distance * (square + distance * cube));
        (sum, if size < self.reach { doubt } else { f64::INFINITY })
    }
}
