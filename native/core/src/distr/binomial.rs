use super::{Built, Family, Parameters, inversion, transformed_rejection};

pub(super) const BINOMIAL: Family = Family { name: "binomial", parameters: &["N", "P"], build };

fn build(parameters: &Parameters) -> Built {
    let n = parameters.count(0, ..=1 << 53, "an integer from 0 to 2^53")?;
    let p = parameters.probability(1)?;
    let (trials, q) = (n as f64, 1.0 - p);
    if trials * p * q <= inversion::MAX_VARIANCE {
        let mode = (((trials + 1.0) * p) as u64).min(n);
        return Ok(inversion::table(0, mode, n, |k| ((trials - k) * p, (k + 1.0) * q)));
    }
    Ok(transformed_rejection::binomial(n, p))
}
