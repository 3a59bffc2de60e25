//! The NIFs that make a `weighted` table, or pick by weight without one.

use rand_nif_core::distr::weighted::{self, ENTRY_BYTES};
use rand_nif_core::pack::Type;
use rand_nif_core::{Error, seq};
use rustler::{Encoder, Env, Term};

use crate::beam::terms;
use crate::codec::cells;
use crate::codec::packed_type::decode_type;
use crate::dist::form;
use crate::exports::single::Table;
use crate::failure::{Failure, Outcome};
use crate::limits::memory;
use crate::limits::schedule::{keep_going, plan};
use crate::state::engine;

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
pub fn prepare<'a>(env: Env<'a>, weights: &mut [f64]) -> Outcome<Term<'a>> {
    let table = memory::binary(env, weights.len() * ENTRY_BYTES, |table| {
        Ok(weighted::prepare(weights, table, &keep_going(env))?)
    })?;
    Ok(form::encode_weighted(table))
}

pub fn decode_rows<'a>([binary, kind]: [Term<'a>; 2]) -> Outcome<(&'a [u8], Type)> {
    let rows = terms::bytes(binary).zip(decode_type(kind)?);
    rows.filter(|(bytes, kind)| bytes.len() % kind.bytes() == 0).ok_or(Failure::BadArgument)
}

/// [`weighted`] of packed numbers.
pub fn weighted_rows<'a>(env: Env<'a>, rows: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    let (bytes, kind) = decode_rows(rows)?;
    let length = bytes.len() / kind.bytes();
    plan(env, length, 40, 8 + ENTRY_BYTES)?;
    let mut weights = seq::filled(0.0, length, &keep_going(env))?;
    seq::in_stretches(&mut weights, &keep_going(env), |start, weights| {
        kind.read_nearest(&bytes[start * kind.bytes()..], weights);
    })?;
    prepare(env, &mut weights)
}

/// The position, from 1, that a uniform float picks among packed weights.
pub fn pick_by_weight<'a>(env: Env<'a>, [binary, kind, unit]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let (bytes, kind) = decode_rows([binary, kind])?;
    plan(env, bytes.len() / kind.bytes(), if kind.bytes() == 2 { 6 } else { 3 }, 0)?;
    let unit = terms::float(unit).ok_or(Failure::BadArgument)?;
    Ok((seq::pick_by_weight(bytes, kind, unit, &keep_going(env))? + 1).encode(env))
}

/// The VM hands over a copy of a binary that starts inside a byte, and each time another.
pub fn is_in_place<'a>(env: Env<'a>, [binary]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    let address = || terms::bytes(binary).map(<[u8]>::as_ptr).ok_or(Failure::BadArgument);
    Ok((address()? == address()?).encode(env))
}
