/// Maps [0, 1] onto [low, high], even where `high - low` would overflow.
#[derive(Clone, Copy)]
pub struct FloatRange {
    low: f64,
    width: f64,
    factor: f64,
}

impl FloatRange {
    #[inline(always)]
    pub fn new(low: f64, high: f64) -> Self {
        let factor = if (high - low).is_finite() { 1.0 } else { 2.0 };
        Self { low: low / factor, width: high / factor - low / factor, factor }
    }

    #[inline(always)]
    pub fn apply(&self, unit: f64) -> f64 {
        (self.low + self.width * unit) * self.factor
    }

    /// Not a number if the interval is a point.
    #[inline(always)]
    pub fn invert(&self, value: f64) -> f64 {
        (value / self.factor - self.low) / self.width
    }
}
