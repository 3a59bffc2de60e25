//! Chances in proportion to k^-S, from 1 to N.
//!
//! By rejection from a continuous power law, with the arithmetic of rand_distr's
//! `Zipf`, which follows Jason Crease's "Rejection sampling the Zipf distribution".
//!
//! A value takes two pairs or more for each attempt.

use super::{Bounded, Family, Nanoseconds, Runner};
use crate::distr::formula::REFUSED;
use crate::distr::words::pieces::Precision;
use crate::maths::{Maths, TWO_TO_MINUS_53, floor, is_simple_exponent, power_of_two, unit, unit52};
use crate::simd::seldom;

pub const ZIPF: Family = family!("zipf", &["N", "S"], Integers, |parameters, run| {
    let n = parameters.float_count(0, [1.0, power_of_two(53)], "an integer from 1 to 2^53")?;
    let s = parameters.non_negative(1)?;
    // Dividing by 1 - S would cost more accuracy than this does.
    let s = if (s - 1.0).abs() < 1e-8 { 1.0 } else { s };
    // Beyond this, rank 2 is less likely than the smallest float.
    let s = s.min(1100.0);
    let power = if s == 1.0 { 0.0 } else { 1.0 / (1.0 - s) };
    let law = Law { n, s, power };
    let base = move |area: f64| area * (1.0 - s) + s;
    let prepared = if s == 1.0 {
        seldom();
        law.ranks::<R, 2>(
            run,
            #[inline(always)]
            |maths, area| maths.exp(area - 1.0),
        )
    } else if is_simple_exponent(power) {
        seldom();
        law.ranks::<R, 3>(
            run,
            #[inline(always)]
            move |maths, area| maths.pow::<true>(base(area), power),
        )
    } else {
        law.ranks::<R, 4>(
            run,
            #[inline(always)]
            move |maths, area| maths.pow::<false>(base(area), power),
        )
    };
    Ok(prepared.within(1.0, n))
})
.at_worst(Nanoseconds(2000));

/// An octave of coarse ranks is cut into 2^16 cells.
const CELL_BITS: i32 = 16;

/// The hat is flat up to 1, and x^-s from there to `n`.
#[derive(Clone, Copy)]
struct Law {
    n: f64,
    s: f64,
    power: f64,
}

impl Law {
    /// Under the hat.
    #[inline(always)]
    fn area(self, maths: Maths) -> f64 {
        let Self { n, s, power } = self;
        if s == 1.0 {
            return maths.unless(true, 0.0, || 1.0 + libm::log(n));
        }
        let top = if is_simple_exponent(1.0 - s) {
            seldom();
            maths.pow::<true>(n, 1.0 - s)
        } else {
            maths.pow::<false>(n, 1.0 - s)
        };
        (top - s) * power
    }

    /// The first octave that is drawn at all often, and in which the points that a float
    /// can pick lie so far apart that some ranks would get clearly more than others.
    #[inline(always)]
    fn coarse_from(self, maths: Maths, area: f64) -> f64 {
        let Self { n, s, power } = self;
        // Where the hat is flat the pattern repeats, and shows in the ranks' residues.
        let tolerated = if s < 0.01 { power_of_two(-10) } else { power_of_two(-4) };
        let misplaces = |&rank: &f64| {
            let chance = libm::pow(rank, -s) / area;
            let gap = TWO_TO_MINUS_53 * (1.0 / chance + rank * power.abs());
            gap > tolerated && rank * chance > power_of_two(-16)
        };
        // A rank that is drawn that often has 1 / chance below 2^16 times itself.
        let has_none = TWO_TO_MINUS_53 * n * (power_of_two(16) + power.abs()) < 0.5 * tolerated;
        maths.unless(!has_none, f64::INFINITY, || {
            let octaves = (CELL_BITS + 1..53).map(power_of_two);
            octaves.take_while(|&rank| rank < n).find(misplaces).unwrap_or(f64::INFINITY)
        })
    }

    /// `invert` gives the point with that much area before it, if that is over 1. Each way to
    /// invert has its own `N`: a batch runs together the formulas whose set-ups are as long.
    #[inline(always)]
    fn ranks<R: Runner, const N: usize>(
        self,
        run: R,
        invert: impl Fn(Maths, f64) -> f64 + Copy + Send + Sync + 'static,
    ) -> R::Output {
        run.rejecting::<i64, N, 2>(
            Precision::Bits64,
            Nanoseconds(30),
            #[inline(always)]
            |maths| {
                let mut setup = [self.area(maths); N];
                setup[1] = self.coarse_from(maths, setup[0]);
                setup
            },
            #[inline(always)]
            move |maths, (setup, [first, second])| {
                let (whole_area, coarse_from) = (setup[0], setup[1]);
                let (area, height) = (unit(first) * whole_area, unit(second));
                let beyond_one = invert(maths, area);
                let point = if area <= 1.0 { area } else { beyond_one };
                let rank = floor(point + 1.0);
                let kept = if rank > self.n { self.n } else { rank };
                let kept = if kept < coarse_from { kept } else { self.spread(kept, first, second) };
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
        start + floor(place)
    }
}
