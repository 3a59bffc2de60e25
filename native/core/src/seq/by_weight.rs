//! One pick from packed weights, with no table: a sum, and a scan.

use std::cell::Cell;
use std::ops::Add;

use super::check_in;
use crate::Error;
use crate::maths::power_of_two;
use crate::pack::Type;

/// The weights that are read at a time.
const BATCH: usize = 256;
/// The running sum is kept at this many points, so that the scan need only start at the nearest.
const MARKS: usize = 32;

/// The position, from 0, of the first weight whose running sum exceeds `unit` times the total.
/// If rounding leaves none, it is the last weight above zero. Floats are added in order, and
/// integers exactly.
pub fn pick_by_weight(
    weights: &[u8],
    kind: Type,
    unit: f64,
    keep_going: &dyn Fn() -> bool,
) -> Result<usize, Error> {
    let (weights, unit) = (Weights { bytes: weights, kind, keep_going }, unit.max(0.0));
    if !kind.is_float() {
        let read = |bytes: &[u8], out: &mut [u128]| {
            let integers = &mut [0; BATCH][..out.len()];
            kind.read_integers(bytes, integers);
            out.iter_mut().zip(&*integers).for_each(|(wide, &n)| *wide = u128::from(n as u64));
            kind == Type::U64 || integers.iter().fold(0, |all, n| all | n) >= 0
        };
        return weights.pick(read, |total| Some((unit * total as f64) as u128));
    }
    let last_total = Cell::new(0.0);
    let scaled_by = |scale: f64| {
        let read = |bytes: &[u8], out: &mut [f64]| {
            kind.read(bytes, out);
            out.iter_mut().fold(true, |are_valid, weight| {
                let is_valid = (*weight >= 0.0) & (*weight <= f64::MAX);
                *weight *= scale;
                are_valid & is_valid
            })
        };
        weights.pick(read, |total| {
            last_total.set(total);
            total.is_normal().then_some(unit * total)
        })
    };
    match scaled_by(1.0) {
        // A share of a subnormal total would be rounded to a few values.
        Err(Error::Overflow) if last_total.get() < 1.0 => scaled_by(power_of_two(64)),
        Err(Error::Overflow) => scaled_by(power_of_two(-64)),
        picked => picked,
    }
}

struct Weights<'a> {
    bytes: &'a [u8],
    kind: Type,
    keep_going: &'a dyn Fn() -> bool,
}

impl Weights<'_> {
    /// `read` says whether the weights are valid, and `target` gives none for a total that must be scaled.
    fn pick<T: Copy + Default + PartialOrd + Add<Output = T>>(
        &self,
        read: impl Fn(&[u8], &mut [T]) -> bool,
        target: impl Fn(T) -> Option<T>,
    ) -> Result<usize, Error> {
        let (width, zero) = (self.kind.bytes(), T::default());
        let batches = self.bytes.chunks(BATCH * width).enumerate();
        let stretch = batches.len().div_ceil(MARKS);
        let (mut batch, mut marks, mut sum) = ([zero; BATCH], [(0, zero); MARKS], zero);
        for (index, bytes) in batches.clone() {
            check_in(index * BATCH + BATCH - 1, self.keep_going)?;
            let batch = &mut batch[..bytes.len() / width];
            if !read(bytes, batch) {
                return Err(Error::BadWeights);
            }
            if index % stretch == 0 {
                marks[index / stretch] = (index, sum);
            }
            sum = batch.iter().fold(sum, |sum, &weight| sum + weight);
        }
        if sum == zero {
            return Err(Error::BadWeights);
        }
        let target = target(sum).ok_or(Error::Overflow)?;
        let marks = marks[..batches.len().div_ceil(stretch)].iter().copied();
        let not_past = marks.take_while(|&(_, before)| before <= target && target < sum);
        let ((start, mut sum), mut last_above_zero) = (not_past.last().unwrap_or((0, zero)), 0);
        for (index, bytes) in batches.skip(start) {
            check_in(index * BATCH + BATCH - 1, self.keep_going)?;
            let batch = &mut batch[..bytes.len() / width];
            read(bytes, batch);
            for (position, &weight) in (index * BATCH..).zip(&*batch) {
                sum = sum + weight;
                if sum > target {
                    return Ok(position);
                }
                last_above_zero = if weight > zero { position } else { last_above_zero };
            }
        }
        Ok(last_above_zero)
    }
}
