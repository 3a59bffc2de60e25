//! Weights that are given by their logarithms.
//!
//! A pick counts each weight in ticks: whole units of 2^-52 of the largest. Ticks add up
//! exactly, so no order of additions can change a result.

use std::cmp::Ordering;
use std::f64::consts::{LN_2, LOG2_E};

use smallvec::SmallVec;

use super::check_in;
use crate::maths::ROUNDER;
use crate::pack::Type;
use crate::simd::Path;
use crate::{Error, try_vec};

/// The logits that are read at a time. A block with none that is kept is read only once.
const BLOCK: usize = 128;
const LANES: usize = 8;

/// Which logits are kept, and what they weigh. The fields apply in their order.
#[derive(Clone, Copy)]
pub struct Filter {
    /// A weight is exp((logit - the largest) / temperature). Zero keeps only the largest.
    pub temperature: f64,
    /// That many of the largest are kept, from 1. Among equals the earlier ranks first.
    pub top_k: usize,
    /// Of those, the fewest of the largest whose share reaches this.
    pub top_p: f64,
    /// Of those, the weights of at least this.
    pub min_p: f64,
}

/// Packed logits that have been checked and filtered.
pub struct Logits<'a> {
    bytes: &'a [u8],
    kind: Type,
    path: Path,
    keep_going: &'a dyn Fn() -> bool,
    /// The largest of each block.
    peaks: SmallVec<[f64; 4]>,
    largest: f64,
    /// From a logit to a power of two.
    scale: f64,
    /// The last that is kept, by rank.
    edge: Ranked,
    min_p: f64,
}

#[derive(Clone, Copy)]
struct Ranked {
    logit: f64,
    position: usize,
}

impl Ranked {
    fn order(&self, other: &Self) -> Ordering {
        let by_logit = other.logit.partial_cmp(&self.logit).unwrap_or(Ordering::Equal);
        by_logit.then(self.position.cmp(&other.position))
    }
}

impl<'a> Logits<'a> {
    /// A NaN, plus infinity, or nothing above minus infinity is [`Error::BadWeights`].
    pub fn new(
        bytes: &'a [u8],
        kind: Type,
        filter: Filter,
        keep_going: &'a dyn Fn() -> bool,
    ) -> Result<Self, Error> {
        let mut logits = Self {
            bytes,
            kind,
            path: Path::active(),
            keep_going,
            peaks: SmallVec::new(),
            largest: f64::NEG_INFINITY,
            scale: (LOG2_E / filter.temperature.abs()).min(f64::MAX),
            edge: Ranked { logit: f64::MIN, position: usize::MAX },
            min_p: 0.0,
        };
        logits.find_peaks()?;
        logits.narrow(
            if filter.temperature == 0.0 { 1 } else { filter.top_k.max(1) },
            filter.top_p,
        )?;
        logits.min_p = filter.min_p.min(1.0);
        Ok(logits)
    }

    /// The position, from 0, of the first weight whose running sum exceeds `unit` times the total.
    pub fn pick(&self, unit: f64) -> Result<usize, Error> {
        let (mut room, mut sums) = ([0.0; BLOCK], SmallVec::<[u64; 4]>::new());
        sums.try_reserve_exact(self.peaks.len()).map_err(|_| Error::OutOfMemory)?;
        for block in 0..self.peaks.len() {
            sums.push(self.weigh(block, &mut room)?);
        }
        let total: u128 = sums.iter().map(|&sum| u128::from(sum)).sum();
        let mut left = ((unit * total as f64) as u128).min(total - 1);
        let mut passes =
            |ticks: u64| left.checked_sub(ticks.into()).map(|rest| left = rest).is_none();
        let block = sums.iter().position(|&sum| passes(sum)).ok_or(Error::BadWeights)?;
        if block + 1 < sums.len() {
            self.weigh(block, &mut room)?;
        }
        let within = room.iter().position(|&weight| passes(ticks(weight)));
        Ok(block * BLOCK + within.ok_or(Error::BadWeights)?)
    }

    /// A weight for each logit. `out` must hold zeros.
    pub fn weights(&self, out: &mut [f64]) -> Result<(), Error> {
        let mut room = [0.0; BLOCK];
        for (block, out) in out.chunks_mut(BLOCK).enumerate() {
            if self.peaks[block] >= self.edge.logit {
                self.weigh(block, &mut room)?;
                out.copy_from_slice(&room[..out.len()]);
            }
        }
        Ok(())
    }

    fn count(&self) -> usize {
        self.bytes.len() / self.kind.bytes()
    }

