//! Few draws from few colours are made one by one. Others are shared out by a
//! hypergeometric for each colour.

use super::{Built, Family, Numbers, Parameters};
use crate::distr::method::count_quantile::quantile;
use crate::distr::method::feed::rows;
use crate::distr::method::share_out::share_out;
use crate::distr::method::urn::Urn;

pub const MULTIVARIATE_HYPERGEOMETRIC: Family =
    Family::new("multivariate_hypergeometric", &["Counts", "Draws"], build).of_vectors(0);

const FEW_COLOURS: usize = 8;
/// The draws that take as long as one hypergeometric.
const DRAWS_A_COLOUR: u64 = 3;

fn build(parameters: &Parameters) -> Built {
    const COUNTS: &str = "a list of integers >= 0, with a sum below 2^53";
    let given = parameters.list(0, 0.0.., COUNTS)?;
    if given.iter().any(|count| count.fract() != 0.0)
        || given.iter().sum::<f64>() >= (1u64 << 53) as f64
    {
        return Err(parameters.bad(0, COUNTS));
    }
    let counts: Vec<_> = given.iter().map(|&count| count as u64).collect();
    let (dimension, total) = (counts.len(), counts.iter().sum::<u64>());
    let draws = parameters.count(1, ..=total, "an integer from 0 to the sum of Counts")?;

    let prepared = if dimension <= FEW_COLOURS && draws <= DRAWS_A_COLOUR * (dimension as u64 - 1) {
        let ends: [i64; FEW_COLOURS] =
            std::array::from_fn(|last| counts.iter().take(last + 1).sum::<u64>() as i64);
        rows(70, dimension, draws as usize, move |pairs, row: &mut [i64], later_rows| {
            let mut taken = [0; FEW_COLOURS];
            for done in 0..draws {
                pairs.promise(later_rows + (draws - done) as usize);
                let pick = pairs.below(total - done) as i64;
                for (taken, end) in taken.iter_mut().zip(ends) {
                    *taken += i64::from(pick + *taken < end);
                }
            }
            let mut before = 0;
            for (count, so_far) in row.iter_mut().zip(taken) {
                (*count, before) = (so_far - before, so_far);
            }
        })
    } else {
        let mut all = total as f64;
        let colour = |&good: &f64| {
            all -= good;
            [all + good, good]
        };
        share_out(
            draws,
            given[..dimension - 1].iter().map(colour).collect(),
            dimension,
            #[inline(always)]
            |maths, [all, good], drawn, chance| {
                let urn = Urn::new(all, good, drawn);
                urn.unfold(quantile(maths, urn, chance))
            },
        )
    };
    Ok(prepared.in_rows(dimension).within(0.0, draws as f64))
}
