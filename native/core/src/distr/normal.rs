//! `rand`'s normal distribution, on the platform's maths or on portable maths.

use super::{Built, Cost, Dist, Family, Parameters, block};
use crate::sampler::normal::{Maths, attempt};
use crate::vector::ziggurat::FastPath;
use crate::{Error, Stream};

const COST: Cost = Cost { scalar: 8, vector: 4 };
const MOMENTS: &[&str] = &["Mean", "Variance"];

pub(super) const STANDARD: Family =
    Family { name: "normal", parameters: &[], build: |_| standard(Maths::Platform) };
pub(super) const SCALED: Family =
    Family { name: "normal", parameters: MOMENTS, build: |p| scaled(p, Maths::Platform) };
pub(super) const PORTABLE_STANDARD: Family =
    Family { name: "portable_normal", parameters: &[], build: |_| standard(Maths::Portable) };
pub(super) const PORTABLE_SCALED: Family =
    Family { name: "portable_normal", parameters: MOMENTS, build: |p| scaled(p, Maths::Portable) };

fn standard(maths: Maths) -> Built {
    Ok(Dist::floats(COST, move |stream, out| fill(stream, out, maths)))
}

/// Cannot overflow: the deviation is far below the last place of the largest float.
fn scaled(parameters: &Parameters, maths: Maths) -> Built {
    let mean = parameters.number(0)?;
    let deviation = parameters.non_negative(1)?.sqrt();
    Ok(Dist::floats(COST, move |stream, out| {
        fill(stream, out, maths)?;
        out.iter_mut().for_each(|x| *x = mean + deviation * *x);
        Ok(())
    }))
}

fn fill(stream: &mut dyn Stream, out: &mut [f64], maths: Maths) -> Result<(), Error> {
    block::fill(stream, out, |block| {
        let path = block.path();
        loop {
            path.run(FastPath(block));
            if !block.has_words() {
                return Ok(());
            }
            if let Some(value) = attempt(block, maths)? {
                block.push(value);
            }
        }
    })
}
