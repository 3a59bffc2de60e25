use std::collections::HashMap;

use super::check_in;
use crate::{Error, Source, sampler, try_vec};

/// Moves `count` items to the front and returns them, every ordered subset
/// being equally likely: the first `count` swaps of Fisher and Yates.
pub fn sample<'a, T>(
    source: &mut dyn Source,
    items: &'a mut [T],
    count: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<&'a mut [T], Error> {
    if count > items.len() {
        return Err(Error::SampleTooLarge);
    }
    for chosen in 0..count {
        check_in(chosen, keep_going)?;
        source.expect(count - chosen);
        let offset = sampler::up_to(source, (items.len() - 1 - chosen) as u64);
        items.swap(chosen, chosen + offset as usize);
    }
    Ok(&mut items[..count])
}

/// What [`sample`] gives for the items `0..size`, in O(count) time and memory.
pub fn sample_positions(
    source: &mut dyn Source,
    size: u64,
    count: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<Vec<u64>, Error> {
    if count as u64 > size {
        return Err(Error::SampleTooLarge);
    }
    if size / 4 <= count as u64 {
        let mut all = try_vec(size as usize)?;
        all.extend(0..size);
        sample(source, &mut all, count, keep_going)?;
        all.truncate(count);
        return Ok(all);
    }
    // Only the places that a swap has changed are stored.
    let (mut positions, mut moved) = (try_vec(count)?, HashMap::new());
    moved.try_reserve(count).map_err(|_| Error::OutOfMemory)?;
    for chosen in 0..count as u64 {
        check_in(chosen as usize, keep_going)?;
        source.expect(count - chosen as usize);
        let place = chosen + sampler::up_to(source, size - 1 - chosen);
        let displaced = moved.get(&chosen).copied().unwrap_or(chosen);
        positions.push(moved.insert(place, displaced).unwrap_or(place));
    }
    Ok(positions)
}
