use rand_distr::{Distribution, Poisson};

use super::parameters::CHECKED;
use super::{Built, Dist, Family, Parameters, inversion};

pub(super) const POISSON: Family = Family { name: "poisson", parameters: &["Mean"], build };

fn build(parameters: &Parameters) -> Built {
    // Further up, floats are too coarse to tell neighbouring counts apart.
    let mean = parameters.within(0, 0.0..=1e15, "a number from 0 to 1.0e15")?;
    if mean <= inversion::MAX_VARIANCE {
        return Ok(inversion::table(0, mean as u64, u64::MAX, |k| (mean, k + 1.0)));
    }
    let poisson = Poisson::new(mean).expect(CHECKED);
    Ok(Dist::each_integer(25, move |block| poisson.sample(block) as i64))
}
