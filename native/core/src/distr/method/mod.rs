//! What the families share: ways to run a formula, and samplers to build on.

pub mod ahead;
pub mod attempts;
pub mod columns;
pub mod count_quantile;
pub mod covariance;
pub mod direct;
pub mod feed;
pub mod long_wait;
pub mod narrow;
pub mod one_poisson;
pub mod parts;
pub mod ranges;
pub mod runner;
pub mod shape;
pub mod share_out;
pub mod staged;
pub mod stretch;
pub mod table;
pub mod transformed_rejection;
pub mod unit_gamma;
pub mod urn;
pub mod without_table;
pub mod ziggurats;
