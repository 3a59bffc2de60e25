//! The NIFs that draw many values.

use bytemuck::Pod;
use rand_nif_core::distr::{BigRange, Dist, Fill};
use rand_nif_core::sampler::BYTES_A_WORD;
use rand_nif_core::seq::CHECK_EVERY;
use rand_nif_core::vector::Path;
use rand_nif_core::{Stream, try_vec};
use rustler::{Encoder, Env, NewBinary, Term};

use crate::beam::terms::{self, Slim};
use crate::dist::{self, WORDS_A_VALUE};
use crate::engine::{self, Draw, draw_with};
use crate::failure::{Failure, Outcome};
use crate::schedule::{in_pieces, plan, stop_if_killed};
use crate::{integer, memory};

const PACKED_BYTES: usize = 8;
/// Making a list element, and copying it in the garbage collection that follows.
const ELEMENT_NANOSECONDS: usize = 25;

struct FewBytes(usize);

impl<'a> Draw<'a> for FewBytes {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        let mut binary = NewBinary::new(env, self.0);
        stream.fill_rand_bytes(binary.as_mut_slice());
        Ok(binary.into())
    }
}

pub fn bytes<'a>(env: Env<'a>, [algorithm, state, size]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let size = terms::word(size).ok_or(Failure::BadArgument)? as usize;
    if size <= memory::HEAP_BINARY_BYTES {
        return engine::run(env, [algorithm, state], size / BYTES_A_WORD + 1, FewBytes(size));
    }
    let words_before_last = size.saturating_sub(1) / BYTES_A_WORD;
    plan(env, words_before_last, 3, BYTES_A_WORD)?;
    draw_with(env, [algorithm, state], words_before_last + 1, |stream| {
        memory::binary(env, size, |out| {
            let (groups, last) = out.split_at_mut(words_before_last * BYTES_A_WORD);
            in_pieces(env, groups.as_chunks_mut().0, |piece| {
                stream.fill_byte_groups(piece);
                Ok(())
            })?;
            stream.fill_rand_bytes(last);
            Ok(())
        })
    })
}

pub fn packed<'a>(
    env: Env<'a>,
    [algorithm, state, dist, count]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    let (dist, count): (_, usize) = (dist::decode(dist)?, count.decode()?);
    draw_with(env, [algorithm, state], count.saturating_mul(WORDS_A_VALUE), |stream| match &dist {
        Dist::Floats(floats) => packed_of(env, stream, &**floats, count),
        Dist::Integers(integers) => packed_of(env, stream, &**integers, count),
        Dist::Bignums(range) => Err(range.too_wide().into()),
    })
}

fn packed_of<'a, T: Pod>(
    env: Env<'a>,
    stream: &mut dyn Stream,
    dist: &dyn Fill<T>,
    count: usize,
) -> Outcome<Term<'a>> {
    plan(env, count, dist.nanoseconds(Path::active()) as usize, PACKED_BYTES)?;
    memory::binary(env, count.saturating_mul(PACKED_BYTES), |out| {
        if out.is_empty() {
            return Ok(());
        }
        // The data of a new binary is word-aligned.
        in_pieces(env, bytemuck::cast_slice_mut(out), |piece| dist.fill(stream, piece))
    })
}

pub fn list<'a>(env: Env<'a>, [algorithm, state, dist, count]: [Term<'a>; 4]) -> Outcome<Term<'a>> {
    let (dist, count): (_, usize) = (dist::decode(dist)?, count.decode()?);
    let element_bytes = dist::element_bytes(&dist);
    let drawing = match &dist {
        Dist::Floats(floats) => floats.nanoseconds(Path::active()) as usize,
        Dist::Integers(integers) => integers.nanoseconds(Path::active()) as usize,
        Dist::Bignums(_) => 300 + 4 * element_bytes,
    };
    plan(env, count, drawing + ELEMENT_NANOSECONDS, element_bytes)?;
    memory::ensure_room(count, element_bytes)?;
    draw_with(env, [algorithm, state], count.saturating_mul(WORDS_A_VALUE), |stream| match &dist {
        Dist::Floats(floats) => list_of(env, stream, &**floats, count),
        Dist::Integers(integers) => list_of(env, stream, &**integers, count),
        Dist::Bignums(range) => list_of_bignums(env, stream, range, count),
    })
}

/// A list is built from its end, so the values wait in one word each.
fn list_of<'a, T: Pod + Encoder>(
    env: Env<'a>,
    stream: &mut dyn Stream,
    dist: &dyn Fill<T>,
    count: usize,
) -> Outcome<Term<'a>> {
    let mut values = try_vec(count)?;
    while values.len() < count {
        let done = values.len();
        stop_if_killed(env)?;
        values.resize(count.min(done + CHECK_EVERY), T::zeroed());
        dist.fill(stream, &mut values[done..])?;
    }
    memory::list(env, values, |value| value.encode(env))
}

fn list_of_bignums<'a>(
    env: Env<'a>,
    stream: &mut dyn Stream,
    range: &BigRange,
    count: usize,
) -> Outcome<Term<'a>> {
    let mut values = try_vec(count)?;
    for _ in 0..count {
        stop_if_killed(env)?;
        values.push(Slim::of(integer::encode(env, &range.draw(stream)?)?));
    }
    memory::list(env, values, |value| value.term(env))
}
