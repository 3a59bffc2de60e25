//! Few trials are made one by one. Many are shared out by a binomial for each weight.

use super::{Built, Cost, Family, Numbers, Parameters, Prepared};
use crate::distr::method::count_quantile::{Binomial, quantile};
use crate::distr::method::feed::{AHEAD, Feed, with_scratch};
use crate::distr::method::share_out::share_out;
use crate::distr::method::table::Table;
use crate::distr::prepared::Fill;

pub const MULTINOMIAL: Family = Family::new("multinomial", &["N", "Weights"], build).of_vectors(1);

/// The trials that take as long as one binomial.
const TRIALS_A_WEIGHT: u64 = 10;

fn build(parameters: &Parameters) -> Built {
    const WEIGHTS: &str = "a list of numbers >= 0, at least one of them > 0";
    let trials = parameters.count(0, ..=1 << 53, "an integer from 0 to 2^53")?;
    let given = parameters.list(1, 0.0.., WEIGHTS)?;
    let largest = given.iter().copied().fold(0.0, f64::max);
    // Dividing keeps the sum finite. Zeros at the end must get nothing that rounding leaves over.
    let mut weights: Vec<_> = given.iter().map(|weight| weight / largest).collect();
    let last =
        weights.iter().rposition(|&weight| weight > 0.0).ok_or(parameters.bad(1, WEIGHTS))?;
    weights.truncate(last + 1);
    let few = trials <= TRIALS_A_WEIGHT * last as u64;
    let build = if few { one_by_one } else { by_binomials };
    Ok(build(trials as usize, weights, given.len()).in_rows(given.len()).within(0.0, trials as f64))
}

fn one_by_one(trials: usize, weights: Vec<f64>, dimension: usize) -> Prepared<'static> {
    let nanoseconds = 2 + (trials / dimension) as u32 * if dimension < 100 { 4 } else { 30 };
    let table = Table::new(Feed::Words, 0, weights);
    Prepared::filling(Cost::in_lanes(nanoseconds), move |stream, out: &mut [i64]| {
        out.fill(0);
        let mut left = out.len() / dimension * trials;
        let (mut row, mut due) = (0, trials);
        with_scratch(left, |scratch| {
            while left > 0 {
                let mut picks: &[i64] = {
                    let picks = bytemuck::cast_slice_mut(&mut scratch[..left.min(AHEAD)]);
                    table.fill(stream, picks)?;
                    picks
                };
                left -= picks.len();
                while let Some(part @ [_, ..]) = picks.split_off(..due.min(picks.len())) {
                    let counts = &mut out[row * dimension..][..dimension];
                    part.iter().for_each(|&pick| counts[pick as usize] += 1);
                    (row, due) =
                        if part.len() == due { (row + 1, trials) } else { (row, due - part.len()) };
                }
            }
            Ok(())
        })
    })
}

fn by_binomials(trials: usize, weights: Vec<f64>, dimension: usize) -> Prepared<'static> {
    // Summed from the end, so that no share is a difference.
    let mut later = weights[weights.len() - 1];
    let share = |&weight: &f64| {
        let (rarer, is_later) = (weight.min(later), later < weight);
        later += weight;
        (rarer / later, is_later)
    };
    let mut shares: Vec<_> = weights.iter().rev().skip(1).map(share).collect();
    shares.reverse();
    share_out(
        trials as u64,
        shares,
        dimension,
        #[inline(always)]
        |maths, (p, is_later), trials, chance| {
            let rarer = quantile(maths, Binomial { trials, p }, chance);
            if is_later { trials - rarer } else { rarer }
        },
    )
}
