//! The NIFs that make states. What they refuse, `rand` is asked to explain.

use rand_nif_core::generator::{Algorithm, Exsss, Generator, Mwc59, SplitMix64};
use rustler::{Encoder, Env, Term};

use crate::beam::{entropy, terms};
use crate::codec::integer::decode_low_bits;
use crate::failure::{Failure, Outcome};
use crate::state::engine::{Named, Task, dispatch};
use crate::state::words::{self, Split};

pub fn automatic<'a>(env: Env<'a>, [algorithm]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    dispatch(algorithm, Seed(env, None))
}

pub fn given<'a>(env: Env<'a>, [algorithm, seed]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    dispatch(algorithm, Seed(env, Some(seed)))
}

struct Seed<'a>(Env<'a>, Option<Term<'a>>);

impl<'a> Task<'a> for Seed<'a> {
    fn run<A: Algorithm<N>, const N: usize>(self, _: Named<A, N>) -> Outcome<Term<'a>> {
        let generator: Generator<A, N> = match self.1 {
            Some(seed) => from_term(seed)?,
            None => Generator::from_salted_entropy(entropy::salt()),
        };
        Ok(words::encode(self.0, generator.words(), Split::default()))
    }
}

fn from_term<A: Algorithm<N>, const N: usize>(seed: Term) -> Outcome<Generator<A, N>> {
    if seed.is_number() {
        return Ok(Generator::from_integer(decode_low_bits(seed)?));
    }
    if let Some(&[a, b, c]) = terms::tuple_elements(seed) {
        let [a, b, c] = [a, b, c].map(|integer| integer.term(seed.get_env()));
        return Ok(Generator::from_triple([
            decode_low_bits(a)?,
            decode_low_bits(b)?,
            decode_low_bits(c)?,
        ]));
    }
    let (mut words, mut rest) = ([0; N], seed);
    for word in &mut words {
        let Some((head, tail)) = terms::cell(rest) else { break };
        (*word, rest) = (decode_low_bits(head)?, tail);
    }
    if rest.is_empty_list() { Ok(Generator::from_list(&words)?) } else { Err(Failure::BadArgument) }
}

pub fn splitmix64_next<'a>(env: Env<'a>, [state]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    let mut generator = SplitMix64::new(decode_low_bits(state)?);
    Ok(terms::tuple(env, [generator.next_word().encode(env), generator.state().encode(env)]))
}

pub fn mwc59_automatic<'a>(env: Env<'a>, []: [Term<'a>; 0]) -> Outcome<Term<'a>> {
    let seed = Exsss::from_salted_entropy(entropy::salt()).words()[1];
    Ok(Mwc59::from_integer(seed).ok_or(Failure::BadArgument)?.state().encode(env))
}

pub fn mwc59_given<'a>(env: Env<'a>, [seed]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    Ok(Mwc59::from_integer(seed.decode()?).ok_or(Failure::BadArgument)?.state().encode(env))
}
