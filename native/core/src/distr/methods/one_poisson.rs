//! A Poisson whose mean changes from draw to draw, so that no set-up is repaid.

use super::wide_binomial::Hat;
use crate::Error;
use crate::distr::formula::REFUSED;
use crate::distr::words::pieces::Pairs;
use crate::maths::Maths;

/// Below this mean, walking up from zero is quicker than a hat.
const HAT_FROM: f64 = 16.0;

/// Takes at least one pair, and a bounded time whatever the mean.
pub fn poisson(pairs: &mut Pairs, mean: f64) -> Result<i64, Error> {
    if mean < HAT_FROM {
        return Ok(walk(pairs, mean));
    }
    let hat = Hat::poisson(Some(mean).filter(|&mean| mean < 9e18).ok_or(Error::Overflow)?);
    loop {
        let distance = hat.attempt(Maths::Careful, [pairs.bits(), pairs.bits()]);
        if distance != REFUSED {
            return Ok(hat.mode as i64 + distance as i64);
        }
    }
}

/// Inversion, from 0 upwards.
fn walk(pairs: &mut Pairs, mean: f64) -> i64 {
    loop {
        let (mut left, mut chance, mut count) = (pairs.unit(), libm::exp(-mean), 0.0);
        while left >= chance && chance > 0.0 {
            left -= chance;
            count += 1.0;
            chance *= mean / count;
        }
        // Rounding can leave a float that no count takes.
        if chance > 0.0 {
            return count as i64;
        }
    }
}
