//! The permutation of OTP 29's `rand:shuffle/1`, on arrays.
//!
//! Two random bits deal each item onto one of four piles. The piles are
//! shuffled in turn, top item first, and laid out from the end of the result
//! backwards. A pile of two takes one bit, and a pile of three takes three,
//! again and again until they name one of the six orders.

use super::bit_pool::{BitPool, PAIRS_A_WORD};
use super::check_in;
use crate::{Error, Source, try_vec};

/// Slots before each scratch array, so that the last three of any pile can be read.
const PADDING: usize = 3;
/// Lists up to this length need no allocation.
const ON_STACK: usize = 61;

/// `rand:shuffle_s/2`. On an all-zero state, where that never returns for more
/// than three items, this is [`Error::ZeroSeed`]. After any other error, `items`
/// may have lost some items and repeat others.
pub fn shuffle<T: Copy>(
    source: &mut dyn Source,
    items: &mut [T],
    keep_going: &dyn Fn() -> bool,
) -> Result<(), Error> {
    let (length, [filler, _, ..]) = (items.len(), &*items) else { return Ok(()) };
    let filler = *filler;
    if length > 3 && source.is_zero() {
        return Err(Error::ZeroSeed);
    }
    let mut dealer = Dealer { source, keep_going, result: items, saved_pairs: Vec::new() };
    let mut pool = BitPool::EMPTY;
    if length <= 3 {
        let mut last_three = [filler; 3];
        last_three[3 - length..].copy_from_slice(dealer.result);
        dealer.lay_out_few(&mut pool, &last_three, length, length);
        return Ok(());
    }
    if length > PAIRS_A_WORD {
        dealer.saved_pairs = try_vec(length / PAIRS_A_WORD + 2)?;
    }
    let size = PADDING + length;
    let (mut on_stack, mut on_heap);
    let scratch = if length <= ON_STACK {
        on_stack = [filler; 2 * (PADDING + ON_STACK)];
        &mut on_stack[..2 * size]
    } else {
        on_heap = try_vec(2 * size)?;
        on_heap.resize(2 * size, filler);
        &mut on_heap[..]
    };
    let (from, to) = scratch.split_at_mut(size);
    from[PADDING..].copy_from_slice(dealer.result);
    dealer.shuffle_pile(pool, from, to, 0, length).map(drop)
}

/// By a small pile's size and the next three bits: where in the pile's last
/// three slots the result's last three come from.
const ORDERS: [[[u8; 3]; 8]; 4] = {
    const SAME: [u8; 3] = [0, 1, 2];
    const SWAP: [u8; 3] = [0, 2, 1];
    [
        [SAME; 8],
        [SAME; 8],
        [SWAP, SAME, SWAP, SAME, SWAP, SAME, SWAP, SAME],
        [[2, 1, 0], [1, 2, 0], [2, 0, 1], SWAP, [1, 0, 2], SAME, SAME, SAME],
    ]
};

struct Dealer<'a, T> {
    source: &'a mut dyn Source,
    keep_going: &'a dyn Fn() -> bool,
    result: &'a mut [T],
    /// A long pile's pairs, between counting and dealing: bits, and how many pairs.
    saved_pairs: Vec<(u64, usize)>,
}

