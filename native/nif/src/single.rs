//! The NIFs that draw one value.

use std::num::NonZeroU64;

use num_bigint::Sign;
use rand_nif_core::distr::Dist;
use rand_nif_core::{Stream, sampler};
use rustler::{Binary, Encoder, Env, Term};

use crate::beam::terms;
use crate::engine::{self, Draw, draw_with};
use crate::failure::{Failure, Outcome};
use crate::{dist, integer};

macro_rules! float_nifs {
    ($($name:ident: |$stream:ident| $value:expr;)*) => {$(
        pub fn $name<'a>(env: Env<'a>, state: [Term<'a>; 2]) -> Outcome<Term<'a>> {
            struct Float;
            impl<'a> Draw<'a> for Float {
                #[inline(always)]
                fn draw(&self, env: Env<'a>, $stream: &mut impl Stream) -> Outcome<Term<'a>> {
                    Ok($value.encode(env))
                }
            }
            engine::run(env, state, 1, Float)
        }
    )*};
}

float_nifs! {
    uniform: |stream| sampler::uniform(stream);
    uniform_real: |stream| sampler::uniform_real(stream)?;
    normal: |stream| sampler::normal(stream)?;
}

struct OneWord(NonZeroU64);

impl<'a> Draw<'a> for OneWord {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        let value = sampler::uniform_n(stream, self.0);
        match u64::try_from(value) {
            Ok(word) => Ok(word.encode(env)),
            Err(_) => integer::encode(env, &value.into()),
        }
    }
}

struct Wide([u8; 32]);

impl<'a> Draw<'a> for Wide {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        let value = sampler::wide_below(stream, self.0).ok_or(Failure::BadArgument)?;
        Ok(integer::encode_successor(env, value))
    }
}

/// For a current generator and a range of up to 192 bits, such as an ID's. It
/// comes as a little-endian binary, which is far quicker to read than a bignum.
pub fn uniform_wide<'a>(env: Env<'a>, [algorithm, state, n]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let (given, mut span) = (n.decode::<Binary>()?, [0; 32]);
    span[..24].copy_from_slice(given.as_slice().first_chunk::<24>().ok_or(Failure::BadArgument)?);
    engine::run(env, [algorithm, state], 4, Wide(span))
}

pub fn uniform_n<'a>(env: Env<'a>, [algorithm, state, n]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    if let Some(n) = terms::word(n).and_then(NonZeroU64::new) {
        return engine::run(env, [algorithm, state], 1, OneWord(n));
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
