//! Strings over an alphabet. `size` is as [`Alphabet::decode`] takes it.

use std::num::NonZeroU64;

use rand_nif_core::distr::{Dist, Family};
use rand_nif_core::{Error, Stream, sampler};
use rustler::{Encoder, Env, Term};

use crate::beam::entropy::{self, Refusal};
use crate::beam::system;
use crate::codec::alphabet::{Alphabet, BAD_ALPHABET, Take};
use crate::failure::{Failure, Outcome};
use crate::limits::schedule::{plan, stop_if_killed};
use crate::state::engine::draw_with;

/// Up to this length, preparing a range would take longer than it saves.
const SHORT: usize = 96;
const STRETCH: usize = 15 * 1024;
/// To decode one, and to find its first letter among the others.
const NANOSECONDS_A_RANGE: usize = 150;
/// The most that is asked of the OS at a time.
const SECURE_BYTES: usize = 1024;

pub fn string<'a>(
    env: Env<'a>,
    [algorithm, state, alphabet, size, length]: [Term<'a>; 5],
) -> Outcome<Term<'a>> {
    let (alphabet, length) = planned(env, [alphabet, size, length], 6)?;
    draw_with(env, [algorithm, state], length, &|stream| {
        alphabet.spell(env, length, |take| match NonZeroU64::new(alphabet.size() as u64) {
            Some(size) => pick(env, stream, size, length, take),
            None => Ok(()),
        })
    })
}

pub fn secure<'a>(env: Env<'a>, arguments: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let (alphabet, length) = planned(env, arguments, 40)?;
    alphabet.spell(env, length, |take| pick_securely(env, alphabet.size() as u64, length, take))
}

/// Whether the OS's pool has filled.
pub fn await_entropy<'a>(env: Env<'a>, []: [Term<'a>; 0]) -> Outcome<Term<'a>> {
    if system::on_normal_scheduler() {
        return Err(Failure::NeedsIoScheduler);
    }
    Ok(entropy::wait().encode(env))
}

#[inline(always)]
fn planned<'a>(
    env: Env<'a>,
    [alphabet, size, length]: [Term<'a>; 3],
    nanoseconds_a_letter: usize,
) -> Outcome<(Alphabet<'a>, usize)> {
    let (size, length): (usize, usize) = (size.decode()?, length.decode()?);
    plan(env, size.saturating_add(length), nanoseconds_a_letter, 4)?;
    if alphabet.is_tuple() {
        plan(env, size, NANOSECONDS_A_RANGE, 0)?;
    }
    let alphabet = Alphabet::decode(alphabet, size)?;
    match &alphabet {
        Alphabet::Ascii(_) => {}
        Alphabet::Letters(letters) if letters.iter().all(char::is_ascii) => {}
        Alphabet::Letters(_) => plan(env, length, 12, 0)?,
        Alphabet::Ranges(_) => plan(env, length, 12 + 5 * size.max(1).ilog2() as usize, 0)?,
    }
    if alphabet.size() == 0 && length > 0 { Err(BAD_ALPHABET) } else { Ok((alphabet, length)) }
}

/// The values of `length` calls of `rand:uniform(size)`.
#[inline(always)]
fn pick(
    env: Env,
    stream: &mut dyn Stream,
    size: NonZeroU64,
    length: usize,
    take: Take,
) -> Outcome<()> {
    if length <= SHORT {
        let positions = &mut [0; SHORT][..length];
        positions.fill_with(|| sampler::uniform_n(stream, size) as i64);
        return take(positions);
    }
    let family = Family::named("uniform").expect("rand's own");
    let Dist::Integers(range) = family.with(&[(size.get() as i64).into()])? else {
        return Err(Error::Overflow.into());
    };
    let mut positions = vec![0; length.min(STRETCH)];
    for done in (0..length).step_by(STRETCH) {
        stop_if_killed(env)?;
        positions.truncate(length - done);
        range.fill(stream, &mut positions)?;
        take(&positions)?;
    }
    Ok(())
}

/// Each try takes the fewest whole bytes that can hold a position. One from the last,
/// incomplete run of `size` is refused, so every position is equally likely.
fn pick_securely(env: Env, size: u64, length: usize, take: Take) -> Outcome<()> {
    let width = size.next_power_of_two().ilog2().div_ceil(8).max(1) as usize;
    let tries = 1u64.checked_shl(8 * width as u32).ok_or(BAD_ALPHABET)?;
    let fair = tries - tries % size.max(1);
    let (mut bytes, mut positions, mut left) = ([0; SECURE_BYTES], [0; SECURE_BYTES], length);
    while left > 0 {
        // With some to spare, as a second call of the OS would cost more.
        let wanted = if fair == tries { left } else { left.saturating_mul(2).saturating_add(8) };
        let bytes = &mut bytes[..wanted.min(SECURE_BYTES / width) * width];
        entropy::fill(bytes).map_err(|refusal| match refusal {
            Refusal::NotReady => Failure::Named("entropy_not_ready"),
            Refusal::Failed => Failure::Named("no_secure_source"),
        })?;
        let number = |bytes: &[u8]| bytes.iter().fold(0, |high, &low| high << 8 | u64::from(low));
        let accepted = bytes.chunks_exact(width).map(number).filter(|&number| number < fair);
        let mut count = 0;
        for (position, number) in positions.iter_mut().zip(accepted).take(left) {
            (*position, count) = ((number % size) as i64 + 1, count + 1);
        }
        take(&positions[..count])?;
        left -= count;
        if left > 0 {
            stop_if_killed(env)?;
        }
    }
    Ok(())
}
