//! A total that is shared out among a vector's elements, one after another. Each
//! takes one word, so many rows can go side by side.

use crate::block::{BLOCK_WORDS, path_for, refuse_zero_state};
use crate::distr::formula::{evaluate, evaluate_all};
use crate::distr::prepared::{Cost, Element, Prepared, TILE_ROWS};
use crate::distr::words::pieces::Precision;
use crate::maths::{Maths, open_unit};
use crate::{Error, Stream};

/// `take(maths, share, left, chance)` is what an element takes of what is left. The
/// element after the last of `shares` gets the rest, and any later ones nothing. `take`
/// must be an `#[inline(always)]` closure: a function by its name stays out of the lanes.
pub fn share_out<Share: Copy + Send + Sync + 'static>(
    total: u64,
    shares: Vec<Share>,
    dimension: usize,
    take: impl Fn(Maths, Share, f64, f64) -> f64 + Copy + Send + Sync + 'static,
) -> Prepared<'static> {
    Prepared::filling(Cost::about(40), move |stream, out: &mut [i64]| {
        refuse_zero_state(stream, out)?;
        let out: &mut [u64] = bytemuck::cast_slice_mut(out);
        for block in out.chunks_mut(dimension * (BLOCK_WORDS / dimension).max(TILE_ROWS)) {
            let rows = block.len() / dimension;
            let shift = Precision::Bits53.fill(stream, &mut block[..rows * shares.len()]);
            // Each word moves to the element that it decides.
            for row in (1..rows).rev() {
                block.copy_within(row * shares.len()..(row + 1) * shares.len(), row * dimension);
            }
            path_for(stream, rows).vectorize(
                #[inline(always)]
                || {
                    for tile in block.chunks_mut(TILE_ROWS * dimension) {
                        let rows = (tile.len() / dimension).min(TILE_ROWS);
                        let (mut left, mut words, mut taken) =
                            ([total as f64; TILE_ROWS], [0; TILE_ROWS], [0.0; TILE_ROWS]);
                        for (column, &share) in shares.iter().enumerate() {
                            for row in 0..rows {
                                words[row] = tile[row * dimension + column] << shift;
                            }
                            evaluate_all(
                                #[inline(always)]
                                move |maths, (left, word)| {
                                    take(maths, share, left, open_unit(word))
                                },
                                #[inline(always)]
                                |row| (left[row], words[row]),
                                &mut taken[..rows],
                            )?;
                            for row in 0..rows {
                                tile[row * dimension + column] = i64::from_float(taken[row]) as u64;
                                left[row] -= taken[row];
                            }
                        }
                        for (row, &rest) in tile.chunks_exact_mut(dimension).zip(&left) {
                            row[shares.len()] = i64::from_float(rest) as u64;
                            row[shares.len() + 1..].iter_mut().for_each(|later| *later = 0);
                        }
                    }
                    Ok(())
                },
            )?;
        }
        Ok(())
    })
}

/// One row of [`share_out`], into zeros.
#[inline(always)]
pub fn share_out_once<Share: Copy + Send + Sync + 'static>(
    total: u64,
    shares: impl Iterator<Item = Share>,
    take: impl Fn(Maths, Share, f64, f64) -> f64 + Copy + Send + Sync + 'static,
    stream: &mut dyn Stream,
    row: &mut [i64],
) -> Result<(), Error> {
    refuse_zero_state(stream, row)?;
    let (mut left, mut column) = (total as f64, 0);
    for share in shares {
        let taken = evaluate(
            #[inline(always)]
            move |maths, [word]: [u64; 1]| take(maths, share, left, open_unit(word)),
            Precision::Bits53.take(stream),
        )?;
        row[column] = i64::from_float(taken);
        (left, column) = (left - taken, column + 1);
    }
    row[column] = i64::from_float(left);
    Ok(())
}
