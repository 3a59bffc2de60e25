use rand_distr::Zipf;

use super::parameters::CHECKED;
use super::{Built, Dist, Family, Parameters};

pub(super) const ZIPF: Family = Family { name: "zipf", parameters: &["N", "S"], build };

fn build(parameters: &Parameters) -> Built {
    let n = parameters.count(0, 1..=1 << 53, "an integer from 1 to 2^53")? as f64;
    let s = parameters.non_negative(1)?;
    // rand_distr divides by 1 - S, which costs more accuracy than this does.
    let s = if (s - 1.0).abs() < 1e-8 { 1.0 } else { s };
    // Beyond this, rank 2 is less likely than the smallest float.
    let zipf = Zipf::new(n, s.min(1100.0)).expect(CHECKED);
    Ok(Dist::each_integer(250, move |block| block.sample(&zipf, || ()).min(n) as i64))
}
