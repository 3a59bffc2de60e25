//! The NIFs for weights that are given by their logarithms.

use rand_nif_core::Error;
use rand_nif_core::distr::weighted::ENTRY_BYTES;
use rand_nif_core::pack::Type;
use rand_nif_core::seq::{self, Filter, Logits};
use rand_nif_core::vector::Path;
use rustler::{Encoder, Env, Term};

use crate::beam::terms;
use crate::codec::cells;
use crate::exports::weights::{decode_rows, prepare};
use crate::failure::{Failure, Outcome};
use crate::limits::schedule::{keep_going, plan};

mod atoms {
    rustler::atoms! { neg_infinity }
}

/// The position, from 1, that a uniform float picks.
pub fn pick<'a>(env: Env<'a>, [numbers, form, filter, unit]: [Term<'a>; 4]) -> Outcome<Term<'a>> {
    let unit = terms::float(unit).ok_or(Failure::BadArgument)?;
    with_logits([numbers, form, filter], (0, 0), &|logits, _| {
        Ok((logits.pick(unit)? + 1).encode(env))
    })
}

pub fn table<'a>(env: Env<'a>, logits: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    with_logits(logits, (40, 8 + ENTRY_BYTES), &|logits, length| {
        let mut weights = seq::filled(0.0, length, &keep_going(env))?;
        logits.weights(&mut weights)?;
        prepare(env, &mut weights)
    })
}

/// The numbers are a list with its length, or a binary with its type. The pair is what `work`
/// takes for each.
fn with_logits<'a>(
    [numbers, form, filter]: [Term<'a>; 3],
    (nanoseconds, scratch): (usize, usize),
    work: &dyn Fn(&Logits, usize) -> Outcome<Term<'a>>,
) -> Outcome<Term<'a>> {
    let (env, (temperature, top_k, top_p, min_p)) = (numbers.get_env(), filter.decode()?);
    let filter = Filter { temperature, top_k, top_p, min_p };
    let listed = terms::word(form).map(|length| length as usize);
    let rows = if listed.is_none() { decode_rows([numbers, form])? } else { (&[][..], Type::F64) };
    let length = listed.unwrap_or(rows.0.len() / rows.1.bytes());
    // A small `top_k` ranks the logits of a few blocks.
    let is_ranked = top_k < length || top_p < 1.0 || temperature == 0.0;
    let ranking = if !is_ranked {
        0
    } else if top_k <= length / 2048 || temperature == 0.0 {
        1
    } else {
        40
    };
    let reading = if Path::active() < Path::Avx2 { 5 } else { 2 };
    plan(env, length, nanoseconds + ranking + reading + listed.map_or(0, |_| 12), scratch)?;
    let read = |term: Term| match terms::float(term) {
        Some(logit) => Ok(logit),
        None if atoms::neg_infinity() == term => Ok(f64::NEG_INFINITY),
        None => Ok(cells::float(term, length)?.ok_or(Error::BadWeights)?),
    };
    let floats = if listed.is_some() { cells::read(numbers, length, read)? } else { Vec::new() };
    let bytes = if listed.is_some() { bytemuck::cast_slice(&floats) } else { rows.0 };
    work(&Logits::new(bytes, rows.1, filter, &keep_going(env))?, length)
}
