//! Numbers and lists, to and from terms.

pub mod cells;
pub mod integer;
