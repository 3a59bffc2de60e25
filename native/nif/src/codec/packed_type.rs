//! The types of packed numbers, and numbers from terms as one of them.

use std::sync::OnceLock;

use rand_nif_core::distr::Number;
use rand_nif_core::pack::{Packer, Type};
use rustler::{Atom, Term};

use crate::codec::integer;
use crate::failure::{Failure, Outcome, atom};

pub const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
pub const NOT_NUMBERS: Failure = Failure::Named("not_numbers");
pub const FLOATS_AS_INTEGERS: Failure = Failure::Named("floats_as_integers");

/// `None` for the atom `natural`: f64 for floats, and s64 for integers.
pub fn decode_type(term: Term) -> Outcome<Option<Type>> {
    static NAMES: OnceLock<Vec<(Atom, Option<Type>)>> = OnceLock::new();
    let names = NAMES.get_or_init(|| {
        let types =
            Type::NAMED.into_iter().chain(Type::HALVES).map(|(name, kind)| (name, Some(kind)));
        let named = types.chain([("natural", None)]);
        named.map(|(name, kind)| (atom(term.get_env(), name), kind)).collect()
    });
    let found = names.iter().find(|(name, _)| name.as_c_arg() == term.as_c_arg());
    Ok(found.ok_or(Failure::BadArgument)?.1)
}

pub fn pack_term(packer: &Packer, number: Term, element: &mut [u8]) -> Outcome<()> {
    Ok(match integer::decode_number(number)? {
        Number::Float(float) if float.is_nan() => return Err(NOT_NUMBERS),
        Number::Float(float) => packer.floats(&[float], element),
        Number::Integer(integer) => packer.integers(&[integer], element),
        Number::Big(integer) => packer.bignum(&integer, element),
    }?)
}
