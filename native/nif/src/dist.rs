//! `Dist` terms: `name`, `{name, Parameter, ...}` or `{weighted, 1, Table}`.

use std::sync::OnceLock;

use rand_nif_core::Error;
use rand_nif_core::distr::{Dist, FAMILIES, Number, weighted};
use rustler::{Atom, Binary, Encoder, Env, Term};

use crate::beam::terms;
use crate::failure::{Failure, Outcome, atom};
use crate::memory::LIST_CELL_BYTES;
use crate::{integer, schedule};

mod atoms {
    rustler::atoms! { weighted, float, integer }
}

/// A typical figure, to choose how a ring is stepped.
pub const WORDS_A_VALUE: usize = 2;
/// The layout of a prepared table. Users store these terms, so it must stay readable.
const WEIGHTED_FORMAT: u8 = 1;
const MAX_PARAMETERS: usize = 3;
/// Preparing a distribution, at its slowest.
const SET_UP_NANOSECONDS: usize = 1500;

pub fn encode_weighted(table: Term<'_>) -> Term<'_> {
    (atoms::weighted(), WEIGHTED_FORMAT, table).encode(table.get_env())
}

pub fn decode(term: Term<'_>) -> Outcome<Dist<'_>> {
    static NAMES: OnceLock<Vec<Atom>> = OnceLock::new();
    let env = term.get_env();
    let (name, parameters) = match terms::tuple_elements(term) {
        Some([name, parameters @ ..]) if !parameters.is_empty() => (name.term(env), parameters),
        _ => (term, &[][..]),
    };
    let is = |atom: Atom| atom.as_c_arg() == name.as_c_arg();
    if is(atoms::weighted()) {
        let [format, table] = parameters else { return Err(Error::BadTable.into()) };
        return match (format.term(env).decode(), table.term(env).decode::<Binary>()) {
            (Ok(WEIGHTED_FORMAT), Ok(table)) => Ok(weighted::open(table.as_slice())?),
            _ => Err(Error::BadTable.into()),
        };
    }

    let names =
        NAMES.get_or_init(|| FAMILIES.iter().map(|family| atom(env, family.name)).collect());
    let (family, _) = FAMILIES
        .iter()
        .zip(names)
        .find(|&(family, &name)| is(name) && family.parameters.len() == parameters.len())
        .ok_or(Failure::UnknownDistribution)?;
    let mut values = [const { Number::Integer(0) }; MAX_PARAMETERS];
    for (value, parameter) in values.iter_mut().zip(parameters) {
        *value = integer::decode_number(parameter.term(env))?;
    }
    schedule::plan(env, 1, SET_UP_NANOSECONDS, 0)?;
    Ok(family.with(&values[..parameters.len()])?)
}

/// The heap that one element of a list takes. An integer of 60 to 64 bits takes
/// two words more, which `memory::ensure_room`'s margin covers.
pub fn element_bytes(dist: &Dist) -> usize {
    const WORD: usize = 8;
    LIST_CELL_BYTES
        + match dist {
            Dist::Floats(_) => 2 * WORD,
            Dist::Integers(_) => 0,
            Dist::Bignums(range) => WORD + WORD * range.bits().div_ceil(64) as usize,
        }
}

/// `{ElementBytes, PackedType}`, where the second may be why there is none.
pub fn describe<'a>(env: Env<'a>, [dist]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    let dist = decode(dist)?;
    let packed_type = match &dist {
        Dist::Floats(_) => atoms::float().encode(env),
        Dist::Integers(_) => atoms::integer().encode(env),
        Dist::Bignums(range) => Failure::from(range.too_wide()).encode(env),
    };
    Ok(terms::tuple(env, [element_bytes(&dist).encode(env), packed_type]))
}
