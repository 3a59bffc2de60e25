//! The positions, from 0, that `choice` takes.

use std::collections::HashSet;

use super::{Pcg64, Rng};
use crate::{KeepGoing, Stopped, made, swap_down};

/// `Generator` shuffles the end of them all for a large sample, and else uses Floyd's method.
pub(super) fn by_size(
    rng: &mut Pcg64,
    size: u64,
    count: usize,
    keep_going: KeepGoing,
) -> Result<Vec<u64>, Stopped> {
    let skipped = size - count as u64;
    if size > 10_000 && count as u64 > size / 50 {
        let mut all = made(size as usize, keep_going, |position| position as u64)?;
        swap_down(&mut all, skipped.max(1) as usize, keep_going, |place| rng.up_to(place))?;
        all.drain(..skipped as usize);
        return Ok(all);
    }
    let mut taken = HashSet::new();
    taken.try_reserve(count + 1)?;
    let mut chosen = made(count, keep_going, |nth| {
        let last = skipped + nth as u64;
        let drawn = rng.up_to(last);
        if taken.insert(drawn) {
            return drawn;
        }
        taken.insert(last);
        last
    })?;
    swap_down(&mut chosen, 1, keep_going, |place| rng.up_to(place)).map(|()| chosen)
}

/// With replacement. The chances must be finite, from 0, and not all 0.
pub fn by_chance(
    rng: &mut impl Rng,
    chances: &[f64],
    count: usize,
    keep_going: KeepGoing,
) -> Result<Vec<u64>, Stopped> {
    let mut total = 0.0;
    let mut shares = made(chances.len(), keep_going, |at| {
        total += chances[at];
        total
    })?;
    shares.iter_mut().for_each(|share| *share /= total);
    made(count, keep_going, |_| {
        let unit = rng.unit();
        shares.partition_point(|&share| share <= unit) as u64
    })
}

/// Without replacement: it draws as many as it lacks, and drops the repeats, until it has
/// `count`. At least that many chances must be above 0.
pub fn distinct_by_chance(
    rng: &mut impl Rng,
    chances: &mut [f64],
    count: usize,
    keep_going: KeepGoing,
) -> Result<Vec<u64>, Stopped> {
    let mut found = Vec::new();
    found.try_reserve_exact(count)?;
    while found.len() < count {
        if !keep_going() {
            return Err(Stopped::Interrupted);
        }
        let drawn = by_chance(rng, chances, count - found.len(), keep_going)?;
        found.extend(
            drawn.into_iter().filter(|&at| std::mem::take(&mut chances[at as usize]) > 0.0),
        );
    }
    Ok(found)
}
