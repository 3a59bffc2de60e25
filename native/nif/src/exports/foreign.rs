//! The NIFs for other languages' streams. `src_erl/foreign/` has checked the arguments.

use num_bigint::{BigInt, Sign};
use rand_nif_core::{Error, try_vec};
use rand_nif_foreign::numpy::{self, Pcg64, RandomState, Rng};
use rand_nif_foreign::{Stopped, Twister, java, python};
use rustler::{Atom, Encoder, Env, Term};

use crate::beam::terms;
use crate::codec::{cells, integer};
use crate::exports::list::ELEMENT_NANOSECONDS;
use crate::failure::{Failure, Outcome};
use crate::limits::memory::{self, LIST_CELL_BYTES};
use crate::limits::schedule::{in_stretches, keep_going, plan};
use crate::state::foreign::{Foreign, atoms as tags};

mod atoms {
    rustler::atoms! {
        uniform, integers, normal, permutation, distinct, distinct_by_chance, bits, below, long,
    }
}

const BAD: Failure = Failure::BadArgument;
const NUMBER_NANOSECONDS: usize = 20;
/// With a miss in the caches, or a look-up in a set.
const POSITION_NANOSECONDS: usize = 40;

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::Core(if stopped == Stopped::OutOfMemory {
            Error::OutOfMemory
        } else {
            Error::Interrupted
        })
    }
}

/// `tag` is the state's first element.
pub fn new<'a>(env: Env<'a>, [tag, seed]: [Term<'a>; 2]) -> Outcome<Term<'a>> {
    let tag: Atom = tag.decode()?;
    let twisted =
        |twister| Foreign::Twister { tag, rng: RandomState { twister, spare: None }, key: None };
    let digits = || integer::decode(seed).map(|seed| seed.magnitude().to_u32_digits());
    plan(env, terms::bytes(seed).map_or(0, <[u8]>::len) + 1000, 6, 1)?;
    match terms::bytes(seed) {
        Some(text) if tag == tags::python() => twisted(python::from_text(text, &keep_going(env))?),
        _ if tag == tags::python() => twisted(python::from_digits(&digits()?)),
        _ if tag == tags::random_state() => twisted(Twister::from_word(seed.decode()?)),
        _ if tag == tags::default_rng() => Foreign::Pcg64(Pcg64::from_digits(&digits()?)),
        _ => Foreign::Java(java::Random::new(seed.decode()?)),
    }
    .encode(env)
}

/// One float from 0 to below 1.
#[inline(always)]
pub fn unit<'a>(env: Env<'a>, [state]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    let mut state = Foreign::decode(state)?;
    let unit = match &mut state {
        Foreign::Twister { rng, .. } => rng.unit(),
        Foreign::Pcg64(rng) => rng.unit(),
        Foreign::Java(rng) => rng.unit(),
    };
    Ok(terms::tuple(env, [unit.encode(env), state.encode(env)?]))
}

/// `call` is `{Method, A, B}`, and `size` is `none`, a count or `{packed, Count}`.
pub fn draw<'a>(env: Env<'a>, [state, call, size]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let (mut state, (method, a, b)) = (Foreign::decode(state)?, call.decode()?);
    let call = Call { env, method, a, b, size: Size::decode(size)? };
    let value = match &mut state {
        Foreign::Twister { tag, rng, .. }
            if *tag == tags::python() && method != atoms::uniform() =>
        {
            call.python(&mut rng.twister)
        }
        Foreign::Twister { rng, .. } => call.numpy(rng),
        Foreign::Pcg64(rng) => call.numpy(rng),
        Foreign::Java(rng) => call.java(rng),
    }?;
    Ok(terms::tuple(env, [value, state.encode(env)?]))
}

#[derive(Clone, Copy)]
enum Size {
    One,
    Listed(usize),
    Packed(usize),
}

impl Size {
    fn decode(term: Term) -> Outcome<Self> {
        if term.is_atom() {
            return Ok(Self::One);
        }
        match terms::word(term) {
            Some(count) => Ok(Self::Listed(count as usize)),
            None => Ok(Self::Packed(term.decode::<(Atom, usize)>()?.1)),
        }
    }

    fn count(self) -> usize {
        if let Self::Listed(count) | Self::Packed(count) = self { count } else { 1 }
    }
}

/// For positions, `a` is how many there are, and `b` the first.
struct Call<'a> {
    env: Env<'a>,
    method: Atom,
    a: Term<'a>,
    b: Term<'a>,
    size: Size,
}

