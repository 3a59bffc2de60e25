use super::Family;
use super::gamma::gamma;

pub const CHI_SQUARED: Family =
    Family::new("chi_squared", &["K"], |parameters| Ok(gamma(parameters.positive(0)? / 2.0, 2.0)));
