//! What the families share: ways to run a formula, and samplers to build on.

pub mod attempts;
pub mod counts;
pub mod feed;
pub mod long_wait;
pub mod ranges;
pub mod staged;
pub mod stretch;
pub mod table;
pub mod transformed_rejection;
pub mod unit_gamma;
pub mod urn;
pub mod ziggurats;
