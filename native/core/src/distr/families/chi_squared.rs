use super::Family;
use super::gamma::gamma;

pub const CHI_SQUARED: Family = family!("chi_squared", &["K"], Floats, |parameters, run| Ok(
    gamma(run, parameters.positive_or_zero(0)? / 2.0, 2.0)
));
