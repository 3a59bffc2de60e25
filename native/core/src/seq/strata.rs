//! A shuffle that spreads each label evenly.
//!
//! After a plain shuffle, the mth of a label's c elements, out of n, must take a place from
//! (m - 1) n / c to m n / c. Those that are due first choose first, which always succeeds, as
//! in Tijdeman's "The chairman assignment problem" (1980). Each start of the order is then
//! within 1 of every share. A random turn makes all places alike, and leaves any run within 2.

use std::collections::HashMap;
use std::num::NonZeroU64;

use super::positions::{BLOCK, Take, choices};
use super::{check_in, distinct_positions, filled};
use crate::{Error, Stream, try_vec};

/// The first `count` positions, from 0. A label is `width` bytes, and there are under 2^32 - 1.
pub fn stratified_positions(
    stream: &mut dyn Stream,
    labels: &[u8],
    width: usize,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    let size = labels.len() / width;
    if count > size || size >= u32::MAX as usize {
        return Err(Error::SampleTooLarge);
    }
    let Some(places) = NonZeroU64::new(size as u64) else { return Ok(()) };
    let (numbers, sizes) = numbered(labels, width, keep_going)?;
    let mut progress = try_vec(sizes.len())?;
    progress
        .extend(sizes.iter().map(|&members| Progress::new(places.get(), members.max(1).into())));
    // Each element's position, its first place and its last; and how many end before each place.
    let (mut windows, mut ending) = (try_vec(size)?, filled(0u32, size + 1, keep_going)?);
    distinct_positions(stream, places.get(), size, keep_going, &mut |_, block| {
        // The labels are fetched first, so that their misses in the caches overlap.
        let done = windows.len();
        windows
            .extend(block.iter().map(|&position| [position as u32, numbers[position as usize], 0]));
        for window in &mut windows[done..] {
            let [first, last] = progress[window[1] as usize].next_window();
            ending[last as usize + 1] += 1;
            (window[1], window[2]) = (first, last);
        }
        Ok(())
    })?;
    let mut turn = 0;
    choices(stream, places, 1, keep_going, &mut |_, drawn| {
        turn = drawn[0] as usize;
        Ok(())
    })?;
    let order = placed(&windows, ending, numbers, keep_going)?;
    let mut turned = order[turn..].iter().chain(&order[..turn]).take(count);
    let mut block = try_vec(count.min(BLOCK))?;
    for done in (0..count).step_by(BLOCK) {
        if done > 0 && !keep_going() {
            return Err(Error::Interrupted);
        }
        block.clear();
        block.extend(turned.by_ref().take(BLOCK).map(|&position| u64::from(position)));
        take(done, &block)?;
    }
    Ok(())
}

/// How far a label has come: `taken * places / members`, as a quotient and a remainder.
#[derive(Clone, Copy)]
struct Progress {
    members: u64,
    step: [u64; 2],
    reached: [u64; 2],
}

impl Progress {
    fn new(places: u64, members: u64) -> Self {
        Self { members, step: [places / members, places % members], reached: [0; 2] }
    }

    #[inline(always)]
    fn next_window(&mut self) -> [u32; 2] {
        let [first, rest] = self.reached;
        let carry = u64::from(rest + self.step[1] >= self.members);
        self.reached = [first + self.step[0] + carry, rest + self.step[1] - carry * self.members];
        [first as u32, (self.reached[0] - u64::from(self.reached[1] == 0)) as u32]
    }
}

/// The positions by their places. `room` is any vector of that length.
fn placed(
    windows: &[[u32; 3]],
    mut ending: Vec<u32>,
    mut room: Vec<u32>,
    keep_going: &dyn Fn() -> bool,
) -> Result<Vec<u32>, Error> {
    let mut before = 0;
    for count in &mut ending {
        before += *count;
        *count = before;
    }
    let mut by_last = filled([0; 2], windows.len(), keep_going)?;
    for (index, &[position, first, last]) in windows.iter().enumerate() {
        check_in(index, keep_going)?;
        by_last[ending[last as usize] as usize] = [position, first];
        ending[last as usize] += 1;
    }
    // A free place leads to itself, and a taken one to a later place.
    let mut leads = ending;
    leads.iter_mut().zip(0..).for_each(|(lead, place)| *lead = place);
    // All before this one are taken.
    let mut front = 0;
    for (index, &[position, first]) in by_last.iter().enumerate() {
        check_in(index, keep_going)?;
        let (start, mut place) = (first.max(front), first.max(front));
        while leads[place as usize] != place {
            let further = leads[leads[place as usize] as usize];
            (leads[place as usize], place) = (further, further);
        }
        (room[place as usize], leads[place as usize]) = (position, place + 1);
        front = if start == front { place + 1 } else { front };
    }
    Ok(room)
}

/// A number for each element's label, and how many elements each number has.
fn numbered(
    labels: &[u8],
    width: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<(Vec<u32>, Vec<u32>), Error> {
    /// Labels that are numbers below this are their own.
    const SMALL: usize = 256;
    let (mut numbers, mut sizes) = (try_vec(labels.len() / width)?, vec![0; SMALL]);
    let mut others = HashMap::new();
    for (index, label) in labels.chunks_exact(width).enumerate() {
        check_in(index, keep_going)?;
        let number = if label[1..].iter().all(|&byte| byte == 0) {
            label[0].into()
        } else {
            others.try_reserve(1).and(sizes.try_reserve(1)).map_err(|_| Error::OutOfMemory)?;
            *others.entry(label).or_insert_with(|| {
                sizes.push(0);
                sizes.len() - 1
            })
        };
        sizes[number] += 1;
        numbers.push(u32::try_from(number).map_err(|_| Error::SampleTooLarge)?);
    }
    Ok((numbers, sizes))
}
