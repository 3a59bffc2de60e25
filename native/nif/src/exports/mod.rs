//! The NIFs that `lib.rs` lists, by the job that they do.

pub mod about;
pub mod choose;
pub mod each;
pub mod foreign;
pub mod list;
pub mod logits;
pub mod order;
pub mod packed;
pub mod position;
pub mod seed;
pub mod single;
pub mod statistic;
pub mod string;
pub mod unprepared;
pub mod weights;
