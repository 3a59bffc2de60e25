//! A distribution's name and parameters as words, for the cache. A float is its bits.
//! The BEAM has no NaN, so NaNs can stand for everything else.

use rand_nif_core::distr::short::Given;
use rustler::Term;

use crate::beam::terms;
use crate::dist::arguments::open_bound;

const OPEN: u64 = 0x7ff9 << 48;
const CLOSE: u64 = 0x7ffa << 48;
/// Before an integer that is too wide to lie in a NaN.
const WIDE: u64 = 0x7ffb << 48;
const INTEGER: u64 = 0x7ffc << 48;

/// The most words that a list of that many numbers or rows takes.
pub fn most_words(elements: usize) -> usize {
    elements.saturating_mul(2).saturating_add(16)
}

/// `None` if the words run out, or a parameter is not made of one-word numbers. Only a
/// name that was an atom is ever stored, and an atom's word is its own for good.
#[inline(always)]
pub fn write<'a, 'w>(
    name: Term,
    parameters: impl Iterator<Item = Term<'a>>,
    words: &'w mut [u64],
) -> Option<&'w [u64]> {
    *words.first_mut()? = terms::identity(name);
    let mut end = 1;
    for parameter in parameters {
        end = match number(parameter, words, end) {
            Some(end) => end,
            None => other(parameter, words, end, 0)?,
        };
    }
    Some(&words[..end])
}

#[inline(always)]
fn push(word: u64, words: &mut [u64], at: usize) -> Option<usize> {
    *words.get_mut(at)? = word;
    Some(at + 1)
}

#[inline(always)]
fn number(term: Term, words: &mut [u64], at: usize) -> Option<usize> {
    if let Some(float) = terms::float(term) {
        return push(float.to_bits(), words, at);
    }
    match terms::signed(term)? {
        narrow if narrow << 16 >> 16 == narrow => {
            push(INTEGER | (narrow << 16) as u64 >> 16, words, at)
        }
        wide => push(WIDE, words, at).and_then(|at| push(wide as u64, words, at)),
    }
}

#[inline(never)]
fn other(mut term: Term, words: &mut [u64], at: usize, depth: u8) -> Option<usize> {
    if let Some(bound) = open_bound(term) {
        return push(bound.to_bits(), words, at);
    }
    let mut end = push(OPEN, words, at).filter(|_| depth < 2)?;
    while let Some((head, tail)) = terms::cell(term) {
        end = number(head, words, end).or_else(|| other(head, words, end, depth + 1))?;
        term = tail;
    }
    push(CLOSE, words, end).filter(|_| term.is_empty_list())
}

/// The number that a word of a key stands for, and NaN for any other word.
#[inline(always)]
pub fn float(word: u64, takes_floats: bool) -> f64 {
    match word >> 48 == INTEGER >> 48 {
        true => ((word << 16) as i64 >> 16) as f64,
        false if takes_floats => f64::from_bits(word),
        false => f64::NAN,
    }
}

/// Takes a parameter off the front of `words`, and its numbers' room off that of `room`.
#[inline(always)]
pub fn parameter<'f>(words: &mut &[u64], room: &mut &'f mut [f64]) -> Option<Given<'f>> {
    match **words {
        [OPEN, OPEN, ..] => {
            *words = &words[1..];
            let (width, mut rows) = (list(words, room)?, 1);
            while rows < width {
                (list(words, &mut room[rows * width..])? == width).then_some(())?;
                rows += 1;
            }
            *words = words.strip_prefix(&[CLOSE])?;
            Some(Given::Square(room.split_off_mut(..width * width)?))
        }
        [OPEN, ..] => {
            let length = list(words, room)?;
            Some(Given::List(room.split_off_mut(..length)?))
        }
        _ => Some(Given::Number(float(*words.split_off_first()?, true))),
    }
}

/// Takes a list, and gives its length. Whatever in it is not a narrow number leaves a NaN.
#[inline(always)]
fn list(words: &mut &[u64], room: &mut [f64]) -> Option<usize> {
    let (inside, mut length) = (words.strip_prefix(&[OPEN])?, 0);
    while *inside.get(length)? != CLOSE {
        *room.get_mut(length)? = float(inside[length], true);
        length += 1;
    }
    *words = &inside[length + 1..];
    Some(length)
}
