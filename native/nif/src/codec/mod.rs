//! Numbers and lists, to and from terms.

pub mod alphabet;
pub mod cells;
pub mod integer;
pub mod packed_type;
pub mod population;
