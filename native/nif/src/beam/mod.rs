//! The boundary with the BEAM, where rustler has no safe or no cheap way. All
//! of the project's `unsafe` code is below this module.
#![allow(unsafe_code)]

mod allocator;
pub mod entropy;
pub mod entry;
pub mod system;
pub mod terms;
