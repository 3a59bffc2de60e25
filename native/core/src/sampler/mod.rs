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

pub(crate) mod normal;
pub(crate) mod range;
pub(crate) mod real;
mod uniform;
pub(crate) mod ziggurat;

pub use crate::bytes::BYTES_A_WORD;
pub use normal::tables::ZIGGURAT_LAYERS;
pub use normal::{normal, portable_normal};
pub use range::big::{big_below, uniform_big, wide_below};
pub use range::{uniform_n, up_to};
pub use real::uniform_real;
pub use uniform::{bits64, uniform};
