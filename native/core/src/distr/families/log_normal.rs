use super::Family;
use crate::distr::method::parts::Part;
use crate::distr::method::staged::staged;

pub const LOG_NORMAL: Family = Family::new("log_normal", &["Mean", "Variance"], |parameters| {
    let (mean, deviation) = (parameters.number(0)?, parameters.non_negative(1)?.sqrt());
    Ok(staged(
        [Part::Normal],
        #[inline(always)]
        move |maths, [normal]| maths.exp(mean + deviation * normal),
    ))
});
