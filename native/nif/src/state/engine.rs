//! From an algorithm's name and state term to a generator, and back.

use rand_nif_core::Stream;
use rand_nif_core::generator::{Algorithm, Exsss, Generator};
use rustler::{Env, Term};

use crate::beam::terms;
use crate::failure::{Failure, Outcome};
use crate::state::given_words::GivenWords;
use crate::state::lazy_ring::LazyRing;
use crate::state::words;

/// Work on a generator that is known only at run time.
pub trait Task<'a> {
    fn run<A: Algorithm<N>, const N: usize>(self, generator: Named<A, N>) -> Outcome<Term<'a>>;
}

/// Carries a generator's type, and its name in `rand`.
pub struct Named<A, const N: usize>(pub &'static str, std::marker::PhantomData<Generator<A, N>>);

macro_rules! dispatcher {
    ($(($name:ident, $generator:ty)),*) => {
        mod names {
            rustler::atoms! { $($name),* }
        }

        #[inline(always)]
        pub fn dispatch<'a>(algorithm: Term<'a>, task: impl Task<'a>) -> Outcome<Term<'a>> {
            $(if algorithm.as_c_arg() == names::$name().as_c_arg() {
                return task.run(Named(stringify!($name), std::marker::PhantomData::<$generator>));
            })*
            Err(Failure::BadArgument)
        }
    };
}

rand_nif_core::with_generators!(dispatcher);

/// `None` unless it is a regular state of `exsss`.
#[inline(always)]
pub fn default_generator(algorithm: Term, state: Term) -> Option<Exsss> {
    (algorithm.as_c_arg() == names::exsss().as_c_arg()).then_some(())?;
    Exsss::from_words(words::read_words(state)?.0)
}

/// Up to this many words, stepping a ring in place beats converting it.
const FEW_WORDS: usize = 16;

/// One draw, compiled for each generator. It may be run twice.
pub trait Draw<'a> {
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>>;
}

/// Where a call is long enough for one compiled copy to serve all generators.
impl<'a, F: Fn(&mut dyn Stream) -> Outcome<Term<'a>>> Draw<'a> for F {
    #[inline(always)]
    fn draw(&self, _: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        self(stream)
    }
}

/// Returns `{Value, NewAlgState}`, for a draw of about `words` words.
#[inline(always)]
pub fn run<'a>(
    env: Env<'a>,
    [algorithm, state]: [Term<'a>; 2],
    words: usize,
    draw: impl Draw<'a>,
) -> Outcome<Term<'a>> {
    dispatch(algorithm, Drawing { env, state, words, draw })
}

/// [`run`] with a closure. One copy serves all callers.
#[inline(never)]
pub fn draw_with<'a>(
    env: Env<'a>,
    state: [Term<'a>; 2],
    words: usize,
    draw: &dyn Fn(&mut dyn Stream) -> Outcome<Term<'a>>,
) -> Outcome<Term<'a>> {
    run(env, state, words, draw)
}

/// [`draw_with`], or on a plug-in's [`GivenWords`] in place of an algorithm and its state.
#[inline(always)]
pub fn draw_with_any<'a>(
    env: Env<'a>,
    state @ [format, given]: [Term<'a>; 2],
    words: usize,
    draw: &dyn Fn(&mut dyn Stream) -> Outcome<Term<'a>>,
) -> Outcome<Term<'a>> {
    if format.is_atom() {
        return draw_with(env, state, words, draw);
    }
    let mut stream = GivenWords::new(format, given)?;
    let value = draw(&mut stream);
    Ok(terms::tuple(env, [stream.confirm(value)?, given]))
}

struct Drawing<'a, D> {
    env: Env<'a>,
    state: Term<'a>,
    words: usize,
    draw: D,
}

impl<'a, D: Draw<'a>> Task<'a> for Drawing<'a, D> {
    #[inline(always)]
    fn run<A: Algorithm<N>, const N: usize>(self, _: Named<A, N>) -> Outcome<Term<'a>> {
        let Self { env, state, words, draw } = self;
        if N > 2
            && words <= FEW_WORDS
            && let Some(mut ring) = LazyRing::<A, N>::open(state)
            && let Ok(value) = draw.draw(env, &mut ring)
            && let Some(state) = ring.close()
        {
            return Ok(terms::tuple(env, [value, state]));
        }
        let (mut generator, split) = words::decode::<A, N>(state)?;
        let value = draw.draw(env, &mut generator)?;
        let state = words::encode(env, generator.words(), split.after(generator.steps()));
        Ok(terms::tuple(env, [value, state]))
    }
}
