//! Ways to run a family's formula. [`runner`] has what a family can ask for. [`keep`],
//! [`direct`] and [`columns`] are the three runners, and the other two files their loops.

pub mod columns;
pub mod direct;
pub mod integer_range;
pub mod keep;
pub mod of_pieces;
pub mod of_variates;
pub mod runner;
