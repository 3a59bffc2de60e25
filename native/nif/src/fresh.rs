//! A single draw whose parameters have not been coming, and so are not worth preparing.

use rand_nif_core::Stream;
use rand_nif_core::distr::Family;
use rand_nif_core::distr::each::PARAMETERS;
use rustler::Env;

use crate::beam::terms::Slim;
use crate::dist::{self, Form};
use crate::schedule::plan;
use crate::{cache, each, key, listed};

/// The longest vector that a single draw gives. The size limit must have a say on others.
pub const SHORT_VECTOR: usize = 16;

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
            *parameter = key::float(word, dist::takes_floats(self.family));
        }
        Some(Slim::of(each::number(env, changing, changing.one(parameters, stream).ok()?)))
    }

    fn vector<'a>(self, env: Env<'a>, stream: &mut dyn Stream) -> Option<Slim<'a>> {
        let (words, mut lists) = (key::elements(self.words)?, [[0.0; SHORT_VECTOR]; 2]);
        let [given, drawn] = &mut lists;
        let (given, drawn) = (given.get_mut(..words.len())?, &mut drawn[..words.len()]);
        given.iter_mut().zip(words).for_each(|(element, &word)| *element = key::float(word, true));
        self.family.short_vector?(given, stream, drawn)?;
        Some(Slim::of(listed::vector(env, drawn)))
    }
}
