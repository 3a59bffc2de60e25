//! The samplers of `rand`, one value at a time. These define the streams;
//! [`crate::distr`] gives the same values in bulk.
//!
//! ```
//! use rand_nif_core::{generator::Exsss, sampler};
//!
//! // rand:normal_s(rand:seed_s(exsss, 4711))
//! let mut rng = Exsss::from_integer(4711);
//! assert_eq!(sampler::normal(&mut rng), Ok(0.5235119324419965));
//! ```

mod big_range;
pub(crate) mod bytes;
pub(crate) mod normal;
mod normal_tables;
pub(crate) mod range;
pub(crate) mod real;
pub(crate) mod uniform;

pub use big_range::{big_below, uniform_big, wide_below};
pub use bytes::BYTES_A_WORD;
pub use normal::{normal, portable_normal};
pub use normal_tables::ZIGGURAT_LAYERS;
pub use range::{uniform_n, up_to};
pub use real::uniform_real;
pub(crate) use uniform::TWO_TO_MINUS_53;
pub use uniform::{bits64, uniform};
