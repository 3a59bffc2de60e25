//! `rand`'s normal distribution, on the platform's maths or on portable maths.

use super::block::Block;
use super::{Built, Cost, Dist, Family, Parameters};
use crate::sampler::ZIGGURAT_LAYERS;
use crate::sampler::normal::{self, Maths};
use crate::vector::ziggurat::{self, PackedLayers, Ziggurat};
use crate::{Error, Format};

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
    Ok(Dist::floats(COST, move |stream, out| ziggurat::fill(&maths, stream, out)))
}

/// Cannot overflow: the deviation is far below the last place of the largest float.
fn scaled(parameters: &Parameters, maths: Maths) -> Built {
    let mean = parameters.number(0)?;
    let deviation = parameters.non_negative(1)?.sqrt();
    Ok(Dist::floats(COST, move |stream, out| {
        ziggurat::fill(&maths, stream, out)?;
        out.iter_mut().for_each(|x| *x = mean + deviation * *x);
        Ok(())
    }))
}

impl Ziggurat for Maths {
    #[inline(always)]
    fn layers(&self) -> &PackedLayers {
        static LAYERS: PackedLayers = PackedLayers::new(&ZIGGURAT_LAYERS);
        &LAYERS
    }

    #[inline(always)]
    fn shifts(&self, format: Format) -> (u32, Option<u32>) {
        let (magnitude, sign) = normal::magnitude_and_sign_shifts(format);
        (magnitude, Some(sign))
    }

    #[inline(always)]
    fn attempt(&self, block: &mut Block) -> Result<(f64, bool), Error> {
        normal::attempt(block, *self)
    }
}
