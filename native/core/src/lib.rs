//! The generators and samplers of Erlang/OTP's `rand` module, bit for bit, and
//! vector kernels that produce the same streams in bulk. Not cryptographic.
//!
//! # Continuing an Erlang stream
//!
//! ```text
//! 1> {_, State} = rand:normal_s(rand:seed_s(exsss, 4711)).
//! 2> rand:export_seed_s(State).
//! {exsss,[156839598595940788|277899904256050216]}
//! 3> element(1, rand:uniform_s(State)).
//! 0.5557004314827122
//! ```
//!
//! ```
//! use rand_nif_core::{generator::Exsss, sampler};
//!
//! let mut rng = Exsss::from_words([156839598595940788, 277899904256050216]).unwrap();
//! assert_eq!(sampler::uniform(&mut rng), 0.5557004314827122);
//! ```
//!
//! # Bulk draws
//!
//! ```
//! use rand_nif_core::{Stream, generator::Exsss, sampler};
//!
//! let mut bulk = Exsss::from_integer(42);
//! let mut single = bulk.clone();
//! let mut values = vec![0.0; 100_000];
//! bulk.fill_uniform(&mut values);
//! assert!(values.iter().all(|&x| x == sampler::uniform(&mut single)));
//! assert_eq!(bulk, single);
//! ```
//!
//! # With the `rand` ecosystem
//!
//! ```
//! use rand_core::SeedableRng;
//! use rand_distr::{Distribution, Exp1};
//! use rand_nif_core::generator::Exro928ss;
//!
//! let wait: f64 = Exp1.sample(&mut Exro928ss::seed_from_u64(7));
//! assert!(wait > 0.0);
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod block;
mod bytes;
pub mod distr;
mod error;
pub mod generator;
mod half;
mod maths;
pub mod pack;
mod polynomial;
pub mod sampler;
pub mod seq;
mod simd;
mod source;
pub mod statistic;
pub mod vector;
mod word;

pub use error::{Error, try_vec};
pub use source::{Format, Source, Stream};
pub use word::Word;
