//! The NIFs that give many values in a list.

use bytemuck::Pod;
use rand_nif_core::distr::{BigRange, Fill, Prepared, Values};
use rand_nif_core::seq::check_in;
use rand_nif_core::vector::Path;
use rand_nif_core::{Stream, try_vec};
use rustler::{Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::codec::cells;
use crate::codec::integer;
use crate::dist::form::{self, Form, WORDS_A_VALUE};
use crate::failure::{Failure, Outcome};
use crate::limits::memory;
use crate::limits::schedule::{self, plan, stop_if_killed};
use crate::state::engine::{draw_with, draw_with_any};

/// Making a list element, and copying it in the garbage collection that follows.
pub const ELEMENT_NANOSECONDS: usize = 25;

/// `allowed` is the most bytes that the result and the set-up may take.
pub fn list<'a>(
    env: Env<'a>,
    [algorithm, state, dist, count, allowed]: [Term<'a>; 5],
) -> Outcome<Term<'a>> {
    let (state, count): (_, usize) = ([algorithm, state], count.decode()?);
    let dist = Form::of(dist).decode_within(allowed, |size| count.saturating_mul(size.listed))?;
    let prepared = dist.prepared();
    let (element_bytes, dimension) = (form::element_bytes(&prepared.values), prepared.dimension);
    let elements = count.saturating_mul(dimension.map_or(1, |dimension| dimension + 1));
    plan(env, elements, nanoseconds(&prepared.values) + ELEMENT_NANOSECONDS, element_bytes)?;
    memory::ensure_room(elements, element_bytes)?;
    draw_with_any(env, state, elements.saturating_mul(WORDS_A_VALUE), &|stream| match &prepared
        .values
    {
        Values::Floats(floats) => numbers(env, stream, &**floats, count, dimension),
        Values::Integers(integers) => numbers(env, stream, &**integers, count, dimension),
        Values::Bignums(range) => bignums(env, stream, range, count),
    })
}

pub fn nanoseconds(values: &Values) -> usize {
    match values {
        Values::Floats(floats) => floats.nanoseconds(Path::active()) as usize,
        Values::Integers(integers) => integers.nanoseconds(Path::active()) as usize,
        Values::Bignums(_) => 300 + 4 * form::element_bytes(values),
    }
}

/// `count` values of `width` elements each.
pub fn drawn<T: Pod>(
    env: Env,
    stream: &mut dyn Stream,
    dist: &dyn Fill<T>,
    count: usize,
    width: usize,
) -> Outcome<Vec<T>> {
    let (elements, stretch) =
        (count * width, schedule::stretch(dist.nanoseconds(Path::active()) as usize, width));
    let mut values = try_vec(elements)?;
    while values.len() < elements {
        let done = values.len();
        if done > 0 {
            stop_if_killed(env)?;
        }
        values.resize(elements.min(done + stretch), T::zeroed());
        dist.fill(stream, &mut values[done..])?;
    }
    Ok(values)
}

/// A list is built from its end, so the values wait in one word each.
fn numbers<'a, T: Pod + Encoder>(
    env: Env<'a>,
    stream: &mut dyn Stream,
    dist: &dyn Fill<T>,
    count: usize,
    dimension: Option<usize>,
) -> Outcome<Term<'a>> {
    let values = drawn(env, stream, dist, count, dimension.unwrap_or(1))?;
    let Some(dimension) = dimension else {
        return memory::list(env, values, |value| value.encode(env));
    };
    values.chunks(dimension).rev().enumerate().try_fold(
        Term::list_new_empty(env),
        |rows, (done, row)| {
            if (done + 1) % 64 == 0 {
                stop_if_killed(env)?;
            }
            Ok(rows.list_prepend(vector(env, row)))
        },
    )
}

pub fn vector<'a>(env: Env<'a>, elements: &[impl Encoder]) -> Term<'a> {
    elements
        .iter()
        .rfold(Term::list_new_empty(env), |rest, element| rest.list_prepend(element.encode(env)))
}