    /// Filled up to whole lanes with minus infinity.
    #[inline(always)]
    fn read<'r>(&self, block: usize, room: &'r mut [f64; BLOCK]) -> &'r mut [f64] {
        #[inline(always)]
        fn all<const N: usize>(
            bytes: &[u8],
            out: &mut [f64],
            read: impl Fn([u8; N]) -> f64,
        ) -> usize {
            let elements = bytes.as_chunks().0;
            out.iter_mut().zip(elements).for_each(|(logit, &element)| *logit = read(element));
            elements.len().min(out.len())
        }
        let bytes = &self.bytes[block * BLOCK * self.kind.bytes()..];
        let length = match self.kind {
            Type::F64 => all(bytes, room, f64::from_le_bytes),
            Type::F32 => all(bytes, room, |single| f32::from_le_bytes(single).into()),
            Type::Bf16 => all(bytes, room, |top| {
                f32::from_bits(u32::from(u16::from_le_bytes(top)) << 16).into()
            }),
            Type::F16 => all(bytes, room, |half| match u16::from_le_bytes(half) {
                0xfc00 => f64::NEG_INFINITY,
                bits => crate::half::Half::F16.value(bits),
            }),
            kind => {
                kind.read_nearest(bytes, room);
                (bytes.len() / kind.bytes()).min(BLOCK)
            }
        };
        let padded = &mut room[..length.next_multiple_of(LANES)];
        padded[length..].fill(f64::NEG_INFINITY);
        padded
    }

    /// The least and the greatest, in the order of `total_cmp`, where a NaN is beyond the rest.
    #[inline(always)]
    fn extremes(&self, block: usize, room: &mut [f64; BLOCK]) -> [f64; 2] {
        /// As integers, floats of 32 bits are compared in twice the lanes, and need no widening.
        macro_rules! by_bits {
            ($float:ty, $signed:ty, $all:expr) => {{
                let ordered =
                    |bits: $signed| bits ^ (bits >> (<$signed>::BITS - 1) & <$signed>::MAX);
                let (mut least, mut most) = (<$signed>::MAX, <$signed>::MIN);
                for bits in $all {
                    (least, most) = (least.min(ordered(bits)), most.max(ordered(bits)));
                }
                [least, most].map(|key| f64::from(<$float>::from_bits(ordered(key) as _)))
            }};
        }
        let bytes = &self.bytes[block * BLOCK * self.kind.bytes()..];
        let bytes = &bytes[..bytes.len().min(BLOCK * self.kind.bytes())];
        match self.kind {
            Type::F32 => {
                by_bits!(f32, i32, bytes.as_chunks().0.iter().map(|&x| i32::from_le_bytes(x)))
            }
            Type::Bf16 => {
                by_bits!(
                    f32,
                    i32,
                    bytes.as_chunks().0.iter().map(|&x| i32::from(i16::from_le_bytes(x)) << 16)
                )
            }
            _ => by_bits!(f64, i64, self.read(block, room).iter().map(|x| x.to_bits() as i64)),
        }
    }

    fn find_peaks(&mut self) -> Result<(), Error> {
        let (blocks, mut room) = (self.count().div_ceil(BLOCK), [0.0; BLOCK]);
        self.peaks.try_reserve_exact(blocks).map_err(|_| Error::OutOfMemory)?;
        for block in 0..blocks {
            check_in(block * BLOCK + BLOCK - 1, self.keep_going)?;
            let [least, peak] = self.path.vectorize_sparingly(
                #[inline(always)]
                || self.extremes(block, &mut room),
            );
            if least.is_nan() || peak.is_nan() || peak == f64::INFINITY {
                return Err(Error::BadWeights);
            }
            self.peaks.push(peak);
            self.largest = self.largest.max(peak);
        }
        self.largest.is_finite().then_some(()).ok_or(Error::BadWeights)
    }

    /// The block's ticks. Unless it has nothing above the edge, `room` is left with its weights.
    fn weigh(&self, block: usize, room: &mut [f64; BLOCK]) -> Result<u64, Error> {
        check_in(block * BLOCK + BLOCK - 1, self.keep_going)?;
        if self.peaks[block] < self.edge.logit {
            return Ok(0);
        }
        let (largest, scale, min_p, edge) = (self.largest, self.scale, self.min_p, self.edge);
        Ok(self.path.vectorize_sparingly(
            #[inline(always)]
            || {
                let logits = self.read(block, room);
                let through_edge = edge.position.saturating_add(1).saturating_sub(block * BLOCK);
                for logit in logits.iter_mut().skip(through_edge) {
                    *logit = if *logit > edge.logit { *logit } else { f64::NEG_INFINITY };
                }
                let mut sum = 0;
                for logit in logits {
                    let weight = two_to((*logit - largest) * scale);
                    *logit = if (*logit >= edge.logit) & (weight >= min_p) { weight } else { 0.0 };
                    sum += ticks(*logit);
                }
                sum
            },
        ))
    }

    /// Moves the edge in for `top_k` and `top_p`. Only what may be kept is looked at again.
    fn narrow(&mut self, top_k: usize, top_p: f64) -> Result<(), Error> {
        let (largest, scale) = (self.largest, self.scale);
        let ticks_of =
            |ranked: &Ranked| u128::from(ticks(two_to((ranked.logit - largest) * scale)));
        let needed = |total: u128| (libm::ceil(top_p * total as f64) as u128).clamp(1, total);
        let (mut kept, total);
        if top_k < self.count() {
            // That many blocks have a logit at or above this one.
            let mut peaks = try_vec(self.peaks.len())?;
            peaks.extend(&self.peaks);
            let least = match top_k <= peaks.len() {
                true => *peaks.select_nth_unstable_by(top_k - 1, |a: &f64, b| b.total_cmp(a)).1,
                false => f64::MIN,
            };
            kept = self.at_least(least.max(f64::MIN), top_k)?;
            if top_k < kept.len() {
                kept.select_nth_unstable_by(top_k - 1, Ranked::order);
                kept.truncate(top_k);
            }
            self.edge = kept.iter().copied().max_by(Ranked::order).ok_or(Error::BadWeights)?;
            total = kept.iter().map(ticks_of).sum();
        } else if top_p < 1.0 {
            let mut room = [0.0; BLOCK];
            let sums =
                (0..self.peaks.len()).map(|block| self.weigh(block, &mut room).map(u128::from));
            total = sums.sum::<Result<u128, _>>()?;
            // The weights below the slightest are together less than is dropped. Far fewer
            // logits usually reach the share, so those are tried first.
            let slightest =
                (1.0 - top_p) * (total as f64 * f64::EPSILON) / (4 * self.count()) as f64;
            let power = if top_p < 0.999_999 { libm::log2(slightest) } else { -60.0 };
            let down_to = |power: f64| {
                self.at_least((largest + power / scale).next_down().max(f64::MIN), usize::MAX)
            };
            kept = down_to(power + 7.0)?;
            if kept.iter().map(ticks_of).sum::<u128>() < needed(total) {
                kept = down_to(power)?;
            }
        } else {
            return Ok(());
        }
        if top_p < 1.0 {
            let mut lacking = needed(total);
            let mut open = &mut kept[..];
            while open.len() > 1 {
                if !(self.keep_going)() {
                    return Err(Error::Interrupted);
                }
                open.select_nth_unstable_by(open.len() / 2, Ranked::order);
                let (better, worse) = open.split_at_mut(open.len() / 2);
                let share: u128 = better.iter().map(ticks_of).sum();
                (open, lacking) =
                    if share >= lacking { (better, lacking) } else { (worse, lacking - share) };
            }
            self.edge = open[0];
        }
        Ok(())
    }

    /// Of those that equal `least`, only the first `ties`.
    fn at_least(&self, least: f64, mut ties: usize) -> Result<Vec<Ranked>, Error> {
        let (mut found, mut room) = (Vec::new(), [0.0; BLOCK]);
        let mut high = [self.edge; BLOCK];
        for (block, _) in self.peaks.iter().enumerate().filter(|&(_, &peak)| peak >= least) {
            check_in(block * BLOCK + BLOCK - 1, self.keep_going)?;
            found.try_reserve(BLOCK).map_err(|_| Error::OutOfMemory)?;
            let mut count = 0;
            // With no branch, as about half may be high enough.
            for (position, &logit) in (block * BLOCK..).zip(&*self.read(block, &mut room)) {
                high[count % BLOCK] = Ranked { logit, position };
                count += usize::from(logit >= least);
            }
            found.extend(high[..count].iter().filter(|ranked| {
                ranked.logit > least || ties.checked_sub(1).map(|left| ties = left).is_some()
            }));
        }
        Ok(found)
    }
}

