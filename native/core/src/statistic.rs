//! Statistics of vectors of draws. Numbers are added and multiplied in their order, so a
//! result depends neither on the vector path nor on where a block ends.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::{Error, seq, try_vec};

/// The draws that are made at a time: enough to repay starting the lanes, and little enough for L2.
const BLOCK: usize = 15 * 1024;

/// Turns a vector into another of its length.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Running {
    Sum,
    Product,
}

/// Turns a vector into a number.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs)]
pub enum Summary {
    Sum,
    Min,
    Max,
    Mean,
    /// Divided by one less than the length.
    Variance,
    Median,
    /// From 0 to 1, on the line between the two nearest elements.
    Quantile(f64),
}

/// What to make of each vector. Numbers come and go as the bits of an `f64` or an `i64`.
pub struct Statistic {
    /// The draws in a vector, from 1.
    pub length: usize,
    /// Whether the draws are floats.
    pub draws_floats: bool,
    /// Whether a vector must be drawn in one piece, as a sample must.
    pub draws_whole: bool,
    /// These come first, in this order.
    pub running: Vec<Running>,
    /// With none, the result is the vector.
    pub summary: Option<Summary>,
}

impl Statistic {
    /// Whether the results are floats.
    pub fn gives_floats(&self) -> bool {
        self.draws_floats
            || self.running.contains(&Running::Product)
            || !matches!(self.summary, None | Some(Summary::Sum | Summary::Min | Summary::Max))
    }

    /// Whether a whole vector is held in memory.
    pub fn holds_vector(&self) -> bool {
        self.draws_whole || matches!(self.summary, Some(Summary::Median | Summary::Quantile(_)))
    }

