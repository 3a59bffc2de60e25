//! A single draw whose parameters have not been coming, and so are not worth preparing.

use rand_nif_core::Stream;
use rand_nif_core::distr::Family;
use rand_nif_core::distr::each::PARAMETERS;
use rand_nif_core::distr::short::{Draw, Given, SHORT, ShortVector};
use rustler::{Encoder, Env};

use crate::beam::terms::Slim;
use crate::dist::cache;
use crate::dist::form::{Form, SHORT_KEY};
use crate::dist::key;
use crate::exports::each;
use crate::exports::list;
use crate::limits::schedule::plan;

#[derive(Clone, Copy)]
pub struct Fresh<'k> {
    family: &'static Family,
    /// The key, less the name.
    words: &'k [u64],
}

impl<'k> Fresh<'k> {
    /// For a key that the cache lacks.
    #[inline(always)]
    pub fn of(form: Form, key: &'k [u64]) -> Option<Self> {
        let family = form.family().ok()?;
        let can_draw = family.changing.is_some() || family.short_vector.is_some();
        (can_draw && !cache::repeats(key)).then_some(Self { family, words: &key[1..] })
    }

    /// `None` for whatever is unusual, errors included: preparing then meets it again.
    #[inline(never)]
    pub fn draw<'a>(self, env: Env<'a>, stream: &mut dyn Stream) -> Option<Slim<'a>> {
        let Some(changing) = self.family.changing else { return self.vector(env, stream) };
        (self.words.len() == self.family.parameters.len()).then_some(())?;
        plan(env, 1, changing.nanoseconds as usize, 0).ok()?;
        let mut parameters = [0.0; PARAMETERS];
        for (parameter, &word) in parameters.iter_mut().zip(self.words) {
            *parameter = key::float(word, self.family.takes_floats);
        }
        Some(Slim::of(each::number(env, changing, changing.one(parameters, stream).ok()?)))
    }

    fn vector<'a>(self, env: Env<'a>, stream: &mut dyn Stream) -> Option<Slim<'a>> {
        plan(env, self.words.len(), 40, 0).ok()?;
        let mut floats = [0.0; SHORT_KEY];
        let (mut words, mut room) = (self.words, &mut floats[..]);
        let given = &mut [Given::Number(f64::NAN); 2][..self.family.parameters.len()];
        for parameter in &mut *given {
            *parameter = key::parameter(&mut words, &mut room)?;
        }
        match self.family.short_vector.filter(|_| words.is_empty())? {
            ShortVector::Floats(draw) => vector(env, draw, given, stream),
            ShortVector::Integers(draw) => vector(env, draw, given, stream),
        }
    }
}

fn vector<'a, T: Copy + Default + Encoder>(
    env: Env<'a>,
    draw: Draw<T>,
    given: &[Given],
    stream: &mut dyn Stream,
) -> Option<Slim<'a>> {
    let mut drawn = [T::default(); SHORT];
    let dimension = draw(given, stream, &mut drawn)?;
    Some(Slim::of(list::vector(env, &drawn[..dimension])))
}
