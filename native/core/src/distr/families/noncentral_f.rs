use super::Family;
use super::f::SmallRatio;
use super::noncentral_chi_squared::excess;
use crate::distr::method::parts::Part::{self, Exponential, Normal};

pub const NONCENTRAL_F: Family =
    family!("noncentral_f", &["Df1", "Df2", "Lambda"], Floats, |parameters, run| {
        let (a, b) = (parameters.positive(0)? / 2.0, parameters.positive(1)? / 2.0);
        let lambda = parameters.non_negative(2)?;
        if a >= 1.5 && b >= 1.0 {
            let (parts, shift) = ([Part::gamma(a - 0.5), Normal, Part::gamma(b)], lambda.sqrt());
            return Ok(run.staged(
                parts,
                #[inline(always)]
                move |_, [x, normal, y]| {
                    ((x + 0.5 * (normal + shift) * (normal + shift)) / a) / (y / b)
                },
            ));
        }
        // The square of a noncentral t.
        if a == 0.5 && b >= 1.0 {
            let shift = lambda.sqrt();
            return Ok(run.staged(
                [Normal, Part::gamma(b)],
                #[inline(always)]
                move |_, [normal, y]| (normal + shift) * (normal + shift) / (y / b),
            ));
        }
        let ratio = SmallRatio::new(a, b);
        let parts =
            [Part::gamma(a), Exponential, Part::gamma(b), Exponential, Exponential, Normal, Normal];
        Ok(run.staged(
            parts,
            #[inline(always)]
            move |maths, [x, wait_x, y, wait_y, arrival, first, second]| {
                ratio.of(
                    maths,
                    [x, wait_x, y, wait_y],
                    0.5 * excess(lambda, arrival, [first, second]),
                )
            },
        ))
    })
    .taking(150);
