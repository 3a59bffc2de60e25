//! The NIFs that draw one value.

use std::num::NonZeroU64;
use std::sync::Arc;

use bytemuck::Pod;
use num_bigint::Sign;
use rand_nif_core::distr::short::SHORT;
use rand_nif_core::distr::{Fill, Prepared, Values, weighted};
use rand_nif_core::generator::Exsss;
use rand_nif_core::{Stream, sampler};
use rustler::{Binary, Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::codec::integer;
use crate::dist::cache;
use crate::dist::form::{Form, SHORT_KEY, WORDS_A_VALUE};
use crate::exports::list;
use crate::exports::unprepared::Fresh;
use crate::failure::{Failure, Outcome};
use crate::state::engine::{self, Draw, draw_with};
use crate::state::words::{self, Split};

macro_rules! float_nifs {
    ($($name:ident: |$stream:ident| $value:expr;)*) => {$(
        #[inline(always)]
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

/// `[Value, A | B]` from the two words of the default generator: for loops that carry
/// them, where finding the algorithm and opening its state would be much of the call.
#[inline(always)]
pub fn exsss_normal<'a>(env: Env<'a>, [a, b]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    let words = terms::word(a).zip(terms::word(b));
    let mut generator =
        words.and_then(|words| Exsss::from_words(words.into())).ok_or(Failure::IrregularState)?;
    let value = sampler::normal(&mut generator)?;
    Ok(words::encode(env, generator.words(), Split::default()).list_prepend(value.encode(env)))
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

#[inline(always)]
pub fn uniform_n<'a>(env: Env<'a>, [algorithm, state, n]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    if let Some(n) = terms::word(n).and_then(NonZeroU64::new) {
        return engine::run(env, [algorithm, state], 1, OneWord(n));
    }
    let (Sign::Plus, n) = integer::decode(n)?.into_parts() else {
        return Err(Failure::BadArgument);
    };
    draw_with(env, [algorithm, state], n.bits() as usize / 56 + 1, &|stream| {
        integer::encode(env, &sampler::uniform_big(stream, &n)?.into())
    })
}

impl<'a> Draw<'a> for &Prepared<'_> {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        list::number(env, stream, self)
    }
}

pub struct Table<'t>(pub &'t [u8]);

impl<'a> Draw<'a> for Table<'_> {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        Ok(weighted::draw(self.0, stream)?.encode(env))
    }
}

#[inline(always)]
pub fn draw<'a>(env: Env<'a>, [algorithm, state, dist]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let [algorithm, state, dist] = [Slim::of(algorithm), Slim::of(state), Slim::of(dist)];
    match draw_again(env, algorithm, state, dist) {
        Some(drawn) => Ok(drawn.term(env)),
        None => draw_any(env, [algorithm.term(env), state.term(env)], Form::of(dist.term(env))),
    }
}

/// A distribution that has been seen, on the default generator. Moving an [`Outcome`]
/// about would be a third of the time, so any failure is left for [`draw_any`] to meet again.
#[inline(always)]
fn draw_again<'a>(
    env: Env<'a>,
    algorithm: Slim<'a>,
    state: Slim<'a>,
    dist: Slim<'a>,
) -> Option<Slim<'a>> {
    let mut generator = engine::default_generator(algorithm.term(env), state.term(env))?;
    let form = Form::of(dist.term(env));
    let value = match form.table() {
        Some(table) => Slim::of(weighted::draw(table.ok()?, &mut generator).ok()?.encode(env)),
        None => {
            let mut words = [0; SHORT_KEY];
            let key = form.short_key(&mut words)?;
            let found = cache::with_local(
                key,
                #[inline(always)]
                |entry| from_entry(env, &mut generator, &entry.prepared),
            );
            match found {
                Some(value) => value?,
                None => Fresh::of(form, key)?.draw(env, &mut generator)?,
            }
        }
    };
    let state = words::encode(env, generator.words(), Split::default());
    Some(Slim::of(terms::tuple(env, [value.term(env), state])))
}

#[inline(always)]
fn from_entry<'a>(env: Env<'a>, generator: &mut Exsss, prepared: &Prepared) -> Option<Slim<'a>> {
    match (&prepared.values, prepared.dimension) {
        (Values::Floats(floats), None) => Some(Slim::of(floats.one(generator).ok()?.encode(env))),
        (Values::Integers(integers), None) => {
            Some(Slim::of(integers.one(generator).ok()?.encode(env)))
        }
        (Values::Floats(floats), Some(width)) => short_vector(env, generator, &**floats, width),
        (Values::Integers(integers), Some(width)) => {
            short_vector(env, generator, &**integers, width)
        }
        (Values::Bignums(_), _) => None,
    }
}

#[inline(never)]
fn short_vector<'a, T: Pod + Encoder>(
    env: Env<'a>,
    stream: &mut dyn Stream,
    dist: &dyn Fill<T>,
    width: usize,
) -> Option<Slim<'a>> {
    let mut elements = [T::zeroed(); SHORT];
    dist.fill(stream, elements.get_mut(..width)?).ok()?;
    Some(Slim::of(list::vector(env, &elements[..width])))
}

#[inline(never)]
fn draw_any<'a>(env: Env<'a>, state: [Term<'a>; 2], form: Form<'a>) -> Outcome<Term<'a>> {
    if let Some(table) = form.table() {
        return engine::run(env, state, WORDS_A_VALUE, Table(table?));
    }
    if let Some(entry) =
        form.if_repeated(Arc::clone).filter(|entry| entry.prepared.dimension.is_none())
    {
        return engine::run(env, state, WORDS_A_VALUE, &entry.prepared);
    }
    let mut words = [0; SHORT_KEY];
    if let Some(fresh) = form.short_key(&mut words).and_then(|key| Fresh::of(form, key)) {
        let draw = |stream: &mut dyn Stream| {
            Ok(fresh.draw(env, stream).ok_or(Failure::BadArgument)?.term(env))
        };
        if let Ok(drawn) = draw_with(env, state, WORDS_A_VALUE, &draw) {
            return Ok(drawn);
        }
    }
    let extent = form.extent()?;
    // The size limit must have a say on a longer vector.
    if extent.as_ref().is_some_and(|extent| !extent.is_within(SHORT)) {
        return Err(Failure::Named("long_vector"));
    }
    let dist = form.decode_sized(extent)?;
    draw_with(env, state, usize::MAX, &|stream| list::value(env, stream, dist.prepared()))
}
