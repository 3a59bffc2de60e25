//! From a `Dist` term to a sampler, which is kept if it comes again.

pub mod arguments;
pub mod cache;
pub mod form;
pub mod key;
