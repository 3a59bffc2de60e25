//! Random bits for the samplers that `rand` lacks. Words are drawn ahead only
//! where they are sure to be used, so the state never overshoots.

use crate::block::{path_for, refuse_zero_state};
use crate::distr::prepared::{Cost, Element, Prepared};
use crate::maths::unit;
use crate::simd::Path;
use crate::{Error, Stream};

/// The most that is drawn ahead: enough to repay starting the lanes, and under
/// the size at which malloc asks the OS.
pub const AHEAD: usize = 15 * 1024;

/// A formula's random input is a piece of 64 bits. This says how many of those are good.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    /// One word, moved to the top. That is enough for a float, and the choice for a new family.
    Bits53,
    /// A pair of words. It is for formulas that need more, or that follow rand_distr's numbers.
    Bits64,
}

impl Precision {
    /// Returns how far left each piece is still to be shifted.
    #[inline(always)]
    pub fn fill(self, stream: &mut dyn Stream, pieces: &mut [u64]) -> u32 {
        if self == Self::Bits64 {
            stream.fill_pairs(pieces);
            return 0;
        }
        stream.fill_words(pieces);
        64 - stream.format().bits
    }

    #[inline(always)]
    pub fn take<const K: usize>(self, stream: &mut dyn Stream) -> [u64; K] {
        let mut pieces = [0; K];
        if self == Self::Bits53 {
            stream.expect(K);
            let shift = 64 - stream.format().bits;
            pieces.fill_with(|| stream.next_word() << shift);
        } else {
            pieces.fill_with(|| stream.next_pair());
        }
        pieces
    }
}

/// The fewest pairs that a value can take.
#[derive(Clone, Copy)]
pub struct LeastPairs(pub usize);

/// Pairs, for samplers that take a varying number.
pub struct Pairs<'a> {
    stream: &'a mut dyn Stream,
    buffer: &'a mut [u64],
    read: usize,
    end: usize,
}

impl<'a> Pairs<'a> {
    /// For a single value, which repays no drawing ahead.
    #[inline(always)]
    pub fn direct(stream: &'a mut dyn Stream) -> Result<Self, Error> {
        refuse_zero_state(stream, &[()])?;
        Ok(Self { stream, buffer: &mut [], read: 0, end: 0 })
    }

    /// For `work` that takes about `pairs` or more.
    #[inline(always)]
    pub fn buffered(
        stream: &mut dyn Stream,
        pairs: usize,
        work: impl FnOnce(&mut Pairs, Path) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if pairs > 0 {
            refuse_zero_state(stream, &[()])?;
        }
        let path = path_for(stream, pairs);
        with_scratch(pairs, |buffer| work(&mut Pairs { stream, buffer, read: 0, end: 0 }, path))
    }

    /// Promises that at least `pairs` more will be taken.
    #[inline(always)]
    pub fn promise(&mut self, pairs: usize) {
        if self.read == self.end {
            // A plug-in's call starts again for each request, so ask for more than a buffer.
            self.stream.expect(pairs.saturating_mul(2));
            (self.read, self.end) = (0, pairs.min(self.buffer.len()));
            self.stream.fill_pairs(&mut self.buffer[..self.end]);
        }
    }

    #[inline(always)]
    pub fn ahead(&self) -> &[u64] {
        &self.buffer[self.read..self.end]
    }

    #[inline(always)]
    pub fn skip(&mut self, pairs: usize) {
        self.read += pairs;
    }

    #[inline(always)]
    pub fn bits(&mut self) -> u64 {
        if self.read == self.end {
            return self.stream.next_pair();
        }
        self.read += 1;
        self.buffer[self.read - 1]
    }

    /// A float in [0, 1).
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        scalar_unit(self.bits())
    }

    /// Lemire's multiply-and-reject, "Fast Random Integer Generation in an Interval", 2019.
    #[inline(always)]
    pub fn below(&mut self, count: u64) -> u64 {
        loop {
            let product = u128::from(self.bits()) * u128::from(count);
            if product as u64 >= count || product as u64 >= count.wrapping_neg() % count {
                return (product >> 64) as u64;
            }
        }
    }
}

/// [`unit`], in the form that is quicker outside lanes.
#[inline(always)]
pub fn scalar_unit(bits: u64) -> f64 {
    let value = (bits >> 11) as f64 * crate::maths::TWO_TO_MINUS_53;
    debug_assert_eq!(value, unit(bits));
    value
}

/// Room for that many pieces, or for [`AHEAD`].
#[inline(always)]
pub fn with_scratch<R>(pieces: usize, work: impl FnOnce(&mut [u64]) -> R) -> R {
    const ON_STACK: usize = 64;
    let (mut on_stack, mut on_heap);
    work(if pieces <= ON_STACK {
        on_stack = [0; ON_STACK];
        &mut on_stack
    } else {
        // A load that straddles two cache lines costs double.
        on_heap = vec![0; pieces.min(AHEAD) + 7];
        let to_line = on_heap.as_ptr().align_offset(64).min(7);
        &mut on_heap[to_line..][..pieces.min(AHEAD)]
    })
}

/// A sampler that runs outside lanes, and takes at least `least_pairs` a value.
pub fn one_by_one<'a, T: Element>(
    nanoseconds: u32,
    least_pairs: usize,
    draw: impl Fn(&mut Pairs) -> Result<T, Error> + Copy + Send + Sync + 'a,
) -> Prepared<'a> {
    Prepared::one_or_many(
        Cost::about(nanoseconds),
        move |stream| draw(&mut Pairs::direct(stream)?),
        move |stream, out| {
            let count = out.len();
            Pairs::buffered(stream, count * least_pairs, |pairs, _| {
                for (done, value) in out.iter_mut().enumerate() {
                    pairs.promise((count - done) * least_pairs);
                    *value = draw(pairs)?;
                }
                Ok(())
            })
        },
    )
}

/// The same for vectors. `draw` is told the pairs that later rows are sure to take.
pub fn rows<T: Element>(
    nanoseconds: u32,
    dimension: usize,
    least_pairs: usize,
    draw: impl Fn(&mut Pairs, &mut [T], usize) + Send + Sync + 'static,
) -> Prepared<'static> {
    Prepared::filling(Cost::about(nanoseconds), move |stream, out: &mut [T]| {
        let count = out.len() / dimension;
        Pairs::buffered(stream, count * least_pairs, |pairs, _| {
            for (done, row) in out.chunks_exact_mut(dimension).enumerate() {
                draw(pairs, row, (count - done - 1) * least_pairs);
            }
            Ok(())
        })
    })
}
