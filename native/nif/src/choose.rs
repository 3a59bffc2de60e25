//! The NIFs that take a list. The caller gives its length, so that the work can
//! be planned before the list is walked.

use rand_nif_core::distr::Number;
use rand_nif_core::distr::weighted::{self, ENTRY_BYTES};
use rand_nif_core::seq::{self, check_in};
use rand_nif_core::{Error, try_vec};
use rustler::{Env, Term};

use crate::beam::terms::{self, Slim};
use crate::engine::draw_with;
use crate::failure::{Failure, Outcome};
use crate::memory::{self, LIST_CELL_BYTES};
use crate::schedule::{keep_going, plan};
use crate::{dist, integer};

/// Lists up to this length are shuffled on the stack.
const SHORT: usize = 8;

pub fn shuffle<'a>(
    env: Env<'a>,
    [algorithm, state, list, length]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    let length: usize = length.decode()?;
    plan(env, length, 45, 2 * LIST_CELL_BYTES)?;
    memory::ensure_room(length, 2 * LIST_CELL_BYTES)?;
    draw_with(env, [algorithm, state], length / 8, |stream| {
        if length <= SHORT {
            let items = &mut [Slim::of(list); SHORT][..length];
            for_each(list, length, |index, item| {
                items[index] = Slim::of(item);
                Ok(())
            })?;
            seq::shuffle(stream, items, &|| true)?;
            return Ok(terms::list(env, items));
        }
        let mut items = read(list, length, |item| Ok(Slim::of(item)))?;
        seq::shuffle(stream, &mut items, &keep_going(env))?;
        memory::list(env, items, |item| item.term(env))
    })
}

pub fn sample<'a>(
    env: Env<'a>,
    [algorithm, state, count, list, length]: [Term<'a>; 5],
) -> Outcome<Term<'a>> {
    let (count, length): (usize, usize) = (count.decode()?, length.decode()?);
    plan(env, length.saturating_add(count.saturating_mul(2)), 12, LIST_CELL_BYTES)?;
    memory::ensure_room(count, LIST_CELL_BYTES)?;
    draw_with(env, [algorithm, state], count, |stream| {
        let mut items = read(list, length, |item| Ok(Slim::of(item)))?;
        seq::sample(stream, &mut items, count, &keep_going(env))?;
        items.truncate(count);
        memory::list(env, items, |item| item.term(env))
    })
}

pub fn weighted<'a>(env: Env<'a>, [list, length]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    let length: usize = length.decode()?;
    plan(env, length, 50, 8 + ENTRY_BYTES)?;
    let mut weights = read(list, length, |weight| {
        let number = integer::decode_number(weight)?;
        if matches!(number, Number::Big(_)) {
            plan(env, length, 400, 0)?;
        }
        // Stops at the first bignum too large for a float: they are slow to read.
        Ok(number.to_finite().ok_or(Error::BadWeights)?)
    })?;
    let table = memory::binary(env, length * ENTRY_BYTES, |table| {
        Ok(weighted::prepare(&mut weights, table, &keep_going(env))?)
    })?;
    Ok(dist::encode_weighted(table))
}

#[inline(always)]
fn read<'a, T>(
    list: Term<'a>,
    length: usize,
    convert: impl Fn(Term<'a>) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    let mut items = try_vec(length)?;
    for_each(list, length, |_, item| convert(item).map(|item| items.push(item)))?;
    Ok(items)
}

#[inline(always)]
fn for_each<'a>(
    mut list: Term<'a>,
    length: usize,
    mut take: impl FnMut(usize, Term<'a>) -> Outcome<()>,
) -> Outcome<()> {
    let keep_going = keep_going(list.get_env());
    for index in 0..length {
        check_in(index, &keep_going)?;
        let (head, tail) = terms::cell(list).ok_or(Failure::BadArgument)?;
        take(index, head)?;
        list = tail;
    }
    if list.is_empty_list() { Ok(()) } else { Err(Failure::BadArgument) }
}