    /// Gives `take` the results for `count` vectors. `draw` fills whole vectors, or a part of one.
    pub fn run(
        &self,
        count: usize,
        draw: &mut dyn FnMut(&mut [u64]) -> Result<(), Error>,
        keep_going: &dyn Fn() -> bool,
        take: &mut dyn FnMut(&[u64]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let length = self.length;
        let (vectors, piece) = match BLOCK / length {
            0 => (1, if self.holds_vector() { length } else { BLOCK }),
            vectors => (vectors.min(count).max(1), length),
        };
        let mut block = seq::filled(0, vectors * piece, keep_going)?;
        let mut results = try_vec(vectors)?;
        let (mut carried, mut partial) = (vec![0; self.running.len()], Partial::default());
        for done in (0..count).step_by(vectors) {
            for at in (0..length).step_by(piece) {
                if done + at > 0 && !keep_going() {
                    return Err(Error::Interrupted);
                }
                let piece = piece.min(length - at);
                let block = &mut block[..vectors.min(count - done) * piece];
                draw(block)?;
                let mut are_floats = self.draws_floats;
                for (&running, carried) in self.running.iter().zip(&mut carried) {
                    if running == Running::Product && !are_floats {
                        to_floats(block);
                        are_floats = true;
                    }
                    for part in block.chunks_exact_mut(piece) {
                        accumulate(running, are_floats, (at > 0).then_some(*carried), part)?;
                        *carried = part[piece - 1];
                    }
                }
                let Some(summary) = self.summary else {
                    take(block)?;
                    continue;
                };
                let pieces = Pieces { piece, is_first: at == 0, is_last: at + piece == length };
                results.clear();
                self.summarise(summary, are_floats, block, pieces, &mut partial, &mut results)?;
                if self.gives_floats() && !cast_slice(&results).iter().all(|x: &f64| x.is_finite())
                {
                    return Err(Error::Overflow);
                }
                take(&results)?;
            }
        }
        Ok(())
    }

    fn summarise(
        &self,
        summary: Summary,
        are_floats: bool,
        block: &mut [u64],
        pieces: Pieces,
        partial: &mut Partial,
        results: &mut Vec<u64>,
    ) -> Result<(), Error> {
        let n = self.length as f64;
        let (float, integer) = (f64::from_bits, |bits: u64| i128::from(bits as i64));
        match (summary, are_floats) {
            (Summary::Sum | Summary::Mean, true) => {
                let divisor = if summary == Summary::Mean { n } else { 1.0 };
                let (add, end) =
                    (|sum, x| sum + float(x), |sum: f64| Some((sum / divisor).to_bits()));
                pieces.fold(block, &mut partial.float, results, |_| 0.0, add, end)
            }
            (Summary::Sum, false) if pieces.is_first && pieces.is_last && are_small(block) => {
                let sum = |vector: &[u64]| vector.iter().fold(0u64, |sum, &x| sum.wrapping_add(x));
                // A loop over so few would take longer than the sums.
                match self.length {
                    2 => results.extend(block.as_chunks::<2>().0.iter().map(|two| sum(two))),
                    3 => results.extend(block.as_chunks::<3>().0.iter().map(|three| sum(three))),
                    length => results.extend(block.chunks_exact(length).map(sum)),
                }
                Ok(())
            }
            (Summary::Sum | Summary::Mean, false) => {
                let end = |sum: i128| match summary {
                    Summary::Mean => Some((nearest(sum) / n).to_bits()),
                    _ => i64::try_from(sum).ok().map(|sum| sum as u64),
                };
                pieces.fold(
                    block,
                    &mut partial.integer,
                    results,
                    |_| 0,
                    |sum, x| sum + integer(x),
                    end,
                )
            }
            (Summary::Min | Summary::Max, _) => {
                let is_below = |a: u64, b: u64| match are_floats {
                    true => float(a) < float(b),
                    false => (a as i64) < b as i64,
                };
                let step = |best, x| {
                    let (a, b) = if summary == Summary::Min { (x, best) } else { (best, x) };
                    if is_below(a, b) { x } else { best }
                };
                pieces.fold(block, &mut partial.best, results, |first| first, step, Some)
            }
            // Measured from the first element, so that a large mean cancels before it is squared.
            (Summary::Variance, _) => {
                let step = |(first, sum, squares): (u64, f64, f64), x| {
                    let apart = match are_floats {
                        true => float(x) - float(first),
                        false => nearest(integer(x) - integer(first)),
                    };
                    (first, sum + apart, squares + apart * apart)
                };
                let end = |(_, sum, squares): (u64, f64, f64)| {
                    let spread = squares - sum * (sum / n);
                    spread.is_finite().then(|| (spread.max(0.0) / (n - 1.0)).to_bits())
                };
                pieces.fold(
                    block,
                    &mut partial.moments,
                    results,
                    |first| (first, 0.0, 0.0),
                    step,
                    end,
                )
            }
            (Summary::Median | Summary::Quantile(_), _) => {
                if are_floats {
                    block.iter_mut().for_each(|bits| *bits = ordered(*bits));
                }
                let value =
                    |key: i64| if are_floats { float(ordered(key as u64)) } else { key as f64 };
                let vectors = cast_slice_mut(block).chunks_exact_mut(self.length);
                results.extend(vectors.map(|keys| quantile(summary, keys, value).to_bits()));
                Ok(())
            }
        }
    }
}

/// How a block is cut: into whole vectors, or not at all if it is a part of one.
#[derive(Clone, Copy)]
struct Pieces {
    piece: usize,
    is_first: bool,
    is_last: bool,
}

/// What is known of a vector that goes on in the next block.
#[derive(Default)]
struct Partial {
    float: f64,
    integer: i128,
    best: u64,
    moments: (u64, f64, f64),
}

impl Pieces {
    /// `start` is given a vector's first element, and `end` gives none for an overflow.
    #[inline(always)]
    fn fold<A: Copy>(
        self,
        block: &[u64],
        carried: &mut A,
        results: &mut Vec<u64>,
        start: impl Fn(u64) -> A,
        step: impl Fn(A, u64) -> A,
        end: impl Fn(A) -> Option<u64>,
    ) -> Result<(), Error> {
        // Each step waits for the one before, so four vectors go side by side.
        let mut fours = block.chunks_exact(4 * self.piece);
        for four in &mut fours {
            let (front, back) = four.split_at(2 * self.piece);
            let ((a, b), (c, d)) = (front.split_at(self.piece), back.split_at(self.piece));
            let mut all = [start(a[0]), start(b[0]), start(c[0]), start(d[0])];
            for (((&a, &b), &c), &d) in a.iter().zip(b).zip(c).zip(d) {
                all = [step(all[0], a), step(all[1], b), step(all[2], c), step(all[3], d)];
            }
            for whole in all {
                results.push(end(whole).ok_or(Error::Overflow)?);
            }
        }
        for part in fours.remainder().chunks_exact(self.piece) {
            let before = if self.is_first { start(part[0]) } else { *carried };
            *carried = part.iter().fold(before, |so_far, &x| step(so_far, x));
            if self.is_last {
                results.push(end(*carried).ok_or(Error::Overflow)?);
            }
        }
        Ok(())
    }
}

fn accumulate(
    running: Running,
    are_floats: bool,
    before: Option<u64>,
    part: &mut [u64],
) -> Result<(), Error> {
    if !are_floats {
        let mut sum = before.unwrap_or(0) as i64;
        for x in cast_slice_mut::<_, i64>(part) {
            sum = sum.checked_add(*x).ok_or(Error::Overflow)?;
            *x = sum;
        }
        return Ok(());
    }
    let mut so_far = before.map_or(f64::from(running == Running::Product), f64::from_bits);
    for x in cast_slice_mut::<_, f64>(part) {
        so_far = if running == Running::Sum { so_far + *x } else { so_far * *x };
        *x = so_far;
    }
    // What is not finite stays so.
    so_far.is_finite().then_some(()).ok_or(Error::Overflow)
}

/// Whether no sum of them can overflow.
fn are_small(integers: &[u64]) -> bool {
    let bits = integers.iter().fold(0, |all, x| all | x.wrapping_add(1 << 31));
    bits >> 32 == 0 && integers.len() < 1 << 31
}

fn to_floats(integers: &mut [u64]) {
    integers.iter_mut().for_each(|bits| *bits = (*bits as i64 as f64).to_bits());
}

/// A narrow integer takes one instruction, and a wide one a call.
#[inline(always)]
fn nearest(integer: i128) -> f64 {
    #[cold]
    #[inline(never)]
    fn wide(integer: i128) -> f64 {
        integer as f64
    }
    i64::try_from(integer).map_or_else(|_| wide(integer), |narrow| narrow as f64)
}

/// A float's bits as a signed integer that sorts as the float does, and back.
#[inline(always)]
fn ordered(bits: u64) -> u64 {
    bits ^ ((bits as i64 >> 63) as u64 >> 1)
}

/// It rounds as NumPy's `median` and `quantile` do. The result is never -0.0.
fn quantile(summary: Summary, keys: &mut [i64], value: impl Fn(i64) -> f64) -> f64 {
    let share = if let Summary::Quantile(share) = summary { share } else { 0.5 };
    let place = (keys.len() - 1) as f64 * share;
    let beyond = place - place as usize as f64;
    let (_, &mut low, above) = keys.select_nth_unstable(place as usize);
    let high = if beyond > 0.0 { above.iter().copied().min().unwrap_or(low) } else { low };
    let (low, high) = (value(low), value(high));
    0.0 + match summary {
        _ if beyond == 0.0 => low,
        Summary::Median => (low + high) / 2.0,
        _ if beyond < 0.5 => low + (high - low) * beyond,
        _ => high - (high - low) * (1.0 - beyond),
    }
}
