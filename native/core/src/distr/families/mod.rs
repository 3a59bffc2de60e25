//! The families, a file each. A file states its formula once, and a runner from
//! [`super::runners`] runs it for one value or in lanes.
//!
//! Each file says what a value takes. A *word* is one output of the generator, and a *pair* is
//! two. A normal or an exponential *variate* takes one pair or more, and a gamma two or more.

use super::family::{Built, Family};
use super::parameters::{Numbers, Parameters};
use super::prepared::{Cost, Nanoseconds, Prepared};
use super::runners::runner::{Bounded, Runner};
use super::words::pieces::LeastPairs;

/// A family of `Floats` or `Integers`, whose body hands its formula to `run`.
macro_rules! family {
    ($name:literal, $names:expr, $kind:ident, |$parameters:ident, $run:ident| $body:expr) => {{
        struct This;
        impl $crate::distr::runners::runner::Recipe for This {
            const GIVES_INTEGERS: bool = family!($kind);

            #[inline(always)]
            fn build<R: super::Runner>(
                $parameters: &impl super::Numbers,
                $run: R,
            ) -> Result<R::Output, $crate::distr::BadParameter> {
                $body
            }
        }
        super::Family::of_numbers::<This>($name, $names)
    }};
    (Floats) => {
        false
    };
    (Integers) => {
        true
    };
}

macro_rules! families {
    ($($file:ident: $($family:ident),+;)*) => {
        $(mod $file;)*
        /// Every distribution that has a name.
        pub static FAMILIES: &[Family] = &[$($($file::$family),+),*];
    };
}

families! {
    uniform: UNIFORM, UNIFORM_N, UNIFORM_REAL;
    normal: STANDARD, SCALED, PORTABLE_STANDARD, PORTABLE_SCALED;
    uniform_int: UNIFORM_INT;
    uniform_float: UNIFORM_FLOAT;
    exponential: EXPONENTIAL;
    log_normal: LOG_NORMAL;
    gamma: GAMMA;
    beta: BETA;
    chi_squared: CHI_SQUARED;
    student_t: STUDENT_T;
    cauchy: CAUCHY;
    pareto: PARETO;
    weibull: WEIBULL;
    triangular: TRIANGULAR;
    bernoulli: BERNOULLI;
    poisson: POISSON;
    binomial: BINOMIAL;
    geometric: GEOMETRIC;
    hypergeometric: HYPERGEOMETRIC;
    zipf: ZIPF;
    laplace: LAPLACE;
    logistic: LOGISTIC;
    gumbel: GUMBEL;
    rayleigh: RAYLEIGH;
    wald: WALD;
    von_mises: VON_MISES;
    power: POWER;
    log_uniform: LOG_UNIFORM;
    f: F;
    noncentral_chi_squared: NONCENTRAL_CHI_SQUARED;
    noncentral_f: NONCENTRAL_F;
    truncated_normal: TRUNCATED_NORMAL;
    negative_binomial: NEGATIVE_BINOMIAL;
    log_series: LOG_SERIES;
    multivariate_normal: MULTIVARIATE_NORMAL;
    dirichlet: DIRICHLET;
    unit_sphere: UNIT_SPHERE;
    multinomial: MULTINOMIAL;
    multivariate_hypergeometric: MULTIVARIATE_HYPERGEOMETRIC;
}

impl Family {
    /// The family of that name with the most parameters.
    pub fn named(name: &str) -> Option<&'static Self> {
        FAMILIES.iter().filter(|family| family.name == name).max_by_key(|f| f.parameters.len())
    }
}
