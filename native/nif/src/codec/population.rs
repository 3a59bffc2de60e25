//! What is chosen from, and its elements by position: as terms, or packed.

use std::borrow::Cow;

use rand_nif_core::Error;
use rand_nif_core::pack::{Packer, Type};
use rand_nif_core::seq::{check_in, gather_rows};
use rustler::{Binary, Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::codec::cells;
use crate::codec::packed_type::{
    FLOATS_AS_INTEGERS, NOT_NUMBERS, UNBOUNDED, decode_type, pack_term,
};
use crate::failure::{Failure, Outcome};
use crate::limits::memory::{self, HEAP_BINARY_BYTES, LIST_CELL_BYTES};
use crate::limits::schedule::{keep_going, plan};

mod atoms {
    rustler::atoms! { tuple, range, rows }
}

/// The numbers that wait on the stack to be converted.
const BATCH: usize = 256;
/// To pack a number among others of any kind.
const MIXED_NANOSECONDS: usize = 400;

pub struct Population<'a> {
    env: Env<'a>,
    pub size: u64,
    elements: Elements<'a>,
}

enum Elements<'a> {
    Terms(Cow<'a, [Slim<'a>]>),
    Range { first: i64, step: i64 },
    Numbers(&'a [u8], Type),
    Parts(Binary<'a>, usize),
}

/// How chosen elements lie in a binary.
#[derive(Clone, Copy)]
pub struct Packing {
    pub width: usize,
    pub nanoseconds: usize,
    /// `None` where rows are copied unread.
    packer: Option<(Packer, Type)>,
    /// Whether a range's integers must not be rounded, as two could then become one.
    pub is_exact: bool,
}

impl<'a> Population<'a> {
    /// From `rand_nif_population`'s members. A range must lie within 64 signed bits.
    pub fn decode(members: Term<'a>) -> Outcome<Self> {
        let (env, (size, source)): (_, (usize, Term)) = (members.get_env(), members.decode()?);
        let is = |tag: &Slim<'a>, atom: rustler::Atom| atom == tag.term(env);
        let elements = match terms::tuple_elements(source) {
            None => {
                plan(env, size, 12, LIST_CELL_BYTES)?;
                Elements::Terms(cells::read(source, size, |item| Ok(Slim::of(item)))?.into())
            }
            Some([tag, tuple]) if is(tag, atoms::tuple()) => {
                let all = terms::tuple_elements(tuple.term(env)).filter(|all| all.len() == size);
                Elements::Terms(all.ok_or(Failure::BadArgument)?.into())
            }
            Some([tag, first, step]) if is(tag, atoms::range()) => {
                Elements::Range { first: first.term(env).decode()?, step: step.term(env).decode()? }
            }
            Some([tag, binary, form]) if is(tag, atoms::rows()) => {
                let (binary, form): (Binary, _) = (binary.term(env).decode()?, form.term(env));
                let (width, elements) = match terms::word(form) {
                    Some(width) => (width as usize, Elements::Parts(binary, width as usize)),
                    None => {
                        let kind = decode_type(form)?.ok_or(Failure::BadArgument)?;
                        (kind.bytes(), Elements::Numbers(binary.as_slice(), kind))
                    }
                };
                let is_whole = width > 0 && size.checked_mul(width) == Some(binary.len());
                is_whole.then_some(elements).ok_or(Failure::BadArgument)?
            }
            Some(_) => return Err(Failure::BadArgument),
        };
        Ok(Self { env, size: size as u64, elements })
    }

    /// The bytes and the width of rows.
    pub fn rows(&self) -> Option<(&'a [u8], usize)> {
        match &self.elements {
            Elements::Numbers(bytes, kind) => Some((bytes, kind.bytes())),
            Elements::Parts(binary, width) => Some((binary.as_slice(), *width)),
            Elements::Terms(_) | Elements::Range { .. } => None,
        }
    }

    /// The memory that look-ups are spread over.
    pub fn spread(&self) -> usize {
        match &self.elements {
            Elements::Terms(all) => 3 * size_of_val::<[Slim]>(all),
            _ => self.rows().map_or(0, |(bytes, _)| bytes.len()),
        }
    }

    /// The most heap that an element takes in a new list.
    pub fn listed_bytes(&self) -> usize {
        LIST_CELL_BYTES
            + match self.elements {
                Elements::Terms(_) | Elements::Range { .. } => 0,
                Elements::Numbers(..) => 16,
                Elements::Parts(..) => 16 + HEAP_BINARY_BYTES,
            }
    }

    /// Adds the elements at `positions` to `list`.
    pub fn terms(&self, positions: &[u64], list: &mut Vec<Slim<'a>>) -> Outcome<()> {
        let env = self.env;
        match &self.elements {
            Elements::Terms(all) => list.extend(positions.iter().map(|&at| all[at as usize])),
            &Elements::Range { first, step } => {
                list.extend(positions.iter().map(|&at| Slim::of(nth(first, step, at).encode(env))));
            }
            Elements::Parts(binary, width) => {
                for &at in positions {
                    let start = at as usize * width;
                    list.push(Slim::of(match *width <= HEAP_BINARY_BYTES {
                        // Before OTP 27, even a small part would keep the whole binary alive.
                        true => memory::copy(env, &binary[start..][..*width]),
                        false => binary.make_subbinary(start, *width)?.to_term(env),
                    }));
                }
            }
            &Elements::Numbers(bytes, kind) => {
                for positions in positions.chunks(BATCH) {
                    match numbers(bytes, kind, positions, &mut [0; BATCH])? {
                        Batch::Floats(all) => list.extend(encoded(env, all)),
                        Batch::Signed(all) => list.extend(encoded(env, all)),
                        Batch::Unsigned(all) => list.extend(encoded(env, all)),
                    }
                }
            }
        }
        Ok(())
    }

    /// For `count` elements. With no type wanted, rows keep their own form, and other numbers
    /// take 64 bits.
    pub fn packing(&self, wanted: Option<Type>, count: usize) -> Outcome<Packing> {
        let unread =
            |width| Ok(Packing { width, nanoseconds: width / 4, packer: None, is_exact: false });
        let (has_floats, nanoseconds) = match (&self.elements, wanted) {
            (Elements::Parts(_, width), None) => return unread(*width),
            (Elements::Parts(..), Some(_)) => return Err(NOT_NUMBERS),
            (Elements::Numbers(_, kind), _) if wanted.is_none_or(|wanted| wanted == *kind) => {
                return unread(kind.bytes());
            }
            (Elements::Numbers(_, kind), _) => {
                (kind.is_float(), if *kind == Type::U64 { 100 } else { 4 })
            }
            (Elements::Range { .. }, _) => (false, 1),
            (Elements::Terms(Cow::Borrowed(all)), Some(_)) if all.len() / 4 > count.max(BATCH) => {
                (false, MIXED_NANOSECONDS)
            }
            (Elements::Terms(all), _) => self.survey(all)?,
        };
        let kind = wanted.unwrap_or(if has_floats { Type::F64 } else { Type::S64 });
        if has_floats && !kind.is_float() {
            return Err(FLOATS_AS_INTEGERS);
        }
        let packer = Some((Packer::new(kind, UNBOUNDED), kind));
        Ok(Packing { width: kind.bytes(), nanoseconds, packer, is_exact: false })
    }

    /// As `f64`s if any element is a float, and else as `s64`s.
    pub fn widest_packing(&self) -> Outcome<(Packing, Type)> {
        let kind = match self.elements {
            Elements::Numbers(_, kind) if kind.is_float() => Type::F64,
            Elements::Numbers(..) | Elements::Parts(..) => Type::S64,
            _ => {
                let packing = self.packing(None, 0)?;
                return Ok((packing, packing.packer.ok_or(NOT_NUMBERS)?.1));
            }
        };
        Ok((self.packing(Some(kind), 0)?, kind))
    }

    /// Whether any is a float, and how long it takes to pack one.
    fn survey(&self, all: &[Slim<'a>]) -> Outcome<(bool, usize)> {
        plan(self.env, all.len(), 8, 0)?;
        let (mut floats, mut has_bignums, keep_going) = (0, false, keep_going(self.env));
        for (index, element) in all.iter().enumerate() {
            check_in(index, &keep_going)?;
            let element = element.term(self.env);
            if terms::float(element).is_some() {
                floats += 1;
            } else if terms::signed(element).is_none() {
                has_bignums = element.is_integer().then_some(true).ok_or(NOT_NUMBERS)?;
            }
        }
        let is_mixed = has_bignums || (1..all.len()).contains(&floats);
        Ok((floats > 0, if is_mixed { MIXED_NANOSECONDS } else { 8 }))
    }

    /// Writes the elements at `positions` to `out`.
    pub fn pack(&self, packing: Packing, positions: &[u64], out: &mut [u8]) -> Outcome<()> {
        let Some((packer, packed_as)) = &packing.packer else {
            let (rows, width) = self.rows().ok_or(Failure::BadArgument)?;
            gather_rows(rows, width, positions, out);
            return Ok(());
        };
        let room = &mut [0; BATCH];
        for (positions, out) in positions.chunks(BATCH).zip(out.chunks_mut(BATCH * packing.width)) {
            let room = &mut room[..positions.len()];
            match &self.elements {
                &Elements::Range { first, step } => {
                    room.iter_mut().zip(positions).for_each(|(n, &at)| *n = nth(first, step, at));
                    packer.integers(room, out)?;
                    if packing.is_exact && packed_as.is_float() {
                        check_exact(room, *packed_as, out)?;
                    }
                }
                &Elements::Numbers(bytes, kind) => match numbers(bytes, kind, positions, room)? {
                    Batch::Floats(all) => packer.floats(all, out)?,
                    Batch::Signed(all) => packer.integers(all, out)?,
                    Batch::Unsigned(all) => {
                        let mut elements = all.iter().zip(out.chunks_mut(packing.width));
                        elements.try_for_each(|(&n, out)| packer.bignum(&n.into(), out))?;
                    }
                },
                Elements::Terms(all) => {
                    let chosen = positions.iter().map(|&at| all[at as usize].term(self.env));
                    if read_all(chosen.clone(), room, terms::signed) {
                        packer.integers(room, out)?;
                    } else if !packed_as.is_float() && chosen.clone().any(|term| term.is_float()) {
                        return Err(FLOATS_AS_INTEGERS);
                    } else if read_all(chosen.clone(), bytemuck::cast_slice_mut(room), terms::float)
                    {
                        packer.floats(bytemuck::cast_slice(room), out)?;
                    } else {
                        let mut elements = chosen.zip(out.chunks_mut(packing.width));
                        elements.try_for_each(|(number, out)| pack_term(packer, number, out))?;
                    }
                }
                Elements::Parts(..) => return Err(NOT_NUMBERS),
            }
        }
        Ok(())
    }
}

impl Packing {
    pub fn copies_rows(&self) -> bool {
        self.packer.is_none()
    }
}

fn check_exact(integers: &[i64], kind: Type, packed: &[u8]) -> Outcome<()> {
    let floats = &mut [0.0; BATCH][..integers.len()];
    kind.read(packed, floats);
    // The conversion back saturates, and so would take 2^63 for the greatest integer.
    let is_same =
        |(&float, &integer): (&f64, &i64)| (float as i64 == integer) & (integer != i64::MAX);
    let are_same = floats.iter().zip(integers).fold(true, |all, pair| all & is_same(pair));
    are_same.then_some(()).ok_or(Failure::Named("rounded"))
}

#[inline(always)]
fn nth(first: i64, step: i64, position: u64) -> i64 {
    first.wrapping_add(step.wrapping_mul(position as i64))
}

fn encoded<'a>(env: Env<'a>, numbers: &[impl Encoder]) -> impl Iterator<Item = Slim<'a>> {
    numbers.iter().map(move |number| Slim::of(number.encode(env)))
}

