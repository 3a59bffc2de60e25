//! What the families share: ways to run a formula, and samplers to build on.

pub mod attempts;
pub mod count_quantile;
pub mod feed;
pub mod long_wait;
pub mod one_poisson;
pub mod parts;
pub mod ranges;
pub mod share_out;
pub mod staged;
pub mod stretch;
pub mod table;
pub mod transformed_rejection;
pub mod unit_gamma;
pub mod urn;
pub mod ziggurats;
