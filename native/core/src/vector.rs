//! The choice of instruction set. Each kernel lies beside the sampler or generator
//! that it speeds up, and gives exactly what the scalar code gives.

pub use crate::generator::LaneStarts;
pub use crate::simd::{PATH_VARIABLE, Path, UnknownPath};
