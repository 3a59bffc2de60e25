//! `rand`'s algorithm states as terms: an integer, `[A|B]`, or a split ring
//! `{List, Reversed}` of 16 words.

use rand_nif_core::generator::{Algorithm, Generator};
use rustler::{Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::failure::{Failure, Outcome};

/// The length of `Reversed`, which is part of the term. Each step adds one,
/// but from 15 it goes to 1, so only a fresh ring has 0.
#[derive(Clone, Copy, Default)]
pub struct Split(usize);

impl Split {
    pub const CYCLE: u64 = 15;

    pub fn after(self, steps: u64) -> Self {
        if steps == 0 {
            self
        } else {
            Self(((self.0 as u64 + steps - 1) % Self::CYCLE + 1) as usize)
        }
    }

    /// Both 0 and 15 lead to 1. Going back picks 0, so that it undoes steps from a seed.
    pub fn before(self, steps: u64) -> Self {
        Self(((self.0 as u64 + Self::CYCLE - steps % Self::CYCLE) % Self::CYCLE) as usize)
    }
}

#[inline(always)]
pub fn decode<A: Algorithm<N>, const N: usize>(term: Term) -> Outcome<(Generator<A, N>, Split)> {
    let decoded =
        read_words(term).and_then(|(words, split)| Some((Generator::from_words(words)?, split)));
    decoded.ok_or(Failure::IrregularState)
}

#[inline(always)]
pub fn read_words<const N: usize>(term: Term) -> Option<([u64; N], Split)> {
    let mut words = [0; N];
    match &mut words[..] {
        [only] => *only = terms::word(term)?,
        [first, second] => {
            let (head, tail) = terms::cell(term)?;
            (*first, *second) = (terms::word(head)?, terms::word(tail)?);
        }
        ring => {
            let [list, reversed] = ring_halves(term)?;
            let ahead = read_list(list, ring.iter_mut())?;
            let behind = read_list(reversed, ring.iter_mut().rev())?;
            return (ahead > 0 && ahead + behind == N).then_some((words, Split(behind)));
        }
    }
    Some((words, Split::default()))
}

#[inline(always)]
pub fn ring_halves(term: Term<'_>) -> Option<[Term<'_>; 2]> {
    let halves: [Slim; 2] = terms::tuple_elements(term)?.try_into().ok()?;
    Some(halves.map(|half| half.term(term.get_env())))
}

/// The length of a proper list of words that fits `slots`.
fn read_list<'w>(mut list: Term, mut slots: impl Iterator<Item = &'w mut u64>) -> Option<usize> {
    let mut length = 0;
    while let Some((head, tail)) = terms::cell(list) {
        *slots.next()? = terms::word(head)?;
        length += 1;
        list = tail;
    }
    list.is_empty_list().then_some(length)
}

#[inline(always)]
pub fn encode<'a, const N: usize>(env: Env<'a>, words: [u64; N], split: Split) -> Term<'a> {
    match words[..] {
        [only] => only.encode(env),
        [first, second] => second.encode(env).list_prepend(first.encode(env)),
        _ => {
            let mut ring = words.map(|word| Slim::of(word.encode(env)));
            let (ahead, behind) = ring.split_at_mut(N - split.0);
            behind.reverse();
            terms::tuple(env, [terms::list(env, ahead), terms::list(env, behind)])
        }
    }
}
