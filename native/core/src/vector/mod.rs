//! Vector kernels. Each is written once, on fearless_simd's types, and compiled
//! for AVX2 and for AVX-512. Each gives exactly what the scalar samplers give.

mod fill;
mod lane_starts;
mod lanes;
mod path;
pub(crate) mod range;
pub(crate) mod real;
pub(crate) mod ziggurat;

pub(crate) use fill::{fill_byte_groups, fill_uniform, fill_words};
pub use lane_starts::LaneStarts;
pub use path::{PATH_VARIABLE, Path, UnknownPath};

use fearless_simd::Simd;

/// Work that is generic over the instruction set. Everything that `run` calls
/// must be `#[inline(always)]`, or it is compiled for the baseline CPU.
pub(crate) trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}
