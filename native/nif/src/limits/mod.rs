//! What keeps a call from holding a scheduler or exhausting the VM's memory.

pub mod memory;
pub mod schedule;
