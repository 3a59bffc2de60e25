//! Why a NIF gave no result. `rand_nif_error` has the reason and the words for each.

use std::cell::Cell;

use rand_nif_core::Error;
use rand_nif_core::distr::BadParameter;
use rustler::{Atom, Encoder, Env, Term};

pub type Outcome<T> = Result<T, Failure>;

/// With a narrower tag, an [`Outcome`] is moved in parts that stall the CPU.
#[derive(Clone, Copy)]
#[repr(u64)]
pub enum Failure {
    /// Never returned: the call starts again on a dirty scheduler.
    NeedsDirtyScheduler,
    /// The same, for a call that waits.
    NeedsIoScheduler,
    BadArgument,
    /// Not a state that the generator can reach. `rand` may still take it.
    IrregularState,
    UnknownDistribution,
    BadParameter(BadParameter),
    Core(Error),
    /// A plug-in must give this many words more.
    NeedsWords(usize),
    /// The parameters at this 1-based position are bad, or need a draw of their own.
    Row(usize),
    /// A covariance gives some combination of the elements this variance.
    Indefinite(f64),
    /// Any other cause, by its atom.
    Named(&'static str),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

impl From<BadParameter> for Failure {
    fn from(parameter: BadParameter) -> Self {
        Self::BadParameter(parameter)
    }
}

impl From<rustler::Error> for Failure {
    fn from(_: rustler::Error) -> Self {
        Self::BadArgument
    }
}

pub fn atom(env: Env, name: &str) -> Atom {
    Atom::from_str(env, name).expect("a short ASCII name")
}

impl Encoder for Failure {
    #[cold]
    fn encode<'a>(&self, env: Env<'a>) -> Term<'a> {
        let name = match self {
            Self::BadParameter(bad) => {
                return (atom(env, "bad_parameter"), bad.name, bad.range).encode(env);
            }
            Self::NeedsWords(count) => {
                return (atom(env, "needs"), count, atom(env, "words")).encode(env);
            }
            Self::Row(position) => {
                return (atom(env, "stopped"), atom(env, "row"), position).encode(env);
            }
            Self::Indefinite(variance) => {
                return (atom(env, "indefinite"), atom(env, "variance"), variance).encode(env);
            }
            Self::Named(name) => name,
            Self::IrregularState => "irregular_state",
            Self::UnknownDistribution => "unknown_distribution",
            Self::Core(Error::ZeroSeed) => "zero_state",
            Self::Core(Error::Overflow) => "overflow",
            Self::Core(Error::NoJump) => "no_jump",
            Self::Core(Error::BadWeights) => "bad_weights",
            Self::Core(Error::SampleTooLarge) => "sample_too_large",
            Self::Core(Error::BadTable) => "bad_table",
            Self::Core(Error::OutOfMemory) => "out_of_memory",
            // Only a caller that has been killed is interrupted, and the
            // Erlang side checks, or has `rand` check, for all of the rest.
            Self::NeedsDirtyScheduler
            | Self::NeedsIoScheduler
            | Self::BadArgument
            | Self::Core(_) => "bad_argument",
        };
        atom(env, name).encode(env)
    }
}

/// Runs a function of the core whose callbacks can fail with one of our failures. They hand it to
/// `interrupt`, since the core knows only that it was interrupted.
pub fn through_core(
    run: impl FnOnce(&dyn Fn(Failure) -> Error) -> Result<(), Error>,
) -> Outcome<()> {
    let cause = Cell::new(None);
    let interrupt = |failure| {
        cause.set(Some(failure));
        Error::Interrupted
    };
    run(&interrupt).map_err(|error| cause.get().unwrap_or(error.into()))
}
