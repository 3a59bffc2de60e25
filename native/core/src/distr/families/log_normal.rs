use super::Family;
use crate::distr::samplers::variates::Variate;

pub const LOG_NORMAL: Family =
    family!("log_normal", &["Mean", "Variance"], Floats, |parameters, run| {
        let (mean, deviation) = (parameters.number(0)?, parameters.non_negative(1)?.sqrt());
        Ok(run.of_variates(
            [Variate::Normal],
            #[inline(always)]
            move |maths, [normal]| maths.exp(mean + deviation * normal),
        ))
    });
