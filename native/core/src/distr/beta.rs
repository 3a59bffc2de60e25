//! Beta, as X / (X + Y) for two gammas. rand_distr's own `Beta` overflows for
//! very small parameters and cancels for very large ones.

use rand_distr::Exp1;

use super::gamma::UnitGamma;
use super::{Built, Dist, Family, Parameters};

pub(super) const BETA: Family = Family { name: "beta", parameters: &["A", "B"], build };

fn build(parameters: &Parameters) -> Built {
    let (a, b) = (parameters.positive(0)?, parameters.positive(1)?);
    if a >= 1.0 && b >= 1.0 {
        let (x, y) = (UnitGamma::new(a), UnitGamma::new(b));
        return Ok(Dist::each_float(40, move |block| {
            1.0 / (1.0 + y.draw(block, || ()) / x.draw(block, || ()))
        }));
    }
    // A gamma of small shape s underflows. It equals Gamma(s + 1) * exp(-E / s)
    // for an exponential E, so the ratio is taken between logarithms.
    let (x, y) = (UnitGamma::new(a + 1.0), UnitGamma::new(b + 1.0));
    let least = a.min(b);
    Ok(Dist::each_float(100, move |block| {
        let (e_x, e_y): (f64, f64) = (block.sample(&Exp1, || ()), block.sample(&Exp1, || ()));
        let shrink = (e_x * (least / a) - e_y * (least / b)) / least;
        let log_ratio = libm::log(y.draw(block, || ())) - libm::log(x.draw(block, || ())) + shrink;
        1.0 / (1.0 + libm::exp(log_ratio))
    }))
}
