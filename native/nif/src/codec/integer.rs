//! Numbers of any size, to and from terms. rustler's own bignum support would
//! turn on num-traits' `std` feature, and with it the platform's maths.

use std::sync::LazyLock;

use num_bigint::{BigInt, Sign};
use rand_nif_core::distr::Number;
use rustler::{Encoder, Env, Term};

use crate::beam::terms::{self, Constant};
use crate::failure::{Failure, Outcome};
use crate::limits::memory;
use crate::limits::schedule;

// The external term format is the only way in and out for a bignum.
const VERSION: u8 = 131;
const SMALL_BIG_EXT: u8 = 110;
const LARGE_BIG_EXT: u8 = 111;

/// A NIF cannot ask for a bignum's size, but comparing is quick. Beyond these
/// bounds, reading one is work for a dirty scheduler.
static MODEST: LazyLock<[Constant; 2]> = LazyLock::new(|| {
    [-1, 1].map(|sign| {
        Constant::new(|env| {
            encode(env, &(BigInt::from(sign) << 32_768)).unwrap_or_else(|_| unreachable!())
        })
    })
});

pub fn decode(term: Term) -> Outcome<BigInt> {
    if let Some(small) = terms::signed(term) {
        return Ok(small.into());
    }
    if !term.is_integer() {
        return Err(Failure::BadArgument);
    }
    if MODEST[0].compare(term).is_gt() || MODEST[1].compare(term).is_lt() {
        schedule::require_dirty()?;
    }
    let external = term.to_binary();
    let ([VERSION, SMALL_BIG_EXT, _, negative, magnitude @ ..]
    | [VERSION, LARGE_BIG_EXT, _, _, _, _, negative, magnitude @ ..]) = external.as_slice()
    else {
        return Err(Failure::BadArgument);
    };
    schedule::plan(term.get_env(), magnitude.len(), 3, 1)?;
    // Arithmetic on it makes a few more of its size.
    memory::ensure_room(magnitude.len(), 3)?;
    Ok(BigInt::from_bytes_le(if *negative == 0 { Sign::Plus } else { Sign::Minus }, magnitude))
}

/// The integer modulo 2^64.
#[inline(always)]
pub fn decode_low_bits(term: Term) -> Outcome<u64> {
    if let Some(word) = terms::word(term) {
        return Ok(word);
    }
    let integer = decode(term)?;
    let low = integer.iter_u64_digits().next().unwrap_or(0);
    Ok(if integer.sign() == Sign::Minus { low.wrapping_neg() } else { low })
}

/// What is not a number becomes NaN, which no parameter or weight may be.
#[inline(always)]
pub fn decode_number(term: Term) -> Outcome<Number> {
    Ok(if let Some(small) = terms::signed(term) {
        Number::Integer(small)
    } else if let Some(float) = terms::float(term) {
        Number::Float(float)
    } else if term.is_integer() {
        Number::Big(decode(term)?)
    } else {
        Number::Float(f64::NAN)
    })
}

/// One more than a value of up to 255 bits, without allocating.
#[inline(always)]
pub fn encode_successor<'a>(env: Env<'a>, value: [u8; 32]) -> Term<'a> {
    let (halves, _) = value.as_chunks();
    let (low, carry) = u128::from_le_bytes(halves[0]).overflowing_add(1);
    let high = u128::from_le_bytes(halves[1]) + u128::from(carry);
    if let (Ok(word), 0) = (u64::try_from(low), high) {
        return word.encode(env);
    }
    let size = if high == 0 { 16 - low.leading_zeros() / 8 } else { 32 - high.leading_zeros() / 8 };
    let mut external = [0; 36];
    external[..3].copy_from_slice(&[VERSION, SMALL_BIG_EXT, size as u8]);
    external[4..20].copy_from_slice(&low.to_le_bytes());
    external[20..].copy_from_slice(&high.to_le_bytes());
    env.binary_to_term(&external).expect("a well-formed integer").0
}

pub fn encode<'a>(env: Env<'a>, integer: &BigInt) -> Outcome<Term<'a>> {
    if let Ok(small) = i64::try_from(integer) {
        return Ok(small.encode(env));
    }
    let size = integer.bits().div_ceil(8) as usize;
    let mut external = Vec::with_capacity(size + 16);
    external.extend([VERSION, LARGE_BIG_EXT]);
    external.extend((size as u32).to_be_bytes());
    external.push(u8::from(integer.sign() == Sign::Minus));
    for digit in integer.iter_u64_digits() {
        external.extend(digit.to_le_bytes());
    }
    // Fails only beyond the VM's largest integer.
    Ok(env.binary_to_term(&external).ok_or(rand_nif_core::Error::Overflow)?.0)
}