#[inline(always)]
fn read_all<'a, T>(
    chosen: impl Iterator<Item = Term<'a>>,
    out: &mut [T],
    read: impl Fn(Term) -> Option<T>,
) -> bool {
    chosen.zip(out).all(|(term, slot)| read(term).map(|number| *slot = number).is_some())
}

enum Batch<'r> {
    Floats(&'r [f64]),
    Signed(&'r [i64]),
    /// Some are 2^63 or more.
    Unsigned(&'r [u64]),
}

/// The BEAM has no float that is not finite.
fn numbers<'r>(
    rows: &[u8],
    kind: Type,
    positions: &[u64],
    room: &'r mut [i64],
) -> Result<Batch<'r>, Error> {
    let (room, bytes) = (&mut room[..positions.len()], &mut [0; 8 * BATCH]);
    let bytes = &mut bytes[..positions.len() * kind.bytes()];
    gather_rows(rows, kind.bytes(), positions, bytes);
    if kind.is_float() {
        let floats = bytemuck::cast_slice_mut(room);
        kind.read(bytes, floats);
        let are_finite = floats.iter().fold(true, |all, float: &f64| all & float.is_finite());
        return are_finite.then_some(Batch::Floats(floats)).ok_or(Error::Overflow);
    }
    kind.read_integers(bytes, room);
    let has_wrapped = kind == Type::U64 && room.iter().any(|&integer| integer < 0);
    Ok(if has_wrapped { Batch::Unsigned(bytemuck::cast_slice(room)) } else { Batch::Signed(room) })
}
