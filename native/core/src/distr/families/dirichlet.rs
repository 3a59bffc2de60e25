//! Gammas over their sum. One of a small shape is kept as a gamma and an exponent,
//! and only the differences of a row's exponents are raised, so no row is all zeros.

use super::{Built, Cost, Family, Parameters, Prepared};
use crate::distr::method::attempts::{BATCH, evaluate_all};
use crate::distr::method::feed::Pairs;
use crate::distr::method::staged::{Part, Tables};
use crate::maths::Maths;
use crate::simd::Path;
use crate::{Error, try_vec};

pub const DIRICHLET: Family = Family::new("dirichlet", &["Alphas"], build).of_vectors(0);

fn build(parameters: &Parameters) -> Built {
    let alphas = parameters.list(0, f64::MIN_POSITIVE.., "a list of numbers > 0")?;
    let (dimension, least) = (alphas.len(), alphas.iter().copied().fold(1.0, f64::min));
    // So that the sum stays finite.
    let scale = if alphas.iter().any(|&alpha| alpha > 1e290) { 1e-18 } else { 1.0 };
    let share = |alpha: f64| if alpha < 1.0 { least / alpha } else { 0.0 };
    let gammas: Vec<_> = alphas.iter().map(|&alpha| (Part::gamma(alpha), share(alpha))).collect();
    let (tables, batch) = (Tables::get(), dimension * (BATCH / dimension).max(1));

    let cost = Cost::about(if least < 1.0 { 50 } else { 20 });
    let prepared = Prepared::filling(cost, move |stream, out: &mut [f64]| {
        let (mut left, mut shrinks) = (out.len(), Vec::new());
        if least < 1.0 {
            shrinks = try_vec(2 * batch.min(left))?;
            shrinks.resize(2 * batch.min(left), 0.0);
        }
        Pairs::buffered(stream, 2 * left, |pairs, path| {
            for values in out.chunks_mut(batch) {
                for (row, values) in values.chunks_exact_mut(dimension).enumerate() {
                    for (index, (value, (gamma, share))) in
                        values.iter_mut().zip(&gammas).enumerate()
                    {
                        pairs.promise(2 * left);
                        *value = gamma.draw(tables, pairs) * scale;
                        if least < 1.0 {
                            shrinks[row * dimension + index] = if *share > 0.0 {
                                Part::Exponential.draw(tables, pairs) * share
                            } else {
                                0.0
                            };
                        }
                        left -= 1;
                    }
                }
                if least < 1.0 {
                    shrink(path, values, &mut shrinks, dimension, least)?;
                }
                for row in values.chunks_exact_mut(dimension) {
                    let sum: f64 = row.iter().sum();
                    row.iter_mut().for_each(|value| *value /= sum);
                }
            }
            Ok(())
        })
    });
    Ok(prepared.in_rows(dimension))
}

/// Multiplies each value by exp(-shrink / least), over the largest such factor in its row.
fn shrink(
    path: Path,
    values: &mut [f64],
    scratch: &mut [f64],
    dimension: usize,
    least: f64,
) -> Result<(), Error> {
    let (shrinks, factors) = scratch[..2 * values.len()].split_at_mut(values.len());
    for row in shrinks.chunks_exact_mut(dimension) {
        let smallest =
            row.iter().fold(f64::INFINITY, |least, &x| if x < least { x } else { least });
        row.iter_mut().for_each(|shrink| *shrink = smallest - *shrink);
    }
    let per_least = 1.0 / least;
    path.vectorize(
        #[inline(always)]
        || {
            evaluate_all(
                #[inline(always)]
                move |maths: Maths, shrink: f64| {
                    let factor = maths.exp(shrink * per_least);
                    if shrink * per_least < -750.0 { 0.0 } else { factor }
                },
                #[inline(always)]
                |index| shrinks[index],
                factors,
            )?;
            for (value, factor) in values.iter_mut().zip(&*factors) {
                *value *= factor;
            }
            Ok(())
        },
    )
}
