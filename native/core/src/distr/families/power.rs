use super::Family;
use crate::distr::method::attempts::inversion;
use crate::distr::method::feed::Feed;
use crate::maths::open_unit;

/// The float's own last place already outweighs what `pow` would gain in accuracy.
pub const POWER: Family = Family::new("power", &["A"], |parameters| {
    let inverse = 1.0 / parameters.positive(0)?;
    Ok(inversion(
        Feed::Words,
        8,
        #[inline(always)]
        move |maths, [bits]| maths.exp(inverse * maths.log(open_unit(bits))),
    ))
});
