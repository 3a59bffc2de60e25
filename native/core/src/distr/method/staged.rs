//! Samplers made of normals, exponentials and gammas, each of which takes a
//! varying number of pairs. The parts are drawn first, and a formula in lanes
//! then makes the values.
//!
//! Nearly every part takes its least number of pairs. So each lane guesses that
//! all before it did, and the first lane that proves wrong is redone alone.

use fearless_simd::prelude::*;

use super::attempts::{BATCH, Formula, convert, evaluate, evaluate_all};
use super::feed::Pairs;
use super::unit_gamma::UnitGamma;
use super::ziggurats::{EXPONENTIAL, Layers, NORMAL};
use crate::distr::prepared::{Cost, Element, Prepared};
use crate::maths::{Maths, TWO_TO_MINUS_53};
use crate::simd::{Kernel, Path};

/// A batch of one part, with room for a last vector to overhang.
pub type Column = [f64; BATCH + 8];

#[derive(Clone, Copy)]
pub enum Part {
    Normal,
    Exponential,
    /// In [0, 1).
    Unit,
    Gamma(UnitGamma),
}

impl Part {
    pub fn gamma(shape: f64) -> Self {
        Self::Gamma(UnitGamma::new(shape))
    }

    #[inline(always)]
    pub fn least_pairs(&self) -> usize {
        if matches!(self, Self::Gamma(_)) { 2 } else { 1 }
    }

    #[inline(always)]
    pub fn draw(&self, tables: Tables, pairs: &mut Pairs) -> f64 {
        match self {
            Self::Normal => tables.0.draw(pairs),
            Self::Exponential => tables.1.draw(pairs),
            Self::Unit => pairs.unit(),
            Self::Gamma(gamma) => gamma.draw(tables.0, pairs),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Tables(&'static Layers<true>, &'static Layers<false>);

impl Tables {
    pub fn get() -> Self {
        Self(&NORMAL, &EXPONENTIAL)
    }
}

/// Floats, as `formula` of the `parts`, which are drawn in order.
pub fn staged<const P: usize>(
    parts: [Part; P],
    formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
) -> Prepared<'static> {
    staged_as::<f64, P>(parts, formula)
}

pub fn staged_as<T: Element, const P: usize>(
    parts: [Part; P],
    formula: impl Fn(Maths, [f64; P]) -> f64 + Copy + Send + Sync + 'static,
) -> Prepared<'static> {
    let (tables, least) = (Tables::get(), least_pairs(&parts));
    Prepared::either(
        Cost::in_lanes(3 + 4 * least as u32),
        move |stream| {
            let (pairs, mut drawn) = (&mut Pairs::direct(stream)?, [0.0; P]);
            for (value, part) in drawn.iter_mut().zip(&parts) {
                *value = part.draw(tables, pairs);
            }
            evaluate(formula, drawn).map(T::from_float)
        },
        move |stream, out| {
            let mut left = out.len();
            Pairs::buffered(stream, left * least, |pairs, path| {
                let columns = &mut [[0.0; _]; P];
                for values in bytemuck::cast_slice_mut::<T, f64>(out).chunks_mut(BATCH) {
                    draw_columns(&parts, pairs, path, columns, [values.len(), left]);
                    left -= values.len();
                    finish::<T, P>(path, formula, columns, values)?;
                }
                Ok(())
            })
        },
    )
}

pub fn least_pairs(parts: &[Part]) -> usize {
    parts.iter().map(Part::least_pairs).sum()
}

fn finish<T: Element, const P: usize>(
    path: Path,
    formula: impl Formula<[f64; P]>,
    columns: &[Column; P],
    values: &mut [f64],
) -> Result<(), crate::Error> {
    path.vectorize(
        #[inline(always)]
        || {
            // Copies, which the compiler knows that no store can change.
            let (formula, columns, length) = (formula, columns, values.len().min(BATCH));
            let values = &mut values[..length];
            evaluate_all(
                formula,
                #[inline(always)]
                |index| {
                    let mut drawn = [0.0; P];
                    for (value, column) in drawn.iter_mut().zip(columns) {
                        *value = column[index];
                    }
                    drawn
                },
                values,
            )?;
            convert::<T>(values);
            Ok(())
        },
    )
}

/// Draws `count` rows of `parts`, of the `left` that are sure to be drawn.
pub fn draw_columns(
    parts: &[Part],
    pairs: &mut Pairs,
    path: Path,
    columns: &mut [Column],
    [count, left]: [usize; 2],
) {
    let (tables, stride) = (Tables::get(), least_pairs(parts));
    let rows = &mut Rows { parts, tables, stride, pairs, columns, count, left };
    if path.run(&mut *rows).is_none() {
        (0..count).for_each(|row| rows.draw_one(row));
    }
}

struct Rows<'a, 'b> {
    parts: &'a [Part],
    tables: Tables,
    stride: usize,
    pairs: &'a mut Pairs<'b>,
    columns: &'a mut [Column],
    count: usize,
    left: usize,
}

impl Rows<'_, '_> {
    #[inline(always)]
    fn draw_one(&mut self, row: usize) {
        self.pairs.promise((self.left - row) * self.stride);
        for (part, column) in self.parts.iter().zip(&mut *self.columns) {
            column[row] = part.draw(self.tables, self.pairs);
        }
    }

