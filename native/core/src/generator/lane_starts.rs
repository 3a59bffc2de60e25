use std::sync::OnceLock;

use crate::polynomial::{self, Direction, Modulus};

pub(super) const MAX_LANES: usize = 8;
/// Lane lengths are multiples of this.
pub(super) const LENGTH_UNIT: usize = 8;
pub(super) const MAX_LANE_LENGTH: usize = 4096;

/// The polynomials that start lane `i` at step `i * length`, for each length
/// that has been used. One recurrence needs one of these, in a static.
pub struct LaneStarts([OnceLock<Box<[[u64; MAX_LANES]]>>; MAX_LANE_LENGTH / LENGTH_UNIT]);

impl LaneStarts {
    /// An empty cache.
    pub const fn new() -> Self {
        Self([const { OnceLock::new() }; MAX_LANE_LENGTH / LENGTH_UNIT])
    }
}

impl Default for LaneStarts {
    fn default() -> Self {
        Self::new()
    }
}

impl LaneStarts {
    /// Row `k` holds word `k` of each lane's polynomial.
    pub(super) fn polynomials<const N: usize>(
        &self,
        modulus: &Modulus<N>,
        length: usize,
    ) -> &[[u64; MAX_LANES]] {
        self.0[length / LENGTH_UNIT - 1].get_or_init(|| {
            let one_lane_on = modulus.power_of_x(&length.into(), Direction::Forward);
            let mut starts = [polynomial::one(); MAX_LANES];
            for lane in 1..MAX_LANES {
                starts[lane] = modulus.multiply(&one_lane_on, &starts[lane - 1]);
            }
            (0..N).map(|word| starts.map(|start| start[word])).collect()
        })
    }
}
