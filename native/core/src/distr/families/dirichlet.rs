//! Gammas over their sum. One of a small shape is kept as a gamma and an exponent,
//! and only the differences of a row's exponents are raised, so no row is all zeros.

use super::{Built, Cost, Family, Parameters, Prepared};
use crate::distr::method::attempts::{BATCH, evaluate_all};
use crate::distr::method::feed::Pairs;
use crate::distr::method::parts::{OVERHANG, Part, draw_columns, least_pairs};
use crate::distr::method::unit_gamma::UnitGamma;
use crate::maths::Maths;
use crate::simd::Path;
use crate::{Error, Stream, try_vec};

pub const DIRICHLET: Family = Family::new("dirichlet", &["Alphas"], build).of_vectors(0);

fn build(parameters: &Parameters) -> Built {
    let alphas = parameters.list(0, f64::MIN_POSITIVE.., "a list of numbers > 0")?;
    let (dimension, least) = (alphas.len(), alphas.iter().copied().fold(1.0, f64::min));
    let batch = dimension * (BATCH / dimension).max(1);
    let tiled = |of: &dyn Fn(f64) -> f64| {
        let row: Vec<_> = alphas.iter().map(|&alpha| of(alpha)).collect();
        row.into_iter().cycle().take(batch + OVERHANG).collect::<Vec<_>>()
    };
    let dirichlet = Dirichlet {
        dimension,
        batch,
        least,
        scale: if alphas.iter().any(|&alpha| alpha > 1e290) { 1e-18 } else { 1.0 },
        centres: tiled(&|alpha| UnitGamma::new(alpha).centre),
        spreads: tiled(&|alpha| UnitGamma::new(alpha).spread),
        shares: tiled(&|alpha| if alpha < 1.0 { least / alpha } else { 0.0 }),
        parts: [Part::gamma(1.0), Part::Exponential],
    };
    let cost = Cost::in_lanes(if least < 1.0 { 25 } else { 14 });
    Ok(Prepared::filling(cost, move |stream, out| dirichlet.fill(stream, out)).in_rows(dimension))
}

/// Each list has an entry for every element of a batch of whole rows.
struct Dirichlet {
    dimension: usize,
    batch: usize,
    /// Of the alphas and 1.
    least: f64,
    /// So that the sum stays finite.
    scale: f64,
    centres: Vec<f64>,
    spreads: Vec<f64>,
    /// Each gamma is shrunk by exp(-wait * share / least).
    shares: Vec<f64>,
    parts: [Part; 2],
}

impl Dirichlet {
    fn fill(&self, stream: &mut dyn Stream, out: &mut [f64]) -> Result<(), Error> {
        const ON_STACK: usize = 32;
        let (mut left, room) = (out.len(), 2 * (self.batch.min(out.len()) + OVERHANG));
        let (mut on_stack, mut on_heap) = ([0.0; ON_STACK], Vec::new());
        if room > ON_STACK {
            on_heap = try_vec(room)?;
            on_heap.resize(room, 0.0);
        }
        let (gammas, waits) =
            on_stack.get_mut(..room).unwrap_or(&mut on_heap).split_at_mut(room / 2);
        let parts = &self.parts[..if self.least < 1.0 { 2 } else { 1 }];
        let shapes = Some(UnitGamma { centre: &self.centres[..], spread: &self.spreads[..] });
        Pairs::buffered(stream, left * least_pairs(parts), |pairs, path| {
            for values in out.chunks_mut(self.batch) {
                let count = values.len();
                draw_columns(parts, shapes, pairs, path, &mut [gammas, waits], [count, left]);
                left -= count;
                if self.least < 1.0 {
                    self.shrink(path, &gammas[..count], &mut waits[..count], values)?;
                } else {
                    values.copy_from_slice(&gammas[..count]);
                }
                for row in values.chunks_exact_mut(self.dimension) {
                    let sum: f64 = row.iter().map(|value| value * self.scale).sum();
                    row.iter_mut().for_each(|value| *value = *value * self.scale / sum);
                }
            }
            Ok(())
        })
    }

    /// Each gamma times its factor, over the largest factor in its row.
    fn shrink(
        &self,
        path: Path,
        gammas: &[f64],
        waits: &mut [f64],
        values: &mut [f64],
    ) -> Result<(), Error> {
        waits.iter_mut().zip(&self.shares).for_each(|(wait, share)| *wait *= share);
        let per_least = 1.0 / self.least;
        for row in waits.chunks_exact_mut(self.dimension) {
            let smallest =
                row.iter().fold(f64::INFINITY, |least, &x| if x < least { x } else { least });
            row.iter_mut().for_each(|wait| *wait = (smallest - *wait) * per_least);
        }
        path.vectorize(
            #[inline(always)]
            || {
                let (gammas, exponents) = (&gammas[..values.len()], &waits[..values.len()]);
                evaluate_all(
                    #[inline(always)]
                    |maths: Maths, [gamma, exponent]: [f64; 2]| {
                        let factor = maths.exp(exponent);
                        gamma * if exponent < -750.0 { 0.0 } else { factor }
                    },
                    #[inline(always)]
                    |index| [gammas[index], exponents[index]],
                    values,
                )
            },
        )
    }
}
