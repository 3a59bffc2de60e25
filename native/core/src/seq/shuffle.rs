//! The permutation of OTP 29's `rand:shuffle/1`, on arrays.
//!
//! Two random bits deal each item onto one of four piles. The piles are
//! shuffled in turn, top item first, and laid out from the end of the result
//! backwards. A pile of two takes one bit, and a pile of three takes three,
//! again and again until they name one of the six orders.

use super::check_in;
use crate::{Error, Source, try_vec};

const LOW_OF_EACH_PAIR: u64 = 0x5555_5555_5555_5555;
const ORDERS_OF_THREE: [[usize; 3]; 6] =
    [[2, 1, 0], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [0, 1, 2]];
/// The fewest pairs that a fresh word holds.
const PAIRS_A_WORD: usize = 28;

/// `rand:shuffle_s/2`. On an all-zero state, where that never returns for more
/// than three items, this is [`Error::ZeroSeed`]. After any other error, `items`
/// may have lost some items and repeat others.
pub fn shuffle<T: Copy>(
    source: &mut dyn Source,
    items: &mut [T],
    keep_going: &dyn Fn() -> bool,
) -> Result<(), Error> {
    let mut dealer = Dealer::new(source, keep_going);
    if items.len() <= 3 {
        dealer.order_few(items);
        return Ok(());
    }
    if dealer.source.is_zero() {
        return Err(Error::ZeroSeed);
    }
    let mut spare = try_vec(items.len())?;
    spare.extend_from_slice(items);
    if items.len() > PAIRS_A_WORD {
        dealer.saved_pairs = try_vec(items.len() / PAIRS_A_WORD + 2)?;
    }
    dealer.shuffle_pile(items, &mut spare, true)
}

struct Dealer<'a> {
    source: &'a mut dyn Source,
    keep_going: &'a dyn Fn() -> bool,
    weak_low_bits: u32,
    bits_a_word: u32,
    /// Unused random bits, lowest first. When too few are left they are dropped.
    bits: u64,
    bits_left: u32,
    /// A long pile's pairs, between counting and dealing: bits, and how many pairs.
    saved_pairs: Vec<(u64, usize)>,
}

impl<'a> Dealer<'a> {
    fn new(source: &'a mut dyn Source, keep_going: &'a dyn Fn() -> bool) -> Self {
        let format = source.format();
        Self {
            source,
            keep_going,
            weak_low_bits: format.weak_low_bits,
            bits_a_word: (format.bits - format.weak_low_bits).min(58),
            bits: 0,
            bits_left: 0,
            saved_pairs: Vec::new(),
        }
    }

    #[inline(always)]
    fn ensure(&mut self, count: u32) {
        if self.bits_left < count {
            self.bits = self.source.next_word() >> self.weak_low_bits;
            self.bits_left = self.bits_a_word;
        }
    }

    #[inline(always)]
    fn take(&mut self, count: u32) -> u64 {
        self.ensure(count);
        let taken = self.bits & ((1 << count) - 1);
        self.bits >>= count;
        self.bits_left -= count;
        taken
    }

    /// Up to `wanted` pairs from one word, and how many they are.
    #[inline(always)]
    fn take_pairs(&mut self, wanted: usize) -> (u64, usize) {
        self.ensure(2);
        let count = wanted.min(self.bits_left as usize / 2);
        (self.take(2 * count as u32), count)
    }

    #[inline(always)]
    fn order_few<T: Copy>(&mut self, pile: &mut [T]) {
        match *pile {
            [a, b] => {
                let keep = self.take(1) as usize;
                (pile[1 - keep], pile[keep]) = (a, b);
            }
            [a, b, c] => loop {
                if let Some(order) = ORDERS_OF_THREE.get(self.take(3) as usize) {
                    pile.copy_from_slice(&order.map(|i| [a, b, c][i]));
                    break;
                }
            },
            _ => {}
        }
    }

    /// Deals to and fro between `pile` and `other`, which are the same stretch
    /// of two arrays. The result ends in `pile` or in `other`, as `stay` says.
    ///
    /// Recursion is only into smaller piles, and a linear generator cannot keep
    /// most of a pile together for more levels than its state has bits.
    fn shuffle_pile<'p, T: Copy>(
        &mut self,
        mut pile: &'p mut [T],
        mut other: &'p mut [T],
        mut stay: bool,
    ) -> Result<(), Error> {
        let sizes = loop {
            let sizes = self.deal(pile, other)?;
            (pile, other, stay) = (other, pile, !stay);
            if !sizes.contains(&pile.len()) {
                break sizes;
            }
        };
        let mut end = pile.len();
        for size in sizes {
            let (part, other_part) = (&mut pile[end - size..end], &mut other[end - size..end]);
            end -= size;
            if size > 3 {
                self.shuffle_pile(part, other_part, stay)?;
            } else {
                self.order_few(part);
                if !stay {
                    other_part.copy_from_slice(part);
                }
            }
        }
        Ok(())
    }

    /// Deals `from` into `to`, pile 0 last, and returns the piles' sizes.
    #[inline(always)]
    fn deal<T: Copy>(&mut self, from: &[T], to: &mut [T]) -> Result<[usize; 4], Error> {
        let mut sizes = [from.len(), 0, 0, 0];
        if from.len() <= PAIRS_A_WORD {
            let (mut pairs, count) = self.take_pairs(from.len());
            if count < from.len() {
                pairs |= self.take_pairs(from.len() - count).0 << (2 * count);
            }
            count_pairs(pairs, &mut sizes);
            scatter(pairs, from, to, &mut pile_ends(sizes));
            return Ok(sizes);
        }
        self.saved_pairs.clear();
        let mut left = from.len();
        while left > 0 {
            let (pairs, count) = self.take_pairs(left);
            count_pairs(pairs, &mut sizes);
            self.saved_pairs.push((pairs, count));
            left -= count;
        }
        let mut tops = pile_ends(sizes);
        let mut rest = from;
        for (index, &(pairs, count)) in self.saved_pairs.iter().enumerate() {
            // Each entry stands for about 32 items.
            check_in(index * 32 + 31, self.keep_going)?;
            let (now, later) = rest.split_at(count);
            scatter(pairs, now, to, &mut tops);
            rest = later;
        }
        Ok(sizes)
    }
}

/// Moves the counts of nonzero pairs out of `sizes[0]`.
#[inline(always)]
fn count_pairs(pairs: u64, sizes: &mut [usize; 4]) {
    let (low, high) = (pairs & LOW_OF_EACH_PAIR, (pairs >> 1) & LOW_OF_EACH_PAIR);
    for (pile, members) in [(1, low & !high), (2, high & !low), (3, low & high)] {
        sizes[pile] += members.count_ones() as usize;
        sizes[0] -= members.count_ones() as usize;
    }
}

#[inline(always)]
fn pile_ends([zero, one, two, three]: [usize; 4]) -> [usize; 4] {
    [three + two + one + zero, three + two + one, three + two, three]
}

#[inline(always)]
fn scatter<T: Copy>(mut pairs: u64, from: &[T], to: &mut [T], tops: &mut [usize; 4]) {
    for &item in from {
        let top = &mut tops[pairs as usize % 4];
        *top -= 1;
        to[*top] = item;
        pairs >>= 2;
    }
}
