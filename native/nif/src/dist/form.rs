//! `Dist` terms: `name`, `{name, Parameter, ...}` or `{weighted, 1, Table}`.

use std::sync::{Arc, OnceLock};

use rand_nif_core::distr::{
    Argument, FAMILIES, Family, INDEFINITE, Prepared, Values, negative_variance, weighted,
};
use rand_nif_core::{Error, try_vec};
use rustler::{Atom, Encoder, Term};

use crate::beam::terms::{self, Slim};
use crate::dist::arguments::{self, Extent};
use crate::dist::cache::{self, Entry};
use crate::dist::key;
use crate::failure::{Failure, Outcome, atom};
use crate::limits::memory::{self, LIST_CELL_BYTES};
use crate::limits::schedule::{keep_going, plan};

mod atoms {
    rustler::atoms! { weighted }
}

/// A typical figure, to choose how a ring is stepped.
pub const WORDS_A_VALUE: usize = 2;
/// The layout of a prepared table. Users store these terms, so it must stay readable.
const WEIGHTED_FORMAT: u8 = 1;
/// Enough for any family of numbers, and for a covariance of three dimensions.
pub const SHORT_KEY: usize = 24;
/// Preparing a distribution of numbers, at its slowest.
const SET_UP_NANOSECONDS: usize = 8000;

pub fn encode_weighted(table: Term<'_>) -> Term<'_> {
    let env = table.get_env();
    terms::tuple(env, [atoms::weighted().to_term(env), WEIGHTED_FORMAT.encode(env), table])
}

pub enum Decoded<'a> {
    Cached(Arc<Entry>),
    Table(Prepared<'a>),
}

impl<'a> Decoded<'a> {
    pub fn prepared(&self) -> &Prepared<'a> {
        match self {
            Self::Cached(entry) => &entry.prepared,
            Self::Table(prepared) => prepared,
        }
    }
}

/// What the size limit counts of one value.
pub struct Size {
    /// Its bytes in a list.
    pub listed: usize,
    pub numbers: usize,
    /// The bytes that preparing takes.
    pub set_up: usize,
}

impl Size {
    fn of(number: &Prepared) -> Self {
        Self { listed: element_bytes(&number.values), numbers: 1, set_up: 0 }
    }

    fn of_vector(extent: &Extent) -> Self {
        let listed = LIST_CELL_BYTES * (1 + 2 * extent.dimension);
        Self { listed, numbers: extent.dimension, set_up: extent.set_up_bytes() }
    }
}

/// A term taken apart, but not yet checked.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    name: Term<'a>,
    parameters: &'a [Slim<'a>],
}

impl<'a> Form<'a> {
    #[inline(always)]
    pub fn of(term: Term<'a>) -> Self {
        match terms::tuple_elements(term) {
            Some([name, parameters @ ..]) if !parameters.is_empty() => {
                Self { name: name.term(term.get_env()), parameters }
            }
            _ => Self { name: term, parameters: &[] },
        }
    }

    #[inline(always)]
    fn is(&self, atom: Atom) -> bool {
        atom.as_c_arg() == self.name.as_c_arg()
    }

