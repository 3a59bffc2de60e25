use rand_distr::{Binomial, Distribution};

use super::parameters::CHECKED;
use super::{Built, Dist, Family, Parameters, inversion};

pub(super) const BINOMIAL: Family = Family { name: "binomial", parameters: &["N", "P"], build };

fn build(parameters: &Parameters) -> Built {
    let n = parameters.count(0, ..=1 << 53, "an integer from 0 to 2^53")?;
    let p = parameters.probability(1)?;
    let (trials, q) = (n as f64, 1.0 - p);
    if trials * p * q <= inversion::MAX_VARIANCE {
        let mode = (((trials + 1.0) * p) as u64).min(n);
        return Ok(inversion::table(0, mode, n, |k| ((trials - k) * p, (k + 1.0) * q)));
    }
    let binomial = Binomial::new(n, p).expect(CHECKED);
    Ok(Dist::each_integer(50, move |block| binomial.sample(block) as i64))
}
