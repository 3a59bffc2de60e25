//! How a generator's words reach a formula.

pub mod buffer;
pub mod pieces;
