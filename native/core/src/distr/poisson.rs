use super::{Built, Family, Parameters, inversion, transformed_rejection};

pub(super) const POISSON: Family = Family { name: "poisson", parameters: &["Mean"], build };

fn build(parameters: &Parameters) -> Built {
    // Counts must stay below 2^53 to be exact as floats.
    let mean = parameters.within(0, 0.0..=1e15, "a number from 0 to 1.0e15")?;
    if mean <= inversion::MAX_VARIANCE {
        return Ok(inversion::table(0, mean as u64, u64::MAX, |k| (mean, k + 1.0)));
    }
    Ok(transformed_rejection::poisson(mean))
}