impl<'a> Call<'a> {
    fn python(&self, twister: &mut Twister) -> Outcome<Term<'a>> {
        let (env, count, keep_going) = (self.env, self.size.count(), &keep_going(self.env));
        let a: usize = self.a.decode()?;
        if self.method == atoms::below() && a > 0 {
            Ok(python::below(twister, a as u64).encode(env))
        } else if self.method == atoms::bits() && a < 1 << 32 {
            plan(env, a / 32, 10, 12)?;
            memory::ensure_room(a / 8, 3)?;
            integer::encode(env, &BigInt::new(Sign::Plus, python::digits(twister, a, keep_going)?))
        } else if self.method == atoms::permutation() && a == count {
            self.positions(a, || python::shuffle(twister, a, keep_going))
        } else if self.method == atoms::distinct() && count <= a {
            self.positions(a.min(count.saturating_mul(12)), || {
                python::sample(twister, a, count, keep_going)
            })
        } else {
            Err(BAD)
        }
    }

    fn java(&self, rng: &mut java::Random) -> Outcome<Term<'a>> {
        let (env, a): (_, i32) = (self.env, self.a.decode()?);
        if self.method == atoms::bits() && (1..=32).contains(&a) {
            Ok(rng.bits(a as u32).encode(env))
        } else if self.method == atoms::below() && a > 0 {
            Ok(rng.below(a).encode(env))
        } else if self.method == atoms::long() {
            Ok(rng.long().encode(env))
        } else if self.method == atoms::normal() {
            Ok(rng.gaussian().encode(env))
        } else if self.method == atoms::permutation() && usize::try_from(a) == Ok(self.size.count())
        {
            self.positions(a as usize, || rng.shuffle(a as usize, &keep_going(env)))
        } else {
            Err(BAD)
        }
    }

    fn numpy(&self, rng: &mut impl Rng) -> Outcome<Term<'a>> {
        let (count, keep_going) = (self.size.count(), &keep_going(self.env));
        if let (Some(a), Some(b)) = (terms::float(self.a), terms::float(self.b)) {
            return match self.method {
                name if name == atoms::uniform() => self.floats(|| a + b * rng.unit()),
                name if name == atoms::normal() => self.floats(|| a + b * rng.normal()),
                _ => self.floats(|| b * rng.exponential()),
            };
        }
        if self.method == atoms::integers() {
            let (low, last): (i64, u64) = (self.a.decode()?, self.b.decode()?);
            return self.numbers(false, &mut |out| {
                rng.fill_integers(low, last, out);
                true
            });
        }
        if let Some(size) = terms::word(self.a).filter(|&size| count as u64 <= size) {
            let is_whole = self.method == atoms::permutation() && count as u64 == size;
            // A small sample of a large size lays them all out only on `RandomState`.
            return self.positions(size as usize, || match is_whole {
                true => rng.permutation(count, keep_going),
                false => rng.distinct(size, count, keep_going),
            });
        }
        let size = cells::length(self.a)?.ok_or(BAD)?;
        let is_distinct = self.method == atoms::distinct_by_chance();
        plan(
            self.env,
            size,
            if is_distinct { count.saturating_mul(3).saturating_add(15) } else { 15 },
            16,
        )?;
        let read =
            |chance| terms::float(chance).filter(|chance| (0.0..=2.0).contains(chance)).ok_or(BAD);
        let mut chances = cells::read(self.a, size, read)?;
        if chances.iter().filter(|&&chance| chance > 0.0).count()
            < if is_distinct { count } else { 1 }
        {
            return Err(BAD);
        }
        self.positions(0, || match is_distinct {
            true => numpy::distinct_by_chance(rng, &mut chances, count, keep_going),
            false => numpy::by_chance(rng, &chances, count, keep_going),
        })
    }

    /// `laid_out` is how many more positions the method may touch.
    fn positions(
        &self,
        laid_out: usize,
        draw: impl FnOnce() -> Result<Vec<u64>, Stopped>,
    ) -> Outcome<Term<'a>> {
        let (first, count): (u64, _) = (self.b.decode()?, self.size.count());
        plan(
            self.env,
            laid_out.max(count),
            POSITION_NANOSECONDS + ELEMENT_NANOSECONDS,
            8 + LIST_CELL_BYTES,
        )?;
        let drawn = draw()?;
        if let Size::Listed(_) = self.size {
            memory::ensure_room(count, LIST_CELL_BYTES)?;
            return memory::list(self.env, drawn, |position| {
                position.wrapping_add(first).encode(self.env)
            });
        }
        let mut drawn = drawn.into_iter();
        self.written(false, &mut |out| {
            out.iter_mut()
                .zip(&mut drawn)
                .for_each(|(out, at)| *out = at.wrapping_add(first).to_le_bytes());
            true
        })
    }

    #[inline(always)]
    fn floats(&self, mut draw: impl FnMut() -> f64) -> Outcome<Term<'a>> {
        self.numbers(true, &mut |out| {
            out.iter_mut().fold(true, |are_finite, out| {
                let value = draw();
                *out = value.to_le_bytes();
                are_finite & value.is_finite()
            })
        })
    }

    fn numbers(&self, are_floats: bool, fill: Fill) -> Outcome<Term<'a>> {
        match self.size {
            Size::Listed(count) => {
                plan(self.env, count, NUMBER_NANOSECONDS + ELEMENT_NANOSECONDS, 40)?
            }
            size => plan(self.env, size.count(), NUMBER_NANOSECONDS, 8)?,
        }
        self.written(are_floats, fill)
    }

    fn written(&self, are_floats: bool, fill: Fill) -> Outcome<Term<'a>> {
        let env = self.env;
        let mut fill_all = |out: &mut [[u8; 8]]| {
            in_stretches(env, out, 1 << 16, |out| fill(out).then_some(()).ok_or(Error::Overflow))
        };
        let number = |bytes| match are_floats {
            true => f64::from_le_bytes(bytes).encode(env),
            false => i64::from_le_bytes(bytes).encode(env),
        };
        match self.size {
            Size::One => {
                let mut one = [[0; 8]];
                fill_all(&mut one).map(|()| number(one[0]))
            }
            Size::Packed(count) => {
                memory::binary(env, count.saturating_mul(8), |out| fill_all(out.as_chunks_mut().0))
            }
            Size::Listed(count) => {
                memory::ensure_room(count, 2 * LIST_CELL_BYTES)?;
                let mut all: Vec<u64> = try_vec(count)?;
                while all.len() < count {
                    let done = all.len();
                    all.resize(count.min(done + (1 << 17)), 0);
                    fill_all(bytemuck::cast_slice_mut(&mut all[done..]))?;
                }
                memory::list(env, all, |bits| number(bits.to_le_bytes()))
            }
        }
    }
}

/// Writes little-endian numbers, and says whether all are finite.
type Fill<'f> = &'f mut dyn FnMut(&mut [[u8; 8]]) -> bool;
