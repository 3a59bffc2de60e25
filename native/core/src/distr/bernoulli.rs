use super::{Dist, Family};

/// rand_distr's version draws nothing at P = 1, and here a value must use a word.
pub(super) const BERNOULLI: Family = Family {
    name: "bernoulli",
    parameters: &["P"],
    build: |parameters| {
        let p = parameters.probability(0)?;
        Ok(Dist::each_integer(4, move |block| i64::from(block.unit() < p)))
    },
};
