//! `rand`'s normal distribution, on the platform's maths or on portable maths.

use super::{Built, Cost, Family, Parameters, Prepared};
use crate::block::path_for;
use crate::sampler::normal::Library::{self, Platform, Portable};
use crate::sampler::ziggurat::{self, Ziggurat};

const COST: Cost = Cost { scalar: 8, vector: 4 };
const MOMENTS: &[&str] = &["Mean", "Variance"];

pub const STANDARD: Family = Family::new("normal", &[], |_| standard(Platform));
pub const SCALED: Family = Family::new("normal", MOMENTS, |p| scaled(p, Platform));
pub const PORTABLE_STANDARD: Family = Family::new("portable_normal", &[], |_| standard(Portable));
pub const PORTABLE_SCALED: Family =
    Family::new("portable_normal", MOMENTS, |p| scaled(p, Portable));

fn standard(library: Library) -> Built {
    Ok(Prepared::either(
        COST,
        move |stream| library.sample(stream),
        move |stream, out| ziggurat::fill(&library, stream, out),
    ))
}

/// Cannot overflow: the deviation is far below the last place of the largest float.
fn scaled(parameters: &Parameters, library: Library) -> Built {
    let mean = parameters.number(0)?;
    let deviation = parameters.non_negative(1)?.sqrt();
    let scale = move |x: f64| mean + deviation * x;
    Ok(Prepared::either(
        COST,
        move |stream| library.sample(stream).map(scale),
        move |stream, out| {
            ziggurat::fill(&library, stream, out)?;
            path_for(stream, out.len()).map_in_place(out, scale);
            Ok(())
        },
    ))
}
