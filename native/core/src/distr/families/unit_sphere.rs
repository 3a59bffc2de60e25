//! Every direction with the same chance.
//!
//! Normals over their length: Muller, "A Note on a Method for Generating Points
//! Uniformly on N-Dimensional Spheres", 1959.
//!
//! A value takes a portable normal for each dimension.

use super::{Cost, Family, Numbers, Prepared};
use crate::block::refuse_zero_state;
use crate::sampler::normal::Library;
use crate::sampler::ziggurat;

pub const UNIT_SPHERE: Family = Family::new("unit_sphere", &["Dimensions"], |parameters| {
    let dimension = parameters.count(0, 1..=1 << 53, "an integer from 1 to 2^53")? as usize;
    let prepared = Prepared::filling(Cost { scalar: 12, vector: 8 }, move |stream, out| {
        refuse_zero_state(stream, out)?;
        ziggurat::fill(&Library::Portable, stream, out)?;
        for row in out.chunks_exact_mut(dimension) {
            let length = row.iter().map(|x| x * x).sum::<f64>().sqrt();
            if length > 0.0 {
                row.iter_mut().for_each(|x| *x /= length);
            } else {
                row[0] = 1f64.copysign(row[0]);
            }
        }
        Ok(())
    });
    Ok(prepared.in_rows(dimension))
})
.of_vectors(0);