/// For a weight from 0 to 1.
#[inline(always)]
fn ticks(weight: f64) -> u64 {
    (1.0 + weight).to_bits() - 1f64.to_bits()
}

/// For a power of at most 0, to 14 digits. It is 0 below the normal floats.
#[inline(always)]
fn two_to(power: f64) -> f64 {
    const SERIES: [f64; 12] = {
        let (mut series, mut nth) = ([1.0; 12], 1);
        while nth < series.len() {
            series[nth] = series[nth - 1] * LN_2 / nth as f64;
            nth += 1;
        }
        series
    };
    let rounded = power + ROUNDER;
    let rest = power - (rounded - ROUNDER);
    // The even and the odd terms apart, which halves the wait.
    let square = rest * rest;
    let half = |from: usize| {
        (0..5).rfold(SERIES[10 + from], |sum, nth| SERIES[2 * nth + from] + square * sum)
    };
    let near_one = half(0) + rest * half(1);
    let scaled = f64::from_bits(near_one.to_bits().wrapping_add(rounded.to_bits() << 52));
    if power > -1021.0 { scaled } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_two_have_14_digits() {
        assert_eq!([two_to(0.0), two_to(-3.0), two_to(f64::NEG_INFINITY)], [1.0, 0.125, 0.0]);
        for power in (0..100_000).map(|step| f64::from(step) * -0.010_201) {
            assert!((two_to(power) / libm::exp2(power) - 1.0).abs() < 1e-14, "{power}");
        }
    }
}