/// One value, which may be a vector.
pub fn value<'a>(env: Env<'a>, stream: &mut dyn Stream, prepared: &Prepared) -> Outcome<Term<'a>> {
    match (&prepared.values, prepared.dimension) {
        (Values::Floats(floats), Some(width)) => {
            Ok(vector(env, &drawn(env, stream, &**floats, 1, width)?))
        }
        (Values::Integers(integers), Some(width)) => {
            Ok(vector(env, &drawn(env, stream, &**integers, 1, width)?))
        }
        _ => number(env, stream, prepared),
    }
}

/// One value, which must not be a vector.
#[inline(always)]
pub fn number<'a>(env: Env<'a>, stream: &mut dyn Stream, prepared: &Prepared) -> Outcome<Term<'a>> {
    match &prepared.values {
        _ if prepared.dimension.is_some() => Err(Failure::BadArgument),
        Values::Floats(floats) => Ok(floats.one(stream)?.encode(env)),
        Values::Integers(integers) => Ok(integers.one(stream)?.encode(env)),
        Values::Bignums(range) => integer::encode(env, &range.draw(stream)?),
    }
}

fn bignums<'a>(
    env: Env<'a>,
    stream: &mut dyn Stream,
    range: &BigRange,
    count: usize,
) -> Outcome<Term<'a>> {
    let mut values = try_vec(count)?;
    for done in 0..count {
        stop_if_killed(env)?;
        stream.expect(count - done);
        values.push(Slim::of(integer::encode(env, &range.draw(stream)?)?));
    }
    memory::list(env, values, |value| value.term(env))
}

/// For a loop that draws several times an element: `count` tuples, each with
/// a value from each of the tuple of `dists` in turn.
pub fn tuples<'a>(
    env: Env<'a>,
    [algorithm, state, dists, count]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    const MOST_DISTS: usize = 256;
    let dists = terms::tuple_elements(dists)
        .filter(|dists| dists.len() <= MOST_DISTS)
        .ok_or(Failure::BadArgument)?;
    let dists =
        dists.iter().map(|dist| form::decode(dist.term(env))).collect::<Outcome<Vec<_>>>()?;
    let count: usize = count.decode()?;
    let elements = count.saturating_mul(dists.len() + 1);
    let slowest = dists.iter().map(|dist| nanoseconds(&dist.prepared().values)).max().unwrap_or(0);
    plan(env, elements, 4 * slowest + ELEMENT_NANOSECONDS, 32)?;
    memory::ensure_room(elements, 32)?;
    draw_with(env, [algorithm, state], usize::MAX, &|stream| {
        let (mut tuples, mut row) = (try_vec(count)?, Vec::new());
        for done in 0..count {
            check_in(done, &schedule::keep_going(env))?;
            row.clear();
            for dist in &dists {
                row.push(Slim::of(number(env, stream, dist.prepared())?));
            }
            tuples.push(Slim::of(terms::tuple_of(env, &row)));
        }
        memory::list(env, tuples, |tuple| tuple.term(env))
    })
}

/// Whether a heap could take that many bytes more, for lists that Erlang code makes.
pub fn room<'a>(env: Env<'a>, [bytes]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    memory::ensure_room(bytes.decode()?, 1)?;
    Ok(rustler::types::atom::ok().to_term(env))
}

/// `list_to_tuple`, which does not yield, on a dirty scheduler if need be.
pub fn to_tuple<'a>(env: Env<'a>, [list, length]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    let length = Some(length.decode::<usize>()?).filter(|&length| length < 1 << 24);
    let length = length.ok_or(Failure::BadArgument)?;
    plan(env, length, 10, 16)?;
    memory::ensure_room(length, 8)?;
    Ok(terms::tuple_of(env, &cells::read(list, length, |element| Ok(Slim::of(element)))?))
}