    /// With a constant stride, the compiler picks the loads that suit it.
    #[inline(always)]
    fn draw_all<S: Simd>(&mut self, simd: S, stride: usize) {
        let (lanes, mut row) = (S::u64s::LEN, 0);
        while row < self.count {
            let (mut ahead, start) = (self.pairs.ahead(), row);
            while let Some(window) = ahead.get(..lanes * stride) {
                let sure = guess(simd, self.parts, self.tables, window, stride, self.columns, row);
                if sure != (1 << lanes) - 1 || row + lanes >= self.count {
                    row = self.count.min(row + sure.trailing_ones() as usize);
                    break;
                }
                (row, ahead) = (row + lanes, &ahead[lanes * stride..]);
            }
            self.pairs.skip((row - start) * stride);
            if row < self.count {
                self.draw_one(row);
                row += 1;
            }
        }
    }
}

impl Kernel for &mut Rows<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        match self.stride {
            1 => self.draw_all(simd, 1),
            2 => self.draw_all(simd, 2),
            stride => self.draw_all(simd, stride),
        }
    }
}

/// Writes a vector of each part at `row`, and returns a bit for each lane that is sure.
#[inline(always)]
fn guess<S: Simd>(
    simd: S,
    parts: &[Part],
    tables: Tables,
    window: &[u64],
    stride: usize,
    columns: &mut [Column],
    row: usize,
) -> u64 {
    let (mut all_sure, mut at) = (S::mask64s::splat(simd, true), 0);
    for (part, column) in parts.iter().zip(columns).take(stride) {
        let pieces = Strided { window, stride, at };
        let (values, sure) = match part {
            Part::Normal => tables.0.guess::<S>(pieces.load(simd), |lane| pieces.get(lane) as u8),
            Part::Exponential => {
                tables.1.guess::<S>(pieces.load(simd), |lane| pieces.get(lane) as u8)
            }
            Part::Unit => (pieces.units(simd), all_sure),
            Part::Gamma(gamma) => {
                let (normals, sure) =
                    tables.0.guess::<S>(pieces.load(simd), |lane| pieces.get(lane) as u8);
                let (proposal, units) =
                    (gamma.propose(normals), Strided { at: at + 1, ..pieces }.units(simd));
                (proposal.value, sure & proposal.bound.simd_lt(units * proposal.root.min(1.0)))
            }
        };
        values.store_slice(&mut column[row..][..S::u64s::LEN]);
        all_sure &= sure;
        at += part.least_pairs();
    }
    all_sure.to_bitmask()
}

/// The pair at the same place in each lane's row.
#[derive(Clone, Copy)]
struct Strided<'a> {
    window: &'a [u64],
    stride: usize,
    at: usize,
}

impl Strided<'_> {
    #[inline(always)]
    fn get(self, lane: usize) -> u64 {
        self.window[lane * self.stride..][..self.stride][self.at]
    }

    #[inline(always)]
    fn load<S: Simd>(self, simd: S) -> S::u64s {
        S::u64s::from_fn(
            simd,
            #[inline(always)]
            |lane| self.get(lane),
        )
    }

    #[inline(always)]
    fn units<S: Simd>(self, simd: S) -> S::f64s {
        S::f64s::float_from(self.load(simd) >> 11) * TWO_TO_MINUS_53
    }
}
