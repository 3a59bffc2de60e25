//! What the 256-layer Ziggurats share: the fast path in vectors, and the test of a wedge.

use fearless_simd::prelude::*;

use crate::block::{self, Block};
use crate::maths::TWO_TO_52;
use crate::simd::Kernel;
use crate::{Error, Format, Source, Stream};

pub(crate) const MAGNITUDE_MASK: u64 = (1 << 51) - 1;
const LIMIT_BITS: u32 = 9;
const WIDTH_MASK: u64 = u64::MAX >> LIMIT_BITS;
/// The top nine bits of every width from 2^-55 to 2^-47.
const WIDTH_EXPONENT: u64 = (1023 - 55) << 52;

/// A word holds a 51-bit magnitude, whose low byte picks a layer. A magnitude
/// below the layer's inner limit gives `magnitude * width` at once.
pub(crate) trait Ziggurat {
    fn layers(&self) -> &PackedLayers;
    /// Where a word has its magnitude, and where its sign if there is one.
    fn shifts(&self, format: Format) -> (u32, Option<u32>);
    /// One point, by the scalar sampler: its value, and whether it is accepted.
    fn attempt<S: Source + ?Sized>(&self, source: &mut S) -> Result<(f64, bool), Error>;

    #[inline(always)]
    fn sample<S: Source + ?Sized>(&self, source: &mut S) -> Result<f64, Error> {
        loop {
            if let (value, true) = self.attempt(source)? {
                return Ok(value);
            }
        }
    }
}

/// Whether `height < exact()`, which must be about `base * exp(d)` with `d` from
/// 0 to 0.8. A short series settles nearly every case without calling it.
#[inline(always)]
pub(crate) fn below_exp(height: f64, base: f64, d: f64, exact: impl FnOnce() -> f64) -> bool {
    let square = d * d;
    let series = base * ((1.0 + d) + square * (0.5 + d * (1.0 / 6.0)));
    // The terms left out are under d^4 / 20. The constant is far more than all
    // rounding, in the tables and in any `exp`.
    let doubt = base * (square * square * 0.05 + 1e-9);
    if (height - series).abs() > doubt { height < series } else { height < exact() }
}

/// One load a lane: the layer's width, with the top of its inner limit in place
/// of the bits that all widths share. The few words that this rounding keeps
/// off the fast path are still accepted by the scalar sampler.
pub(crate) struct PackedLayers([u64; 256]);

impl PackedLayers {
    pub const fn new(layers: &[(u64, f64); 256]) -> Self {
        let mut packed = [0; 256];
        let mut layer = 0;
        while layer < 256 {
            let (inner_limit, width) = layers[layer];
            assert!(width.to_bits() & !WIDTH_MASK == WIDTH_EXPONENT);
            let top_of_limit = inner_limit >> (51 - LIMIT_BITS);
            packed[layer] = top_of_limit << (64 - LIMIT_BITS) | width.to_bits() & WIDTH_MASK;
            layer += 1;
        }
        Self(packed)
    }
}

#[inline(always)]
pub(crate) fn fill(
    ziggurat: &impl Ziggurat,
    stream: &mut dyn Stream,
    out: &mut [f64],
) -> Result<(), Error> {
    block::fill(stream, out, |block| {
        block.path.run(Convert { ziggurat, block }).transpose()?;
        block.locally(|block| {
            while block.has_words() {
                attempt_once(ziggurat, block)?;
            }
            Ok(())
        })
    })
}

/// Converts all but the last few words of a block.
struct Convert<'a, 'b, Z> {
    ziggurat: &'a Z,
    block: &'a mut Block<'b>,
}

impl<Z: Ziggurat> Kernel for Convert<'_, '_, Z> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let layers = self.ziggurat.layers();
        self.block.locally(
            #[inline(always)]
            |block| {
                while fast_path(simd, layers, self.ziggurat.shifts(block.format), block) {
                    attempt_once(self.ziggurat, block)?;
                }
                Ok(())
            },
        )
    }
}

#[inline(always)]
fn attempt_once(ziggurat: &impl Ziggurat, block: &mut Block) -> Result<(), Error> {
    let (value, accepted) = ziggurat.attempt(block)?;
    block.push_if(value, accepted);
    Ok(())
}

/// Converts words until one needs the scalar sampler (true), or few are left (false).
#[inline(always)]
fn fast_path<S: Simd>(
    simd: S,
    table: &PackedLayers,
    (magnitude_shift, sign_shift): (u32, Option<u32>),
    block: &mut Block,
) -> bool {
    let lanes = S::u64s::LEN;
    while let Some(next) = block.slots.get(block.read..block.read + lanes) {
        let words = S::u64s::from_slice(simd, next);
        // Reading the low halves again is cheaper than taking the vector apart.
        let halves: &[u32] = bytemuck::cast_slice(next);
        let layers = S::u64s::from_fn(simd, |lane| {
            table.0[usize::from((halves[2 * lane] >> magnitude_shift) as u8)]
        });
        let widths = ((layers & WIDTH_MASK) | WIDTH_EXPONENT).bitcast::<S::f64s>();
        let magnitudes = (words >> magnitude_shift) & MAGNITUDE_MASK;
        let floats = (magnitudes | TWO_TO_52.to_bits()).bitcast::<S::f64s>() - TWO_TO_52;
        let mut values = (floats * widths).bitcast::<S::u64s>();
        if let Some(shift) = sign_shift {
            values |= (words >> shift) << 63;
        }

        let limits = (layers >> (64 - LIMIT_BITS)).bitcast::<S::i64s>();
        let fast =
            (magnitudes >> (51 - LIMIT_BITS)).bitcast::<S::i64s>().simd_lt(limits).to_bitmask();
        let target = &mut block.slots[block.written..][..lanes];
        if fast == (1 << lanes) - 1 {
            values.store_slice(target);
            block.read += lanes;
            block.written += lanes;
            continue;
        }
        let count = fast.trailing_ones() as usize;
        if block.read - block.written >= lanes {
            values.store_slice(target);
        } else {
            // The rest of the target is words still to be read.
            target[..count].copy_from_slice(&values.to_array().as_ref()[..count]);
        }
        block.read += count;
        block.written += count;
        return true;
    }
    false
}
