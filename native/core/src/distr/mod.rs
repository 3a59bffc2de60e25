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

mod big_range;
pub mod each;
mod families;
mod family;
mod formula;
mod methods;
mod parameters;
mod prepared;
mod runners;
pub mod short;
pub mod weighted;
mod words;

pub use big_range::BigRange;
pub use families::FAMILIES;
pub use family::Family;
pub use methods::covariance::{INDEFINITE, negative_variance};
pub use parameters::{Argument, BadParameter, Number};
pub use prepared::{Dist, Fill, Prepared, TILE_ROWS, Values};
