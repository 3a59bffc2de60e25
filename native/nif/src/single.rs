//! The NIFs that draw one value.

use std::num::NonZeroU64;

use num_bigint::Sign;
use rand_nif_core::distr::{Prepared, weighted};
use rand_nif_core::{Stream, sampler};
use rustler::{Binary, Encoder, Env, Term};

use crate::beam::terms;
use crate::dist::{Form, WORDS_A_VALUE};
use crate::engine::{self, Draw, draw_with};
use crate::failure::{Failure, Outcome};
use crate::{cache, integer, listed};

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

impl<'a> Draw<'a> for &Prepared<'_> {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        listed::number(env, stream, self)
    }
}

struct Table<'t>(&'t [u8]);

impl<'a> Draw<'a> for Table<'_> {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        Ok(weighted::draw(self.0, stream)?.encode(env))
    }
}

/// The longest vector that is drawn here. The size limit must have a say on others.
const SHORT_VECTOR: usize = 16;

pub fn draw<'a>(env: Env<'a>, [algorithm, state, dist]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let (form, state) = (Form::of(dist), [algorithm, state]);
    if let Some(table) = form.table() {
        return engine::run(env, state, WORDS_A_VALUE, Table(table?));
    }
    let repeated = form.short_key().and_then(|key| {
        cache::with_local(
            &key,
            #[inline(always)]
            |entry| {
                entry
                    .prepared
                    .dimension
                    .is_none()
                    .then(|| engine::run(env, state, WORDS_A_VALUE, &entry.prepared))
            },
        )
    });
    repeated.flatten().unwrap_or_else(|| draw_afresh(env, state, form))
}

#[inline(never)]
fn draw_afresh<'a>(env: Env<'a>, state: [Term<'a>; 2], form: Form<'a>) -> Outcome<Term<'a>> {
    let extent = form.extent()?;
    if extent.as_ref().is_some_and(|extent| !extent.is_within(SHORT_VECTOR)) {
        return Err(Failure::Named("long_vector"));
    }
    let dist = form.decode_sized(extent)?;
    draw_with(env, state, usize::MAX, |stream| listed::value(env, stream, dist.prepared()))
}
