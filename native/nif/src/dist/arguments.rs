//! A distribution's parameters, from terms. What is of the wrong kind becomes NaN,
//! so that the family names the parameter and says what it must be.

use rand_nif_core::distr::{Argument, Number};
use rand_nif_core::try_vec;
use rustler::Term;

use crate::beam::terms;
use crate::codec::cells;
use crate::codec::integer;
use crate::failure::Outcome;
use crate::limits::schedule;

mod atoms {
    rustler::atoms! { infinity, neg_infinity }
}

/// Reading a number of a list, and comparing it with the cache's.
pub const READ_NANOSECONDS: usize = 20;

pub fn open_bound(term: Term) -> Option<f64> {
    let bounds = [(atoms::infinity(), f64::INFINITY), (atoms::neg_infinity(), f64::NEG_INFINITY)];
    bounds.into_iter().find(|(atom, _)| atom.as_c_arg() == term.as_c_arg()).map(|(_, bound)| bound)
}

pub fn read(term: Term, takes_lists: bool) -> Outcome<Argument> {
    let Some((first, _)) = terms::cell(term).filter(|_| takes_lists) else {
        let number =
            open_bound(term).map_or_else(|| integer::decode_number(term), |bound| Ok(bound.into()));
        return number.map(Argument::Number);
    };
    let Some(length) = cells::length(term)? else {
        return Ok(Argument::Number(Number::Float(f64::NAN)));
    };
    let Some(width) = cells::length(first)? else {
        schedule::plan(term.get_env(), length, READ_NANOSECONDS, 16)?;
        return floats(term, length).map(Argument::List);
    };
    schedule::plan(term.get_env(), length.saturating_mul(width + 2), READ_NANOSECONDS, 16)?;
    let mut rows = try_vec(length)?;
    cells::for_each(term, length, |_, row| {
        schedule::stop_if_killed(term.get_env())?;
        floats(row, width).map(|row| rows.push(row))
    })?;
    Ok(Argument::Rows(rows))
}

/// Empty unless it is a list of just that many floats or integers within their range.
fn floats(mut list: Term, length: usize) -> Outcome<Vec<f64>> {
    let mut floats = try_vec(length)?;
    while let Some((head, tail)) = terms::cell(list).filter(|_| floats.len() < length) {
        let Some(float) = cells::float(head, length)? else { return Ok(Vec::new()) };
        floats.push(float);
        list = tail;
    }
    Ok(if list.is_empty_list() { floats } else { Vec::new() })
}

/// How large a family of vectors is. A matrix counts as if all rows were like its first.
#[derive(Default)]
pub struct Extent {
    pub dimension: usize,
    in_lists: usize,
    in_matrices: usize,
}

impl Extent {
    /// `dimension_at` is the index of the parameter whose value or length is the dimension.
    pub fn of<'a>(
        parameters: impl Iterator<Item = Term<'a>>,
        dimension_at: usize,
    ) -> Outcome<Self> {
        let mut extent = Self::default();
        for (index, parameter) in parameters.enumerate() {
            let length = cells::length(parameter)?;
            if let (Some(length), Some((first, _))) = (length, terms::cell(parameter)) {
                extent.in_lists += length;
                let in_rows = length.saturating_mul(cells::length(first)?.unwrap_or(0));
                extent.in_matrices = extent.in_matrices.saturating_add(in_rows);
            }
            if index == dimension_at {
                let count = terms::word(parameter).or(terms::float(parameter).map(|x| x as u64));
                extent.dimension =
                    length.or(count.filter(|&n| n <= 1 << 53).map(|n| n as usize)).unwrap_or(0);
            }
        }
        Ok(extent)
    }

    pub fn numbers(&self) -> usize {
        self.in_lists.saturating_add(self.in_matrices)
    }

    pub fn is_within(&self, dimension: usize) -> bool {
        self.dimension <= dimension && self.numbers() <= dimension * (dimension + 2)
    }

    /// The numbers as read, the cache's key, and what is made of them.
    pub fn set_up_bytes(&self) -> usize {
        (96 * self.in_lists).saturating_add(self.in_matrices.saturating_mul(24))
    }

    pub fn set_up_nanoseconds(&self) -> usize {
        (60 * self.in_lists)
            .saturating_add(self.in_matrices.saturating_mul(40 + self.dimension / 4))
    }
}
