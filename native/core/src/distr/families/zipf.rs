//! By rejection from a continuous power law, with the arithmetic of rand_distr's
//! `Zipf`, which follows Jason Crease's "Rejection sampling the Zipf distribution".

use super::{Bounded, Family, Runner};
use crate::distr::method::attempts::REFUSED;
use crate::distr::method::feed::Feed;
use crate::maths::{Maths, TWO_TO_MINUS_53, floor, is_simple_exponent, power_of_two, unit, unit52};

pub const ZIPF: Family = family!("zipf", &["N", "S"], Integers, |parameters, run| {
    let n = parameters.count(0, 1..=1 << 53, "an integer from 1 to 2^53")? as f64;
    let s = parameters.non_negative(1)?;
    // Dividing by 1 - S would cost more accuracy than this does.
    let s = if (s - 1.0).abs() < 1e-8 { 1.0 } else { s };
    // Beyond this, rank 2 is less likely than the smallest float.
    let s = s.min(1100.0);
    let power = if s == 1.0 { 0.0 } else { 1.0 / (1.0 - s) };
    let area = if s == 1.0 { 1.0 + libm::log(n) } else { (libm::pow(n, 1.0 - s) - s) * power };
    let hat = Hat { n, s, area, coarse_from: coarse_from(n, s, area, power) };
    let base = move |area: f64| area * (1.0 - s) + s;
    let prepared = if s == 1.0 {
        hat.ranks(
            run,
            #[inline(always)]
            |maths, area| maths.exp(area - 1.0),
        )
    } else if is_simple_exponent(power) {
        hat.ranks(
            run,
            #[inline(always)]
            move |maths, area| maths.pow::<true>(base(area), power),
        )
    } else {
        hat.ranks(
            run,
            #[inline(always)]
            move |maths, area| maths.pow::<false>(base(area), power),
        )
    };
    Ok(prepared.within(1.0, n))
})
.taking(2000);

/// An octave of coarse ranks is cut into 2^16 cells.
const CELL_BITS: i32 = 16;

/// The first octave that is drawn at all often, and in which the points that a float
/// can pick lie so far apart that some ranks would get clearly more than others.
fn coarse_from(n: f64, s: f64, area: f64, power: f64) -> f64 {
    // Where the hat is flat the pattern repeats, and shows in the ranks' residues.
    let tolerated = power_of_two(if s < 0.01 { -10 } else { -4 });
    // A rank that is drawn that often has 1 / chance below 2^16 times itself.
    if TWO_TO_MINUS_53 * n * (power_of_two(16) + power.abs()) < 0.5 * tolerated {
        return f64::INFINITY;
    }
    let misplaces = |&rank: &f64| {
        let chance = libm::pow(rank, -s) / area;
        let gap = TWO_TO_MINUS_53 * (1.0 / chance + rank * power.abs());
        gap > tolerated && rank * chance > power_of_two(-16)
    };
    let octaves = (CELL_BITS + 1..53).map(power_of_two);
    octaves.take_while(|&rank| rank < n).find(misplaces).unwrap_or(f64::INFINITY)
}

/// Flat up to 1, and x^-s from there to `n`.
#[derive(Clone, Copy)]
struct Hat {
    n: f64,
    s: f64,
    area: f64,
    coarse_from: f64,
}

impl Hat {
    /// `invert` gives the point with that much area before it, if that is over 1.
    #[inline(always)]
    fn ranks<R: Runner>(
        self,
        run: R,
        invert: impl Fn(Maths, f64) -> f64 + Copy + Send + Sync + 'static,
    ) -> R::Output {
        run.attempts::<i64, 2, true>(
            Feed::Pairs,
            30,
            #[inline(always)]
            move |maths, [first, second]| {
                let (area, height) = (unit(first) * self.area, unit(second));
                let beyond_one = invert(maths, area);
                let point = if area <= 1.0 { area } else { beyond_one };
                let rank = floor(point + 1.0);
                let kept = self.spread(if rank > self.n { self.n } else { rank }, first, second);
                if maths == Maths::Careful {
                    let share = libm::pow(rank, -self.s) * libm::pow(point, self.s);
                    return if rank == 1.0 || height < share { kept } else { REFUSED };
                }
                let clearance = self.s * maths.log(point / rank) - maths.log(height);
                let verdict = if clearance > 0.0 { kept } else { REFUSED };
                let verdict = if clearance.abs() > 1e-9 { verdict } else { f64::NAN };
                if rank == 1.0 { 1.0 } else { verdict }
            },
        )
    }

    /// A coarse rank moves to any place in its cell, by bits that decided nothing else.
    #[inline(always)]
    fn spread(self, rank: f64, first: u64, second: u64) -> f64 {
        let start = f64::from_bits(rank.to_bits() & u64::MAX << (52 - CELL_BITS));
        let width = f64::from_bits(rank.to_bits() & u64::MAX << 52) * power_of_two(-CELL_BITS);
        let room = self.n - start + 1.0;
        let place =
            unit52(second << 32 | first << 53 >> 32) * if room < width { room } else { width };
        if rank < self.coarse_from { rank } else { start + floor(place) }
    }
}