impl<T: Copy> Dealer<'_, T> {
    /// Shuffles the items at `start..end` of `from` into the same place in the
    /// result, dealing to and fro between `from` and `to`.
    ///
    /// Recursion is only into smaller piles, and a linear generator cannot keep
    /// most of a pile together for more levels than its state has bits.
    fn shuffle_pile<'s>(
        &mut self,
        mut pool: BitPool,
        mut from: &'s mut [T],
        mut to: &'s mut [T],
        start: usize,
        mut end: usize,
    ) -> Result<BitPool, Error> {
        let place = PADDING + start..PADDING + end;
        let sizes = loop {
            let sizes = self.deal(&mut pool, &from[place.clone()], &mut to[place.clone()])?;
            (from, to) = (to, from);
            if sizes.iter().all(|&size| size < end - start) {
                break sizes;
            }
        };
        for size in sizes {
            if size > 3 {
                pool = self.shuffle_pile(pool, from, to, end - size, end)?;
            } else {
                let last_three = from[end..].first_chunk().expect("padded");
                self.lay_out_few(&mut pool, last_three, size, end);
            }
            end -= size;
        }
        Ok(pool)
    }

    /// Always writes three items, because a branch on the size would be guessed
    /// wrong. Those before the pile are overwritten by the piles still to come.
    #[inline(always)]
    fn lay_out_few(&mut self, pool: &mut BitPool, last_three: &[T; 3], size: usize, end: usize) {
        let bits_needed = (0x3100 >> (4 * size)) & 3;
        let mut choice = pool.take(self.source, bits_needed);
        // Only a pile of three takes enough bits for this.
        while choice >= 6 {
            choice = pool.take(self.source, 3);
        }
        for (nth, &slot) in ORDERS[size][choice as usize].iter().enumerate() {
            if let Some(place) = self.result.get_mut((end + nth).wrapping_sub(3)) {
                *place = last_three[usize::from(slot)];
            }
        }
    }

    /// Deals `from` into `to`, pile 0 last, and returns the piles' sizes.
    #[inline(always)]
    fn deal(&mut self, pool: &mut BitPool, from: &[T], to: &mut [T]) -> Result<[usize; 4], Error> {
        if from.len() > PAIRS_A_WORD {
            let (sizes, rest) = self.deal_many(*pool, from, to)?;
            *pool = rest;
            return Ok(sizes);
        }
        let (mut pairs, count) = pool.take_pairs(self.source, from.len());
        if count < from.len() {
            pairs |= pool.take_pairs(self.source, from.len() - count).0 << (2 * count);
        }
        let sizes = count_pairs(pairs, from.len());
        scatter(pairs, from, to, pile_ends(sizes));
        Ok(unpack(sizes))
    }

    fn deal_many(
        &mut self,
        mut pool: BitPool,
        from: &[T],
        to: &mut [T],
    ) -> Result<([usize; 4], BitPool), Error> {
        let mut sizes = [0; 4];
        self.saved_pairs.clear();
        let mut left = from.len();
        while left > 0 {
            let (pairs, count) = pool.take_pairs(self.source, left);
            let more = unpack(count_pairs(pairs, count));
            sizes = std::array::from_fn(|pile| sizes[pile] + more[pile]);
            self.saved_pairs.push((pairs, count));
            left -= count;
        }
        let mut rest = from;
        if from.len() <= usize::from(u16::MAX) {
            let mut tops =
                pile_ends(sizes.iter().rev().fold(0, |all, &size| all << 16 | size as u64));
            for &(pairs, count) in &self.saved_pairs {
                tops = scatter(pairs, rest.split_off(..count).expect("counted"), to, tops);
            }
            return Ok((sizes, pool));
        }
        let mut tops: [usize; 4] = std::array::from_fn(|pile| sizes[pile..].iter().sum());
        for (index, &(pairs, count)) in self.saved_pairs.iter().enumerate() {
            // Each entry stands for about 32 items.
            check_in(index * 32 + 31, self.keep_going)?;
            for (nth, &item) in rest.split_off(..count).expect("counted").iter().enumerate() {
                let top = &mut tops[(pairs >> (2 * nth)) as usize % 4];
                *top -= 1;
                to[*top] = item;
            }
        }
        Ok((sizes, pool))
    }
}

/// A number for each pile, 16 bits each, pile 0 lowest. Unlike an array, it can
/// be indexed without leaving its register.
type PerPile = u64;

#[inline(always)]
fn unpack(numbers: PerPile) -> [usize; 4] {
    std::array::from_fn(|pile| usize::from((numbers >> (16 * pile)) as u16))
}

#[inline(always)]
fn count_pairs(pairs: u64, count: usize) -> PerPile {
    const LOW_OF_EACH_PAIR: u64 = 0x5555_5555_5555_5555;
    let (low, high) = (pairs & LOW_OF_EACH_PAIR, (pairs >> 1) & LOW_OF_EACH_PAIR);
    let [odd, large, three] = [low, high, low & high].map(|bits| u64::from(bits.count_ones()));
    (count as u64 + three - odd - large) | (odd - three) << 16 | (large - three) << 32 | three << 48
}

/// Each pile's size plus those of the piles with higher numbers.
#[inline(always)]
fn pile_ends(sizes: PerPile) -> PerPile {
    let with_next = sizes + (sizes >> 16);
    with_next + (with_next >> 32)
}

#[inline(always)]
fn scatter<T: Copy>(mut pairs: u64, from: &[T], to: &mut [T], mut tops: PerPile) -> PerPile {
    for &item in from {
        let shift = pairs % 4 * 16;
        tops -= 1 << shift;
        to[usize::from((tops >> shift) as u16)] = item;
        pairs >>= 2;
    }
    tops
}
