//! Moves rows: the consecutive parts, of `width` bytes each, of a slice.

use super::positions::swaps;
use super::sample_in_bulk;
use crate::{Error, Stream};

/// Runs `$fixed` with `$n` as a constant for the widths of a few numbers, and otherwise `$other`.
macro_rules! by_width {
    ($width:expr, |$n:ident| $fixed:expr, $other:expr) => {
        by_width!($width, $n, $fixed, $other, 1 2 4 8 16 32)
    };
    ($width:expr, $n:ident, $fixed:expr, $other:expr, $($size:literal)*) => {
        match $width {
            $($size => {
                const $n: usize = $size;
                $fixed
            })*
            _ => $other,
        }
    };
}

/// Copies the rows at `positions` to `out`.
///
/// # Panics
/// If a position is beyond the rows, or `out` has not one row for each.
pub fn gather_rows(rows: &[u8], width: usize, positions: &[u64], out: &mut [u8]) {
    assert_eq!(out.len(), positions.len() * width);
    by_width!(
        width,
        |N| {
            let rows = rows.as_chunks::<N>().0;
            for (row, &position) in out.as_chunks_mut().0.iter_mut().zip(positions) {
                *row = rows[position as usize];
            }
        },
        for (row, &position) in out.chunks_exact_mut(width).zip(positions) {
            row.copy_from_slice(&rows[position as usize * width..][..width]);
        }
    )
}

/// Puts the rows in the order that a sample of them all has.
pub fn permute_rows(
    stream: &mut dyn Stream,
    rows: &mut [u8],
    width: usize,
    keep_going: &dyn Fn() -> bool,
) -> Result<(), Error> {
    let count = rows.len() / width;
    by_width!(
        width,
        |N| sample_in_bulk(stream, rows.as_chunks_mut::<N>().0, count, keep_going).map(drop),
        swaps(stream, count as u64, count, keep_going, &mut |done, places| {
            for (nth, &place) in (done..).zip(places) {
                let (before, rest) = rows.split_at_mut(place as usize * width);
                if let Some(row) = before.get_mut(nth * width..(nth + 1) * width) {
                    row.swap_with_slice(&mut rest[..width]);
                }
            }
            Ok(())
        })
    )
}
