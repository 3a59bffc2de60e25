//! Few draws from few colours are made one by one. Others are shared out by a
//! hypergeometric for each colour.

use super::{Built, Family, Parameters};
use crate::distr::method::counts::hypergeometric;
use crate::distr::method::feed::rows;
use crate::distr::method::urn::Urn;

pub const MULTIVARIATE_HYPERGEOMETRIC: Family =
    Family::new("multivariate_hypergeometric", &["Counts", "Draws"], build).of_vectors(0);

const FEW_COLOURS: usize = 8;
/// The draws that take as long as one hypergeometric.
const DRAWS_A_COLOUR: u64 = 12;

fn build(parameters: &Parameters) -> Built {
    const COUNTS: &str = "a list of integers >= 0, with a sum below 2^53";
    let given = parameters.list(0, 0.0.., COUNTS)?;
    if given.iter().any(|count| count.fract() != 0.0)
        || given.iter().sum::<f64>() >= (1u64 << 53) as f64
    {
        return Err(parameters.bad(0, COUNTS));
    }
    let counts: Vec<_> = given.iter().map(|&count| count as u64).collect();
    let (dimension, total) = (counts.len(), counts.iter().sum());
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
        rows(150, dimension, dimension - 1, move |pairs, row: &mut [i64], later_rows| {
            let (mut all, mut left) = (total, draws);
            for (index, &good) in counts[..dimension - 1].iter().enumerate() {
                pairs.promise(later_rows + dimension - 1 - index);
                row[index] = hypergeometric(pairs, &Urn::new(all, good, left));
                (all, left) = (all - good, left - row[index] as u64);
            }
            row[dimension - 1] = left as i64;
        })
    };
    Ok(prepared.in_rows(dimension).within(0.0, draws as f64))
}
