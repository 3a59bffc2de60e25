//! Distributions, by the names and parameters that Erlang uses. However a
//! count is split into calls, the values and the final state are the same.
//!
//! ```
//! use rand_nif_core::distr::{Dist, Family};
//! use rand_nif_core::generator::Exsss;
//!
//! let gamma = Family::named("gamma").unwrap().with(&[2.into(), 0.5.into()]).unwrap();
//! let Dist::Floats(gamma) = gamma else { unreachable!() };
//! let mut values = [0.0; 1000];
//! gamma.fill(&mut Exsss::from_integer(1), &mut values).unwrap();
//! assert!(values.iter().all(|&x| x > 0.0));
//! ```
//!
//! The sequences are the same on every platform, `normal` apart, as long as no
//! crate in the build turns on the `std` feature of num-traits or rand_distr.

mod bernoulli;
mod beta;
mod binomial;
pub(crate) mod block;
mod closed_form;
mod exponential;
mod gamma;
mod geometric;
mod hypergeometric;
mod inversion;
mod normal;
mod parameters;
mod poisson;
mod transformed_rejection;
mod uniform;
mod uniform_int;
pub mod weighted;
mod zipf;

pub use parameters::{BadParameter, Number};
pub use uniform_int::BigRange;

use parameters::Parameters;

use crate::vector::Path;
use crate::{Error, Stream};

/// Every distribution that has a name and numeric parameters.
pub static FAMILIES: &[Family] = &[
    uniform::UNIFORM,
    uniform_int::UNIFORM_N,
    uniform::UNIFORM_REAL,
    normal::STANDARD,
    normal::SCALED,
    normal::PORTABLE_STANDARD,
    normal::PORTABLE_SCALED,
    uniform_int::UNIFORM_INT,
    uniform::UNIFORM_FLOAT,
    exponential::EXPONENTIAL,
    closed_form::LOG_NORMAL,
    gamma::GAMMA,
    beta::BETA,
    gamma::CHI_SQUARED,
    gamma::STUDENT_T,
    closed_form::CAUCHY,
    closed_form::PARETO,
    closed_form::WEIBULL,
    closed_form::TRIANGULAR,
    bernoulli::BERNOULLI,
    poisson::POISSON,
    binomial::BINOMIAL,
    geometric::GEOMETRIC,
    hypergeometric::HYPERGEOMETRIC,
    zipf::ZIPF,
];

/// A distribution that still lacks its parameters.
#[derive(Debug)]
pub struct Family {
    /// The Erlang atom. Two families share one if they differ in parameters.
    pub name: &'static str,
    /// The parameters' names, in order.
    pub parameters: &'static [&'static str],
    build: fn(&Parameters) -> Built,
}

type Built = Result<Dist<'static>, BadParameter>;

impl Family {
    /// The family of that name with the most parameters.
    pub fn named(name: &str) -> Option<&'static Self> {
        FAMILIES.iter().filter(|family| family.name == name).max_by_key(|f| f.parameters.len())
    }

    /// Checks the parameters. One that is missing counts as bad.
    pub fn with(&self, values: &[Number]) -> Result<Dist<'static>, BadParameter> {
        if values.len() > self.parameters.len() {
            return Err(BadParameter { name: "parameters", range: "no more than the family has" });
        }
        (self.build)(&Parameters { names: self.parameters, values })
    }
}

/// A distribution that is ready to draw from.
pub enum Dist<'a> {
    /// Finite floats.
    Floats(Box<dyn Fill<f64> + 'a>),
    /// Integers that fit 64 signed bits.
    Integers(Box<dyn Fill<i64> + 'a>),
    /// Integers that need not.
    Bignums(BigRange),
}

/// Draws in bulk.
pub trait Fill<T> {
    /// Draws a value for each element. After an error, `out` holds rubbish.
    fn fill(&self, stream: &mut dyn Stream, out: &mut [T]) -> Result<(), Error>;

    /// About how long a value takes on a current server, for callers that
    /// schedule their work.
    fn nanoseconds(&self, path: Path) -> u32;
}

/// Nanoseconds a value.
#[derive(Clone, Copy)]
struct Cost {
    scalar: u32,
    vector: u32,
}

impl Cost {
    /// Where making the raw words is the lesser part of the work.
    const fn about(nanoseconds: u32) -> Self {
        Self { scalar: nanoseconds + 10, vector: nanoseconds }
    }
}

impl<T, F: Fn(&mut dyn Stream, &mut [T]) -> Result<(), Error>> Fill<T> for (Cost, F) {
    fn fill(&self, stream: &mut dyn Stream, out: &mut [T]) -> Result<(), Error> {
        self.1(stream, out)
    }

    fn nanoseconds(&self, path: Path) -> u32 {
        if path == Path::Portable { self.0.scalar } else { self.0.vector }
    }
}

impl<'a> Dist<'a> {
    fn floats(
        cost: Cost,
        fill: impl Fn(&mut dyn Stream, &mut [f64]) -> Result<(), Error> + 'a,
    ) -> Self {
        Self::Floats(Box::new((cost, fill)))
    }

    fn integers(
        cost: Cost,
        fill: impl Fn(&mut dyn Stream, &mut [i64]) -> Result<(), Error> + 'a,
    ) -> Self {
        Self::Integers(Box::new((cost, fill)))
    }

    fn each_float(nanoseconds: u32, draw: impl Fn(&mut block::Block) -> f64 + 'a) -> Self {
        Self::floats(Cost::about(nanoseconds), move |stream, out| {
            block::fill_each(
                stream,
                out,
                #[inline(always)]
                |block| {
                    let value = draw(block);
                    if value.is_finite() { Ok(value) } else { Err(Error::Overflow) }
                },
            )
        })
    }

    fn each_integer(nanoseconds: u32, draw: impl Fn(&mut block::Block) -> i64 + 'a) -> Self {
        Self::integers(Cost::about(nanoseconds), move |stream, out| {
            block::fill_each(
                stream,
                out,
                #[inline(always)]
                |block| Ok(draw(block)),
            )
        })
    }
}
