//! Reading lists. Where the caller gives the length, the work can be planned
//! before the list is walked.

use rand_nif_core::distr::Number;
use rand_nif_core::seq::check_in;
use rand_nif_core::try_vec;
use rustler::Term;

use crate::beam::terms;
use crate::codec::integer;
use crate::failure::{Failure, Outcome};
use crate::limits::schedule::{keep_going, plan, require_dirty};

/// The most cells that a normal scheduler counts.
const SHORT_WALK: usize = 16 * 1024;

/// `None` unless it is a proper list.
pub fn length(mut list: Term) -> Outcome<Option<usize>> {
    let mut length = 0;
    while let Some((_, tail)) = terms::cell(list) {
        (length, list) = (length + 1, tail);
        if length == SHORT_WALK {
            require_dirty()?;
        }
    }
    Ok(list.is_empty_list().then_some(length))
}

/// One of `length` numbers as a float. Stop at a `None`: it may be a bignum, and
/// those are slow to read.
#[inline(always)]
pub fn float(term: Term, length: usize) -> Outcome<Option<f64>> {
    let number = integer::decode_number(term)?;
    if matches!(number, Number::Big(_)) {
        plan(term.get_env(), length, 400, 0)?;
    }
    Ok(number.to_finite())
}

#[inline(always)]
pub fn read<'a, T>(
    list: Term<'a>,
    length: usize,
    convert: impl Fn(Term<'a>) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    let mut items = try_vec(length)?;
    for_each(list, length, |_, item| convert(item).map(|item| items.push(item)))?;
    Ok(items)
}

#[inline(always)]
pub fn for_each<'a>(
    mut list: Term<'a>,
    length: usize,
    mut take: impl FnMut(usize, Term<'a>) -> Outcome<()>,
) -> Outcome<()> {
    let keep_going = keep_going(list.get_env());
    for index in 0..length {
        check_in(index, &keep_going)?;
        let (head, tail) = terms::cell(list).ok_or(Failure::BadArgument)?;
        take(index, head)?;
        list = tail;
    }
    if list.is_empty_list() { Ok(()) } else { Err(Failure::BadArgument) }
}
