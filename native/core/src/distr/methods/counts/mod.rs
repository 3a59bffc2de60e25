//! Distributions of counts. A narrow one is defined by its [`table`]; [`by_guessing`] and
//! [`by_summing`] find the same count without building it.

pub mod by_guessing;
pub mod by_summing;
pub mod cornish_fisher;
pub mod ratios;
pub mod table;
pub mod urn;
