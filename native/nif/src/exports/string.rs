//! Strings over an alphabet.

use std::num::NonZeroU64;

use rand_nif_core::distr::{Dist, Family};
use rand_nif_core::{Error, Stream, sampler, try_vec};
use rustler::{Binary, Env, Term};

use crate::beam::terms;
use crate::codec::cells;
use crate::failure::{Failure, Outcome};
use crate::limits::memory;
use crate::limits::schedule::{plan, stop_if_killed};
use crate::state::engine::draw_with;

const BAD_ALPHABET: Failure = Failure::Named("bad_alphabet");
/// Up to this length, preparing a range would take longer than it saves.
const SHORT: usize = 96;
const PIECE: usize = 15 * 1024;

/// `size` is the alphabet's bytes, or its length if it is a list.
pub fn string<'a>(
    env: Env<'a>,
    [algorithm, state, alphabet, size, length]: [Term<'a>; 5],
) -> Outcome<Term<'a>> {
    let (size, length): (usize, usize) = (size.decode()?, length.decode()?);
    plan(env, size.saturating_add(length), 6, 4)?;
    let state = [algorithm, state];
    let letters = if let Ok(binary) = alphabet.decode::<Binary>() {
        let bytes = binary.as_slice();
        if bytes.len() != size {
            return Err(Failure::BadArgument);
        }
        if bytes.is_ascii() {
            return ascii(env, state, bytes, length);
        }
        let mut letters = try_vec(size)?;
        letters.extend(str::from_utf8(bytes).map_err(|_| BAD_ALPHABET)?.chars());
        letters
    } else {
        let letter = |term| char::from_u32(terms::word(term)?.try_into().ok()?);
        cells::read(alphabet, size, |term| letter(term).ok_or(BAD_ALPHABET))?
    };
    if letters.iter().all(char::is_ascii) {
        return ascii(env, state, &letters, length);
    }
    let widest = letters.iter().map(|letter| letter.len_utf8()).max().unwrap_or(1);
    plan(env, length, 8, 0)?;
    draw_with(env, state, length, |stream| {
        memory::binary_up_to(env, length.saturating_mul(widest), |out| {
            let mut written = 0;
            pick(env, stream, letters.len(), length, |_, positions| {
                for &position in positions {
                    written +=
                        letters[position as usize - 1].encode_utf8(&mut out[written..]).len();
                }
            })?;
            Ok(written)
        })
    })
}

fn ascii<'a>(
    env: Env<'a>,
    state: [Term<'a>; 2],
    letters: &[impl Copy + Into<u32>],
    length: usize,
) -> Outcome<Term<'a>> {
    draw_with(env, state, length, |stream| {
        memory::binary(env, length, |out| {
            pick(env, stream, letters.len(), length, |done, positions| {
                for (byte, &position) in out[done..].iter_mut().zip(positions) {
                    *byte = letters[position as usize - 1].into() as u8;
                }
            })
        })
    })
}

/// Gives `take` the values of `length` calls of `rand:uniform(size)` in pieces, each with its offset.
#[inline(always)]
fn pick(
    env: Env,
    stream: &mut dyn Stream,
    size: usize,
    length: usize,
    mut take: impl FnMut(usize, &[i64]),
) -> Outcome<()> {
    let Some(size) = NonZeroU64::new(size as u64) else {
        return if length == 0 { Ok(()) } else { Err(BAD_ALPHABET) };
    };
    if length <= SHORT {
        let positions = &mut [0; SHORT][..length];
        positions.fill_with(|| sampler::uniform_n(stream, size) as i64);
        take(0, positions);
        return Ok(());
    }
    let family = Family::named("uniform").expect("rand's own");
    let Dist::Integers(range) = family.with(&[(size.get() as i64).into()])? else {
        return Err(Error::Overflow.into());
    };
    let mut positions = vec![0; length.min(PIECE)];
    for done in (0..length).step_by(PIECE) {
        stop_if_killed(env)?;
        positions.truncate(length - done);
        range.fill(stream, &mut positions)?;
        take(done, &positions);
    }
    Ok(())
}
