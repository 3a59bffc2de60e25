//! The stored states of other languages' generators. Users keep these, so they must stay readable.
//!
//! They are `{python | random_state, 1, Key, Used, Spare}`, `{default_rng, 1, Words, Spare}` and
//! `{java, 1, State, Spare}`, where a spare may be `none`.

use rand_nif_foreign::numpy::{Pcg64, RandomState};
use rand_nif_foreign::{Twister, java};
use rustler::{Atom, Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::failure::{Failure, Outcome};
use crate::limits::memory;

pub mod atoms {
    rustler::atoms! { python, random_state, default_rng, java, none }
}

const FORMAT: u64 = 1;
const DAMAGED: Failure = Failure::Named("bad_state");

pub enum Foreign<'a> {
    /// Python's spare Gaussian is for the Erlang side, and is only passed on. With them is the
    /// key's term, if it has one.
    Twister {
        tag: Atom,
        rng: RandomState<'a>,
        key: Option<Term<'a>>,
    },
    Pcg64(Pcg64),
    Java(java::Random),
}

impl<'a> Foreign<'a> {
    #[inline(always)]
    pub fn decode(term: Term<'a>) -> Outcome<Self> {
        Self::read(term).ok_or(DAMAGED)
    }

    #[inline(always)]
    fn read(term: Term<'a>) -> Option<Self> {
        let env = term.get_env();
        let [tag, format, fields @ .., spare] = terms::tuple_elements(term)? else { return None };
        let is = |slim: &Slim<'a>, atom: Atom| slim.term(env).as_c_arg() == atom.as_c_arg();
        let word = |slim: &Slim<'a>| terms::word(slim.term(env));
        let has_spare = !is(spare, atoms::none());
        let float_spare =
            || if has_spare { terms::float(spare.term(env)).map(Some) } else { Some(None) };
        if word(format)? != FORMAT {
            return None;
        }
        match fields {
            [key, used] => {
                let tag = [atoms::python(), atoms::random_state()]
                    .into_iter()
                    .find(|&name| is(tag, name))?;
                let twister = Twister::resume(terms::bytes(key.term(env))?, word(used)? as usize)?;
                let rng = RandomState { twister, spare: float_spare()? };
                Some(Self::Twister { tag, rng, key: Some(key.term(env)) })
            }
            [words] if is(tag, atoms::default_rng()) => {
                let (&[state, increment], []) = terms::bytes(words.term(env))?.as_chunks() else {
                    return None;
                };
                let [state, increment] = [state, increment].map(u128::from_le_bytes);
                let spare = if has_spare { Some(word(spare)?.try_into().ok()?) } else { None };
                (increment % 2 == 1).then_some(Self::Pcg64(Pcg64 { state, increment, spare }))
            }
            [state] if is(tag, atoms::java()) => {
                let state = word(state).filter(|&state| state <= java::MASK)?;
                Some(Self::Java(java::Random { state, spare: float_spare()? }))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn encode(&self, env: Env<'a>) -> Outcome<Term<'a>> {
        let (format, none) = (FORMAT.encode(env), atoms::none().to_term(env));
        let float = |spare: Option<f64>| spare.map_or(none, |spare| spare.encode(env));
        Ok(match self {
            Self::Twister { tag, rng: RandomState { twister, spare }, key } => {
                let key = match twister.new_key() {
                    _ if twister.is_damaged() => return Err(DAMAGED),
                    Some(bytes) => memory::copy(env, bytes),
                    None => key.ok_or(DAMAGED)?,
                };
                terms::tuple(
                    env,
                    [tag.to_term(env), format, key, twister.used().encode(env), float(*spare)],
                )
            }
            Self::Pcg64(Pcg64 { state, increment, spare }) => {
                let words = memory::copy(
                    env,
                    [state.to_le_bytes(), increment.to_le_bytes()].as_flattened(),
                );
                let spare = spare.map_or(none, |spare| spare.encode(env));
                terms::tuple(env, [atoms::default_rng().to_term(env), format, words, spare])
            }
            Self::Java(java::Random { state, spare }) => terms::tuple(
                env,
                [atoms::java().to_term(env), format, state.encode(env), float(*spare)],
            ),
        })
    }
}
