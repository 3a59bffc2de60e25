//! The NIFs that draw one value.

use std::num::NonZeroU64;

use num_bigint::Sign;
use rand_nif_core::distr::Dist;
use rand_nif_core::sampler;
use rustler::{Encoder, Env, Term};

use crate::engine::draw_with;
use crate::failure::{Failure, Outcome};
use crate::{dist, integer};

pub fn uniform<'a>(env: Env<'a>, state: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    draw_with(env, state, 1, |stream| Ok(sampler::uniform(stream).encode(env)))
}

pub fn uniform_real<'a>(env: Env<'a>, state: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    draw_with(env, state, 1, |stream| Ok(sampler::uniform_real(stream)?.encode(env)))
}

pub fn normal<'a>(env: Env<'a>, state: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    draw_with(env, state, 1, |stream| Ok(sampler::normal(stream)?.encode(env)))
}

pub fn uniform_n<'a>(env: Env<'a>, [algorithm, state, n]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    if let Some(n) = n.decode().ok().and_then(NonZeroU64::new) {
        return draw_with(env, [algorithm, state], 1, |stream| {
            let value = sampler::uniform_n(stream, n);
            u64::try_from(value)
                .map_or_else(|_| integer::encode(env, &value.into()), |value| Ok(value.encode(env)))
        });
    }
    let (Sign::Plus, n) = integer::decode(n)?.into_parts() else {
        return Err(Failure::BadArgument);
    };
    draw_with(env, [algorithm, state], n.bits() as usize / 56 + 1, |stream| {
        integer::encode(env, &sampler::uniform_big(stream, &n)?.into())
    })
}

pub fn draw<'a>(env: Env<'a>, [algorithm, state, dist]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let dist = dist::decode(dist)?;
    draw_with(env, [algorithm, state], dist::WORDS_A_VALUE, |stream| match &dist {
        Dist::Floats(floats) => {
            let mut value = [0.0];
            floats.fill(stream, &mut value)?;
            Ok(value[0].encode(env))
        }
        Dist::Integers(integers) => {
            let mut value = [0];
            integers.fill(stream, &mut value)?;
            Ok(value[0].encode(env))
        }
        Dist::Bignums(range) => integer::encode(env, &range.draw(stream)?),
    })
}
