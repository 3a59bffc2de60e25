//! The NIFs that put elements in a random order, as `rand` and `Enum` do.

use rand_nif_core::distr::{Prepared, Values};
use rand_nif_core::{seq, try_vec};
use rustler::{Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::codec::cells::{for_each, read};
use crate::dist::form;
use crate::exports::list;
use crate::failure::{Failure, Outcome};
use crate::limits::memory::{self, LIST_CELL_BYTES};
use crate::limits::schedule::{keep_going, plan, stop_if_killed};
use crate::state::engine::draw_with;

/// Lists up to this length are shuffled on the stack.
const SHORT: usize = 8;

pub fn shuffle<'a>(
    env: Env<'a>,
    [algorithm, state, list, length]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    let length: usize = length.decode()?;
    plan(env, length, 45, 2 * LIST_CELL_BYTES)?;
    memory::ensure_room(length, 2 * LIST_CELL_BYTES)?;
    draw_with(env, [algorithm, state], length / 8, &|stream| {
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

/// What [`shuffle`] gives for the integers from 1 to `length`.
pub fn permutation<'a>(
    env: Env<'a>,
    [algorithm, state, length]: [Term<'a>; 3],
) -> Outcome<Term<'a>> {
    let length: usize = length.decode()?;
    plan(env, length, 45, 2 * LIST_CELL_BYTES)?;
    memory::ensure_room(length, 2 * LIST_CELL_BYTES)?;
    draw_with(env, [algorithm, state], length / 8, &|stream| {
        let mut items = try_vec(length)?;
        for index in 0..length {
            seq::check_in(index, &keep_going(env))?;
            items.push(Slim::of((index + 1).encode(env)));
        }
        seq::shuffle(stream, &mut items, &keep_going(env))?;
        memory::list(env, items, |item| item.term(env))
    })
}

/// The list in the order of a float from `dist` for each element. Equal floats
/// would leave the order to the elements, and so fail.
pub fn sort_by_draws<'a>(
    env: Env<'a>,
    [algorithm, state, dist, list, length]: [Term<'a>; 5],
) -> Outcome<Term<'a>> {
    let (dist, length): (_, usize) = (form::decode(dist)?, length.decode()?);
    let Prepared { values: values @ Values::Floats(floats), dimension: None, .. } = dist.prepared()
    else {
        return Err(Failure::BadArgument);
    };
    plan(env, length, 50 + list::nanoseconds(values), 3 * LIST_CELL_BYTES)?;
    memory::ensure_room(length, LIST_CELL_BYTES)?;
    draw_with(env, [algorithm, state], length, &|stream| {
        let (keys, mut keyed) = (list::drawn(env, stream, &**floats, length, 1)?, try_vec(length)?);
        for_each(list, length, |index, item| {
            // As integers in the floats' order. Adding zero makes the two zeros one.
            let bits = (keys[index] + 0.0).to_bits() as i64;
            keyed.push((bits ^ (bits >> 63 & i64::MAX), Slim::of(item)));
            Ok(())
        })?;
        sort(env, &mut keyed)?;
        if keyed.windows(2).any(|two| two[0].0 == two[1].0) {
            return Err(Failure::Named("tie"));
        }
        memory::list(env, keyed, |(_, item)| item.term(env))
    })
}

/// In halves, so that a killed caller is noticed.
fn sort(env: Env, keyed: &mut [(i64, Slim)]) -> Outcome<()> {
    if keyed.len() <= seq::CHECK_EVERY {
        keyed.sort_unstable_by_key(|pair| pair.0);
        return Ok(());
    }
    stop_if_killed(env)?;
    let (below, _, above) = keyed.select_nth_unstable_by_key(keyed.len() / 2, |pair| pair.0);
    sort(env, below)?;
    sort(env, above)
}
