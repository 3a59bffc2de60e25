//! Samples without replacement: the first swaps of Fisher and Yates's shuffle.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::positions::{BLOCK, Take, swaps};
use super::{CHECK_EVERY, check_in};
use crate::{Error, Format, Source, Stream, try_vec};

/// With up to this many positions for each one taken, laying them all out is quickest.
const DENSE: u64 = 12;
/// Up to this many swaps are looked through again, in place of any table.
const SEARCHED: usize = 16;

/// Moves `count` items to the front and returns them, every ordered subset being equally likely.
pub fn sample_in_bulk<'a, T>(
    stream: &mut dyn Stream,
    items: &'a mut [T],
    count: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<&'a mut [T], Error> {
    swaps(stream, items.len() as u64, count, keep_going, &mut |done, places| {
        // A copy, which the compiler knows that no store can change.
        let items = &mut *items;
        for (nth, &place) in (done..).zip(places) {
            items.swap(nth, place as usize);
        }
        Ok(())
    })?;
    Ok(&mut items[..count])
}

/// [`sample_in_bulk`] from a source that has no bulk draws.
pub fn sample<'a, T>(
    source: &mut dyn Source,
    items: &'a mut [T],
    count: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<&'a mut [T], Error> {
    sample_in_bulk(&mut WordByWord(source), items, count, keep_going)
}

/// What [`sample`] gives for the items `0..size`, in O(count) time and memory.
pub fn sample_positions(
    source: &mut dyn Source,
    size: u64,
    count: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<Vec<u64>, Error> {
    let mut positions = try_vec(if count as u64 <= size { count } else { 0 })?;
    distinct_positions(&mut WordByWord(source), size, count, keep_going, &mut |_, block| {
        positions.extend(block);
        Ok(())
    })?;
    Ok(positions)
}

/// [`sample_positions`], a block at a time.
pub fn distinct_positions(
    stream: &mut dyn Stream,
    size: u64,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    if count as u64 > size {
        return Err(Error::SampleTooLarge);
    }
    if count <= SEARCHED {
        return swaps(stream, size, count, keep_going, &mut |_, places| {
            take(0, &traced_back(places)[..count])
        });
    }
    if let Ok(size) = u32::try_from(size)
        && u64::from(size) / DENSE <= count as u64
    {
        return laid_out(stream, size, count, keep_going, take);
    }
    let mut places = try_vec(count)?;
    swaps(stream, size, count, keep_going, &mut |_, block| {
        places.extend(block);
        Ok(())
    })?;
    follow_swaps(&mut places, keep_going)?;
    for (index, block) in places.chunks(BLOCK).enumerate() {
        if index > 0 && !keep_going() {
            return Err(Error::Interrupted);
        }
        take(index * BLOCK, block)?;
    }
    Ok(())
}

/// Finds where each chosen item began, by undoing the swaps before its own.
fn traced_back(places: &[u64]) -> [u64; SEARCHED] {
    let mut positions = [0; SEARCHED];
    for (nth, &place) in places.iter().enumerate() {
        let earlier = places[..nth].iter().enumerate();
        positions[nth] = earlier.rfold(place, |at, (n, &to)| if at == to { n as u64 } else { at });
    }
    positions
}

fn laid_out(
    stream: &mut dyn Stream,
    size: u32,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    let (mut all, mut chosen) = (try_vec::<u32>(size as usize)?, try_vec(count.min(BLOCK))?);
    for start in (0..size).step_by(CHECK_EVERY) {
        if start > 0 && !keep_going() {
            return Err(Error::Interrupted);
        }
        all.extend(start..size.min(start.saturating_add(CHECK_EVERY as u32)));
    }
    swaps(stream, size.into(), count, keep_going, &mut |done, places| {
        let all = &mut all[..];
        chosen.clear();
        chosen.extend((done..).zip(places).map(|(nth, &place)| {
            let displaced = all[nth];
            u64::from(std::mem::replace(&mut all[place as usize], displaced))
        }));
        take(done, &chosen)
    })
}

/// Turns each swap's place into the position that it finds there. Most places lie beyond the
/// sample and come only once, and so find themselves. A filter tells which may not.
fn follow_swaps(places: &mut [u64], keep_going: &dyn Fn() -> bool) -> Result<(), Error> {
    const SEEN: u64 = 1;
    const SEEN_TWICE: u64 = 2;
    // Two bits for each of 32 classes of places, in each word.
    let words = places.len().next_power_of_two() / 2;
    let class = |place: u64| ((place / 32) as usize & (words - 1), place % 32 * 2);
    let mut filter: Vec<u64> = try_vec(words)?;
    filter.resize(words, 0);
    for (nth, &place) in places.iter().enumerate() {
        check_in(nth, keep_going)?;
        let (word, shift) = class(place);
        filter[word] |= (filter[word] & SEEN << shift) << 1 | SEEN << shift;
    }
    let (count, mut moved) =
        (places.len() as u64, HashMap::<_, _, BuildHasherDefault<Product>>::default());
    moved.try_reserve(places.len() / 8).map_err(|_| Error::OutOfMemory)?;
    for (nth, place) in (0..count).zip(places) {
        check_in(nth as usize, keep_going)?;
        let (word, shift) = class(*place);
        if *place < count || filter[word] & SEEN_TWICE << shift != 0 {
            moved.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            let displaced = moved.get(&nth).copied().unwrap_or(nth);
            *place = moved.insert(*place, displaced).unwrap_or(*place);
        }
    }
    Ok(())
}

/// Places are random, so nobody chooses them to collide.
#[derive(Default)]
struct Product(u64);

impl Hasher for Product {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, place: u64) {
        self.0 = (self.0 ^ place).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

struct WordByWord<'a>(&'a mut dyn Source);

impl Source for WordByWord<'_> {
    fn format(&self) -> Format {
        self.0.format()
    }

    fn next_word(&mut self) -> u64 {
        self.0.next_word()
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    fn expect(&mut self, words: usize) {
        self.0.expect(words);
    }
}

impl Stream for WordByWord<'_> {}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generator::Exsss;
    use crate::sampler::up_to;

    #[test]
    fn every_method_gives_the_plain_swaps() {
        let counts = [0, 1, 2, SEARCHED, SEARCHED + 1, 100, BLOCK + 1];
        for (seed, count) in (0..).zip(counts.repeat(6)) {
            for size in [1, 2, DENSE, DENSE + 1, 40].map(|times| times * count as u64) {
                let (mut ours, mut plain) = (Exsss::from_integer(seed), Exsss::from_integer(seed));
                let mut all: Vec<u64> = (0..size).collect();
                for nth in 0..count {
                    all.swap(nth, nth + up_to(&mut plain, size - 1 - nth as u64) as usize);
                }
                let positions = sample_positions(&mut ours, size, count, &|| true).unwrap();
                assert!(positions == all[..count] && ours == plain, "{count} of {size}");
            }
        }
    }
}
