use rand_distr::Hypergeometric;

use super::parameters::CHECKED;
use super::{Built, Dist, Family, Parameters, inversion};

pub(super) const HYPERGEOMETRIC: Family =
    Family { name: "hypergeometric", parameters: &["Population", "Successes", "Draws"], build };

fn build(parameters: &Parameters) -> Built {
    const PART: &str = "an integer from 0 to Population";
    // Further up, rand_distr's differences of log-factorials lose their digits.
    let population = parameters.count(0, ..=10_000_000_000, "an integer from 0 to 10^10")?;
    let successes = parameters.count(1, ..=population, PART)?;
    let draws = parameters.count(2, ..=population, PART)?;

    let [all, good, drawn] = [population, successes, draws].map(|count| count as f64);
    let variance = drawn * good * (all - good) * (all - drawn) / (all * all * (all - 1.0)).max(1.0);
    // This also takes every case for which rand_distr would loop over the population.
    if variance <= inversion::MAX_VARIANCE {
        let (low, high) = ((successes + draws).saturating_sub(population), successes.min(draws));
        let mode = (((drawn + 1.0) * (good + 1.0) / (all + 2.0)) as u64).clamp(low, high);
        let ratio = |k: f64| ((good - k) * (drawn - k), (k + 1.0) * (all - good - drawn + k + 1.0));
        return Ok(inversion::table(low, mode, high, ratio));
    }
    let hypergeometric = Hypergeometric::new(population, successes, draws).expect(CHECKED);
    Ok(Dist::each_integer(100, move |block| block.sample(&hypergeometric, || ()) as i64))
}
