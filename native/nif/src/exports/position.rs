//! The NIFs that move a state, or make others from it, without drawing. Each returns `{Value, NewAlgState}`
//! like the rest, with `ok` where there is no value.

use num_bigint::{BigInt, Sign};
use rand_nif_core::generator::{Algorithm, Generator, Key};
use rand_nif_core::try_vec;
use rustler::types::atom::ok;
use rustler::{Binary, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::codec::integer;
use crate::failure::{Failure, Outcome};
use crate::limits::memory;
use crate::limits::schedule::{plan, stop_if_killed};
use crate::state::engine::{Named, Task, dispatch};
use crate::state::words::{self, Split};

pub fn jump<'a>(env: Env<'a>, [algorithm, state]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    dispatch(algorithm, Move { env, state, how: How::Jump })
}

pub fn advance<'a>(env: Env<'a>, [algorithm, state, steps]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    dispatch(algorithm, Move { env, state, how: How::Advance(integer::decode(steps)?) })
}

pub fn streams<'a>(
    env: Env<'a>,
    [algorithm, state, count, handler]: [Term<'a>; 4],
) -> Outcome<Term<'a>> {
    dispatch(algorithm, Move { env, state, how: How::Streams { count: count.decode()?, handler } })
}

struct Move<'a> {
    env: Env<'a>,
    state: Term<'a>,
    how: How<'a>,
}

enum How<'a> {
    Jump,
    Advance(BigInt),
    Streams { count: usize, handler: Term<'a> },
}

/// Applying a polynomial, or multiplying two, at its slowest.
const fn polynomial_nanoseconds(state_words: usize) -> usize {
    if state_words > 2 { 16_000 } else { 500 }
}

impl<'a> Task<'a> for Move<'a> {
    fn run<A: Algorithm<N>, const N: usize>(self, named: Named<A, N>) -> Outcome<Term<'a>> {
        let env = self.env;
        let (mut generator, mut split) = words::decode::<A, N>(self.state)?;
        let jump = |generator: &mut Generator<A, N>, split: &mut Split| {
            // In `rand`, this one's jump starts a fresh ring and the others' do not.
            if named.0 == "exro928ss" {
                *split = Split::default();
            }
            generator.jump()
        };
        let mut value = ok().to_term(env);
        match self.how {
            How::Jump => {
                plan(env, 1, polynomial_nanoseconds(N), 0)?;
                jump(&mut generator, &mut split)?;
            }
            How::Advance(steps) => {
                plan(env, 1 + (steps.bits() as usize).min(64 * N), polynomial_nanoseconds(N), 0)?;
                generator.advance(&steps);
                split = split_after(split, &steps);
            }
            How::Streams { count, handler } => {
                let state_bytes = 48 + 32 * N;
                plan(env, count, polynomial_nanoseconds(N), state_bytes)?;
                memory::ensure_room(count, state_bytes)?;
                let mut states = try_vec(count)?;
                for _ in 0..count {
                    stop_if_killed(env)?;
                    let state = words::encode(env, generator.words(), split);
                    states.push(Slim::of(terms::tuple(env, [handler, state])));
                    jump(&mut generator, &mut split)?;
                }
                value = memory::list(env, states, |state| state.term(env))?;
            }
        }
        Ok(terms::tuple(env, [value, words::encode(env, generator.words(), split)]))
    }
}

fn split_after(split: Split, steps: &BigInt) -> Split {
    let within_cycle = (steps.magnitude() % Split::CYCLE).iter_u64_digits().next().unwrap_or(0);
    match steps.sign() {
        Sign::NoSign => split,
        Sign::Plus => split.after(within_cycle + Split::CYCLE),
        Sign::Minus => split.before(within_cycle),
    }
}

/// `{Child, NewAlgState}`, where the child is an algorithm's state too.
#[inline(always)]
pub fn split<'a>(env: Env<'a>, [algorithm, state]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    dispatch(algorithm, Child { env, state, key: Naming::Split })
}

/// As `split`. `size` is the key's bytes if it is a binary. An atom comes as `{Name}`,
/// and a tuple or a list as `[Bytes]`.
pub fn derive<'a>(env: Env<'a>, [algorithm, state, key, size]: [Term<'a>; 4]) -> Outcome<Term<'a>> {
    plan(env, size.decode()?, 3, 0)?;
    if let Ok((name,)) = key.decode::<(Binary,)>() {
        return dispatch(algorithm, Child { env, state, key: Naming::Atom(name.as_slice()) });
    }
    if let Some((encoded, _)) = terms::cell(key) {
        let bytes = terms::bytes(encoded).ok_or(Failure::BadArgument)?;
        return dispatch(algorithm, Child { env, state, key: Naming::Compound(bytes) });
    }
    let integer;
    let key = if let Ok(binary) = key.decode::<Binary>() {
        Key::Bytes(binary.as_slice())
    } else {
        integer = integer::decode(key)?;
        Key::Integer(&integer)
    };
    dispatch(algorithm, Child { env, state, key: Naming::Key(key) })
}

enum Naming<'k> {
    Split,
    Key(Key<'k>),
    Atom(&'k [u8]),
    Compound(&'k [u8]),
}

struct Child<'a, 'k> {
    env: Env<'a>,
    state: Term<'a>,
    key: Naming<'k>,
}

impl<'a> Task<'a> for Child<'a, '_> {
    #[inline(always)]
    fn run<A: Algorithm<N>, const N: usize>(self, _: Named<A, N>) -> Outcome<Term<'a>> {
        let Self { env, state, key } = self;
        let (mut parent, split) = words::decode::<A, N>(state)?;
        let (child, state) = match key {
            Naming::Key(key) => (parent.derive(key), state),
            Naming::Atom(name) => (parent.derive_by_name(name), state),
            Naming::Compound(bytes) => (parent.derive_by_parts(bytes), state),
            Naming::Split => (parent.split()?, words::encode(env, parent.words(), split.after(1))),
        };
        Ok(terms::tuple(env, [words::encode(env, child.words(), Split::default()), state]))
    }
}
