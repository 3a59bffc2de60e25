use super::Family;
use crate::distr::method::feed::Feed;
use crate::distr::method::table::{MAX_VARIANCE, table};
use crate::distr::method::transformed_rejection::Hat;

pub const BINOMIAL: Family = Family::new("binomial", &["N", "P"], |parameters| {
    let n = parameters.count(0, ..=1 << 53, "an integer from 0 to 2^53")?;
    let p = parameters.probability(1)?;
    let (trials, q) = (n as f64, 1.0 - p);
    if trials * p * q <= MAX_VARIANCE {
        let mode = (((trials + 1.0) * p) as u64).min(n);
        return Ok(table(Feed::Pairs, [0, mode, n], |k| ((trials - k) * p, (k + 1.0) * q)));
    }
    // The hat fits only the rarer outcome.
    let (rarer, offset, sign) = if p > 0.5 { (q, trials, -1.0) } else { (p, 0.0, 1.0) };
    Ok(Hat::binomial(trials, rarer).counts(offset, sign).within(0.0, trials))
});