    #[inline(always)]
    pub fn parameters(&self) -> impl Iterator<Item = Term<'a>> {
        let env = self.name.get_env();
        self.parameters.iter().map(move |parameter| parameter.term(env))
    }

    /// Runs `work` on the cached distribution, if this one is small and has been seen.
    #[inline(always)]
    pub fn if_repeated<R>(&self, work: impl FnOnce(&Arc<Entry>) -> R) -> Option<R> {
        cache::with_local(self.short_key(&mut [0; SHORT_KEY])?, work)
    }

    #[inline(always)]
    pub fn short_key<'w>(&self, words: &'w mut [u64; SHORT_KEY]) -> Option<&'w [u64]> {
        key::write(self.name, self.parameters(), words)
    }

    /// The table of a term from `weighted`.
    #[inline(always)]
    pub fn table(&self) -> Option<Outcome<&'a [u8]>> {
        let env = self.name.get_env();
        self.is(atoms::weighted()).then(|| match self.parameters {
            [format, table] if terms::word(format.term(env)) == Some(WEIGHTED_FORMAT.into()) => {
                terms::bytes(table.term(env)).ok_or(Error::BadTable.into())
            }
            _ => Err(Error::BadTable.into()),
        })
    }

    #[inline(always)]
    pub fn family(&self) -> Outcome<&'static Family> {
        /// By a hash of the name's atom, and in the next free place if that one is taken.
        type Places = [Option<(u64, &'static Family)>; 256];
        static PLACES: OnceLock<Places> = OnceLock::new();
        let from = |name: u64| {
            let first = (name.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8;
            (0..=u8::MAX).map(move |step| usize::from(first.wrapping_add(step)))
        };
        let env = self.name.get_env();
        let places = PLACES.get_or_init(|| {
            let mut places: Places = [None; _];
            for family in FAMILIES {
                let name = terms::identity(atom(env, family.name).to_term(env));
                let free = from(name).find(|&place| places[place].is_none());
                places[free.expect("fewer families than places")] = Some((name, family));
            }
            places
        });
        let own = terms::identity(self.name);
        let fits = |&(name, family): &(u64, &Family)| {
            name == own && family.parameters.len() == self.parameters.len()
        };
        Ok(from(own)
            .map_while(|place| places[place])
            .find(fits)
            .ok_or(Failure::UnknownDistribution)?
            .1)
    }

    /// For a family of vectors, without reading their numbers.
    pub fn extent(&self) -> Outcome<Option<Extent>> {
        let Some(index) = self.family().ok().and_then(|family| family.dimension) else {
            return Ok(None);
        };
        Extent::of(self.parameters(), index).map(Some)
    }

    pub fn decode(&self) -> Outcome<Decoded<'a>> {
        if let Some(table) = self.table() {
            return Ok(Decoded::Table(weighted::prepared(table?)?));
        }
        match self.if_repeated(Arc::clone) {
            Some(entry) => Ok(Decoded::Cached(entry)),
            None => self.decode_sized(self.extent()?),
        }
    }

    /// Nothing large is prepared to find out.
    pub fn size(&self) -> Outcome<Size> {
        match self.extent()? {
            Some(extent) => Ok(Size::of_vector(&extent)),
            None => Ok(Size::of(self.decode()?.prepared())),
        }
    }

    /// [`Self::decode`], unless the `result` and the set-up take more bytes than are `allowed`.
    pub fn decode_within(
        &self,
        allowed: Term,
        result: impl Fn(&Size) -> usize,
    ) -> Outcome<Decoded<'a>> {
        let allowed = terms::word(allowed).ok_or(Failure::BadArgument)? as usize;
        let check = |size: Size| match result(&size).saturating_add(size.set_up) <= allowed {
            true => Ok(()),
            false => Err(Failure::Named("not_allowed")),
        };
        if let Some(extent) = self.extent()? {
            return check(Size::of_vector(&extent)).and_then(|()| self.decode());
        }
        let decoded = self.decode()?;
        check(Size::of(decoded.prepared())).map(|()| decoded)
    }

    /// For a family, given its [`Self::extent`].
    pub fn decode_sized(&self, extent: Option<Extent>) -> Outcome<Decoded<'a>> {
        let (env, family, extent) =
            (self.name.get_env(), self.family()?, extent.unwrap_or_default());
        plan(env, extent.numbers(), arguments::READ_NANOSECONDS, 16)?;
        memory::ensure_room(extent.numbers(), 4)?;
        let prepare = || {
            let nanoseconds = extent.set_up_nanoseconds().saturating_add(SET_UP_NANOSECONDS);
            plan(env, 1, nanoseconds, extent.set_up_bytes())?;
            memory::ensure_room(extent.set_up_bytes(), 1)?;
            let read = |term| arguments::read(term, family.dimension.is_some());
            let values = self.parameters().map(read).collect::<Outcome<Vec<_>>>()?;
            family.prepare(&values, &keep_going(env)).map_err(|bad| match &values[..] {
                [_, Argument::Rows(rows)] if bad.range == INDEFINITE => {
                    negative_variance(rows, &keep_going(env))
                        .map_or(bad.into(), Failure::Indefinite)
                }
                _ => bad.into(),
            })
        };
        if !cache::can_keep(extent.set_up_bytes()) {
            return Ok(Decoded::Cached(Entry::unkept(prepare()?)));
        }
        let mut words = try_vec(key::most_words(extent.numbers()))?;
        words.resize(words.capacity(), 0);
        Ok(Decoded::Cached(match key::write(self.name, self.parameters(), &mut words) {
            Some(key) => cache::get_or_prepare(key, extent.set_up_bytes(), prepare)?,
            None => Entry::unkept(prepare()?),
        }))
    }
}

pub fn decode(term: Term<'_>) -> Outcome<Decoded<'_>> {
    Form::of(term).decode()
}

/// The heap that one element of a list takes. An integer of 60 to 64 bits takes
/// two words more, which `memory::ensure_room`'s margin covers.
pub fn element_bytes(values: &Values) -> usize {
    const WORD: usize = 8;
    LIST_CELL_BYTES
        + match values {
            Values::Floats(_) => 2 * WORD,
            Values::Integers(_) => 0,
            Values::Bignums(range) => WORD + WORD * range.bits().div_ceil(64) as usize,
        }
}
