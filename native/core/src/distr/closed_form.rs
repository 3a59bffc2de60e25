//! The continuous distributions that are one formula on one simpler draw.

use rand_distr::{Cauchy, Distribution, LogNormal, Pareto, Triangular, Weibull};

use super::parameters::CHECKED;
use super::uniform::Stretch;
use super::{Built, Dist, Family, Parameters};

pub(super) const LOG_NORMAL: Family = Family {
    name: "log_normal",
    parameters: &["Mean", "Variance"],
    build: |p| wrap(25, LogNormal::new(p.number(0)?, p.non_negative(1)?.sqrt())),
};

pub(super) const CAUCHY: Family = Family {
    name: "cauchy",
    parameters: &["Median", "Scale"],
    build: |p| wrap(45, Cauchy::new(p.number(0)?, p.positive(1)?)),
};

pub(super) const PARETO: Family = Family {
    name: "pareto",
    parameters: &["Scale", "Shape"],
    build: |p| wrap(80, Pareto::new(p.positive(0)?, p.positive(1)?)),
};

pub(super) const WEIBULL: Family = Family {
    name: "weibull",
    parameters: &["Scale", "Shape"],
    build: |p| wrap(100, Weibull::new(p.positive(0)?, p.positive(1)?)),
};

pub(super) const TRIANGULAR: Family =
    Family { name: "triangular", parameters: &["Min", "Mode", "Max"], build: triangular };

fn wrap(
    nanoseconds: u32,
    checked: Result<impl Distribution<f64> + 'static, impl std::fmt::Debug>,
) -> Built {
    let distribution = checked.expect(CHECKED);
    Ok(Dist::each_float(nanoseconds, move |block| block.sample(&distribution, || ())))
}

/// Drawn on [0, 1], because rand_distr squares the width, which can overflow.
fn triangular(parameters: &Parameters) -> Built {
    let min = parameters.number(0)?;
    let max = parameters.within(2, min.., "a number >= Min")?;
    let mode = parameters.within(1, min..=max, "a number from Min to Max")?;
    let stretch = Stretch::new(min, max);
    let peak = if min < max { stretch.invert(mode) } else { 0.0 };
    let unit = Triangular::new(0.0, 1.0, peak).expect(CHECKED);
    Ok(Dist::each_float(20, move |block| stretch.apply(block.sample(&unit, || ())).clamp(min, max)))
}
