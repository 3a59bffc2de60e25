//! The NIFs that make a `weighted` table, or do more with it than draw.

use std::cell::Cell;

use rand_nif_core::Error;
use rand_nif_core::distr::weighted::{self, ENTRY_BYTES};
use rustler::{Binary, Encoder, Env, Term};

use crate::beam::terms;
use crate::codec::cells;
use crate::dist::form;
use crate::exports::list;
use crate::exports::single::Table;
use crate::failure::{Failure, Outcome};
use crate::limits::memory::{self, LIST_CELL_BYTES};
use crate::limits::schedule::{keep_going, plan};
use crate::state::engine::{self, draw_with_any};

/// Their table is too small for the size limit to look at.
const FEW_WEIGHTS: usize = 16;

pub fn weighted<'a>(env: Env<'a>, [list, length]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    let length: usize = length.decode()?;
    plan(env, length, 50, 8 + ENTRY_BYTES)?;
    let read = |weight| Ok(cells::float(weight, length)?.ok_or(Error::BadWeights)?);
    prepare(env, &mut cells::read(list, length, read)?)
}

/// A short cut for weights that are used once. It fails for whatever is long or unusual.
#[inline(always)]
pub fn few_weighted<'a>(env: Env<'a>, [list]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    prepare(env, few(list, &mut [0.0; _])?)
}

/// A draw from what [`few_weighted`] would give, with the table on the stack.
#[inline(always)]
pub fn choice_of_few<'a>(
    env: Env<'a>,
    [algorithm, state, list]: [Term<'a>; 3],
) -> Outcome<Term<'a>> {
    let (mut weights, mut table) = ([0.0; _], [0; FEW_WEIGHTS * ENTRY_BYTES]);
    let weights = few(list, &mut weights)?;
    let table = &mut table[..weights.len() * ENTRY_BYTES];
    weighted::prepare(weights, table, &|| true)?;
    engine::run(env, [algorithm, state], form::WORDS_A_VALUE, Table(table))
}

#[inline(always)]
fn few<'w>(mut list: Term, weights: &'w mut [f64; FEW_WEIGHTS]) -> Outcome<&'w mut [f64]> {
    let mut length = 0;
    while let Some((head, tail)) = terms::cell(list).filter(|_| length < FEW_WEIGHTS) {
        let weight = terms::float(head).or_else(|| terms::signed(head).map(|whole| whole as f64));
        (weights[length], length, list) = (weight.unwrap_or(f64::NAN), length + 1, tail);
    }
    if list.is_empty_list() { Ok(&mut weights[..length]) } else { Err(Failure::BadArgument) }
}

#[inline(always)]
fn prepare<'a>(env: Env<'a>, weights: &mut [f64]) -> Outcome<Term<'a>> {
    let table = memory::binary(env, weights.len() * ENTRY_BYTES, |table| {
        Ok(weighted::prepare(weights, table, &keep_going(env))?)
    })?;
    Ok(form::encode_weighted(table))
}

pub fn sample<'a>(
    env: Env<'a>,
    [algorithm, state, count, table]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    let (count, table): (usize, Binary) = (count.decode()?, table.decode()?);
    plan(env, count, 300, 3 * LIST_CELL_BYTES)?;
    memory::ensure_room(count, LIST_CELL_BYTES)?;
    let refusal = Cell::new(None::<Failure>);
    let may_scan = || {
        refusal.set(plan(env, table.len() / ENTRY_BYTES, 12, 16).err());
        refusal.get().is_none()
    };
    draw_with_any(env, [algorithm, state], usize::MAX, |stream| {
        let positions = weighted::sample(&table, stream, count, &may_scan, &keep_going(env));
        let positions = positions.map_err(|error| refusal.get().unwrap_or(error.into()))?;
        memory::list(env, positions, |position| position.encode(env))
    })
}

/// For a table that must not come here: `count` rows of [`weighted::landings`].
pub fn landings<'a>(
    env: Env<'a>,
    [algorithm, state, entries, count]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    list::list_of(env, [algorithm, state], &weighted::landings(entries.decode()?)?, count.decode()?)
}

/// The VM hands over a copy of a binary that starts inside a byte, and each time another.
#[inline(always)]
pub fn is_aligned<'a>(env: Env<'a>, [binary]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    let address = || terms::bytes(binary).map(<[u8]>::as_ptr).ok_or(Failure::BadArgument);
    Ok((address()? == address()?).encode(env))
}
