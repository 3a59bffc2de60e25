//! Steps a 16-word state on its term, reading only the words that it needs.

use std::marker::PhantomData;

use rand_nif_core::generator::Algorithm;
use rand_nif_core::{Format, Source, Stream};
use rustler::{Encoder, Term};

use crate::beam::terms;
use crate::state::words::ring_halves;

/// A ring of the wrong length can have a short cycle, so steps are counted.
const MAX_STEPS: u32 = 64;

pub struct LazyRing<'a, A, const N: usize> {
    front: u64,
    /// `List` without its head, and `Reversed`. `None` after giving up.
    halves: Option<(Term<'a>, Term<'a>)>,
    steps: u32,
    algorithm: PhantomData<A>,
}

impl<'a, A: Algorithm<N>, const N: usize> LazyRing<'a, A, N> {
    #[inline(always)]
    pub fn open(state: Term<'a>) -> Option<Self> {
        let [list, reversed] = ring_halves(state)?;
        let (front, ahead) = Self::pop(list)?;
        Some(Self { front, halves: Some((ahead, reversed)), steps: 0, algorithm: PhantomData })
    }

    /// The new state, or `None` if the words given out were not the stream's.
    #[inline(always)]
    pub fn close(self) -> Option<Term<'a>> {
        let (ahead, reversed) = self.halves?;
        let env = ahead.get_env();
        Some(terms::tuple(env, [ahead.list_prepend(self.front.encode(env)), reversed]))
    }

    #[inline(always)]
    fn pop(list: Term<'a>) -> Option<(u64, Term<'a>)> {
        let (head, tail) = terms::cell(list)?;
        Some((terms::word(head).filter(|&word| word <= A::FORMAT.max_word())?, tail))
    }

    #[inline(always)]
    fn step(&mut self) -> Option<u64> {
        let (ahead, mut reversed) = self.halves.take().filter(|_| self.steps <= MAX_STEPS)?;
        let env = ahead.get_env();
        let (second, ahead) = match Self::pop(ahead) {
            Some(popped) => popped,
            None if ahead.is_empty_list() => {
                Self::pop(Self::turn(std::mem::replace(&mut reversed, ahead))?)?
            }
            None => return None,
        };
        let step = A::step(self.front, second);
        self.front = step.front;
        self.halves = Some((ahead, reversed.list_prepend(step.back.encode(env))));
        Some(step.output)
    }

    /// Reverses the 15 words that are behind when none is ahead.
    fn turn(mut list: Term<'a>) -> Option<Term<'a>> {
        let mut turned = Term::list_new_empty(list.get_env());
        for _ in 1..N {
            let (head, tail) = terms::cell(list)?;
            (turned, list) = (turned.list_prepend(head), tail);
        }
        list.is_empty_list().then_some(turned)
    }
}

impl<A: Algorithm<N>, const N: usize> Source for LazyRing<'_, A, N> {
    #[inline(always)]
    fn format(&self) -> Format {
        A::FORMAT
    }

    /// After giving up, gives noise, so that the sampler comes to an end.
    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        self.steps += 1;
        self.step().unwrap_or_else(|| {
            rand_nif_core::generator::SplitMix64::new(self.steps.into()).next_word()
                & A::FORMAT.max_word()
        })
    }

    fn is_zero(&self) -> bool {
        let all_zero = |mut list: Term<'_>| {
            (0..N).all(|_| {
                let Some((head, tail)) = terms::cell(list) else { return true };
                list = tail;
                terms::word(head) == Some(0)
            })
        };
        self.front == 0
            && self.halves.is_some_and(|(ahead, reversed)| all_zero(ahead) && all_zero(reversed))
    }
}

impl<A: Algorithm<N>, const N: usize> Stream for LazyRing<'_, A, N> {}
