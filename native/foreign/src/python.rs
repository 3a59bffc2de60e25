//! The parts of CPython's `random` that work on the Twister's words.

use std::collections::HashSet;

use sha2::{Digest, Sha512};

use crate::{KeepGoing, Stopped, Twister, check_in, made, shuffled};

/// For an integer, by the 32-bit digits of its magnitude, lowest first.
pub fn from_digits(digits: &[u32]) -> Twister<'static> {
    let length = digits.iter().rposition(|&digit| digit != 0).map_or(0, |last| last + 1);
    Twister::from_words(if length == 0 { &[0] } else { &digits[..length] })
}

/// For a string, which stands for the big-endian integer of its bytes and their SHA-512.
pub fn from_text(text: &[u8], keep_going: KeepGoing) -> Result<Twister<'static>, Stopped> {
    let hash = Sha512::digest(text);
    let mut parts = hash.rchunks(4).chain(text.rchunks(4));
    let digit = |part: &[u8]| part.iter().fold(0, |digit, &byte| digit << 8 | u32::from(byte));
    let count = hash.len() / 4 + text.len().div_ceil(4);
    Ok(from_digits(&made(count, keep_going, |_| parts.next().map_or(0, digit))?))
}

/// `getrandbits`, as 32-bit digits, lowest first.
pub fn digits(
    twister: &mut Twister,
    bits: usize,
    keep_going: KeepGoing,
) -> Result<Vec<u32>, Stopped> {
    made(bits.div_ceil(32), keep_going, |nth| twister.next32() >> (32 - (bits - 32 * nth).min(32)))
}

/// From 0 to below `limit`, which must not be 0.
#[inline]
pub fn below(twister: &mut Twister, limit: u64) -> u64 {
    let bits = limit.ilog2() + 1;
    loop {
        let drawn = match bits {
            ..=32 => u64::from(twister.next32() >> (32 - bits)),
            _ => u64::from(twister.next32()) | u64::from(twister.next32() >> (64 - bits)) << 32,
        };
        if drawn < limit {
            return drawn;
        }
    }
}

/// The positions, from 0, in the order that `shuffle` leaves.
pub fn shuffle(
    twister: &mut Twister,
    size: usize,
    keep_going: KeepGoing,
) -> Result<Vec<u64>, Stopped> {
    shuffled(size, keep_going, |place| below(twister, place + 1))
}

/// The positions, from 0, that `sample` takes. `count` must be at most `size`.
pub fn sample(
    twister: &mut Twister,
    size: usize,
    count: usize,
    keep_going: KeepGoing,
) -> Result<Vec<u64>, Stopped> {
    // CPython weighs a list of them all against a set, whose table is a power of four.
    let table = if count > 5 { 1 << ((3 * count).ilog2() + 1).next_multiple_of(2) } else { 0 };
    if size <= 21 + table {
        let mut left = made(size, keep_going, |position| position as u64)?;
        return made(count, keep_going, |_| {
            left.swap_remove(below(twister, left.len() as u64) as usize)
        });
    }
    let (mut taken, mut order) = (HashSet::new(), Vec::new());
    taken.try_reserve(count)?;
    order.try_reserve_exact(count)?;
    while order.len() < count {
        check_in(order.len(), keep_going)?;
        order.extend(Some(below(twister, size as u64)).filter(|&position| taken.insert(position)));
    }
    Ok(order)
}
