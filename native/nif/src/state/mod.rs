//! From `rand`'s state terms to generators, and back.

pub mod engine;
pub mod foreign;
pub mod given_words;
pub mod lazy_ring;
pub mod words;
