use rand_nif_core::distr::{Dist, FAMILIES, Number};
use rand_nif_core::{Error, Stream};

pub fn dist(name: &str, parameters: &[Number]) -> Dist<'static> {
    let family = FAMILIES.iter().find(|f| f.name == name && f.parameters.len() == parameters.len());
    family.unwrap().with(parameters).unwrap()
}

/// Each value's 64 bits.
pub fn draw(dist: &Dist, stream: &mut dyn Stream, count: usize) -> Result<Vec<u64>, Error> {
    let mut out = vec![0xdead_beef_u64; count];
    match dist {
        Dist::Floats(floats) => floats.fill(stream, bytemuck::cast_slice_mut(&mut out))?,
        Dist::Integers(integers) => integers.fill(stream, bytemuck::cast_slice_mut(&mut out))?,
        Dist::Bignums(_) => panic!("not a 64-bit distribution"),
    }
    Ok(out)
}
