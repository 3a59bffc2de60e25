use super::{Family, Prepared};
use crate::distr::method::parts::Part;
use crate::distr::method::staged::staged;
use crate::distr::method::unit_gamma::shrunk;

pub const GAMMA: Family =
    Family::new("gamma", &["Shape", "Scale"], |p| Ok(gamma(p.positive(0)?, p.positive(1)?)));

pub fn gamma(shape: f64, scale: f64) -> Prepared<'static> {
    if shape >= 1.0 {
        return staged(
            [Part::gamma(shape)],
            #[inline(always)]
            move |_, [gamma]| gamma * scale,
        );
    }
    let inverse = 1.0 / shape;
    staged(
        [Part::gamma(shape), Part::Exponential],
        #[inline(always)]
        move |maths, [gamma, wait]| shrunk(maths, gamma, -inverse * wait, scale),
    )
}
