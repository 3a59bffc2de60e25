//! rand_distr's normal and exponential, which many families' sequences rest on.
//! Their usual cases are done here, where they can be inlined and run in lanes;
//! rand_distr decides the rest.

use std::sync::LazyLock;

use fearless_simd::prelude::*;
use rand_core::{Infallible, TryRng, utils};
use rand_distr::{Distribution, Exp1, StandardNormal};

use crate::distr::words::pieces::{Pairs, scalar_unit};
use crate::maths::{TWO_TO_MINUS_53, power_of_two};
use crate::sampler::ziggurat::below_exp;

const LIMIT_BITS: u32 = 9;
const EDGE_MASK: u64 = u64::MAX >> LIMIT_BITS;
/// The top nine bits of an eighth of any edge.
const EDGE_EXPONENT: u64 = 1016 << 52;

pub static NORMAL: LazyLock<Layers<true>> = LazyLock::new(Layers::measure);
pub static EXPONENTIAL: LazyLock<Layers<false>> = LazyLock::new(Layers::measure);

/// Layer 0 is the base. A pair's low byte picks a layer, and its top 52 bits a
/// place along it.
pub struct Layers<const NORMAL: bool> {
    edges: [f64; 257],
    heights: [f64; 257],
    /// One load a lane: an eighth of the edge, with the share of the layer that
    /// lies wholly under the curve in place of the bits that all have in common.
    packed: [u64; 256],
}

impl<const NORMAL: bool> Layers<NORMAL> {
    /// A pair's top bits become a mantissa beside this, less that.
    const PLACE: (u64, f64) =
        if NORMAL { (2f64.to_bits(), 3.0) } else { (1f64.to_bits(), 1.0 - TWO_TO_MINUS_53) };

    /// rand_distr keeps its tables private, but a place that is a power of two shows an edge exactly.
    fn measure() -> Self {
        let (place, factor) =
            if NORMAL { (1 << 63 | 1 << 12, power_of_two(51)) } else { (0, power_of_two(53)) };
        let edges: [f64; 257] = std::array::from_fn(|layer| match layer {
            256 => 0.0,
            _ => {
                factor * Self::scripted([place | layer as u64, u64::MAX]).expect("under the curve")
            }
        });
        let packed = std::array::from_fn(|layer| {
            let eighth = (edges[layer] / 8.0).to_bits();
            assert_eq!(eighth & !EDGE_MASK, EDGE_EXPONENT);
            let share = edges[layer + 1] / edges[layer] * (f64::from(1 << LIMIT_BITS) - 1e-9);
            (share as u64) << (64 - LIMIT_BITS) | eighth & EDGE_MASK
        });
        Self { edges, heights: edges.map(|x| libm::exp(-Self::depth(x))), packed }
    }

    #[inline(always)]
    fn depth(x: f64) -> f64 {
        if NORMAL { 0.5 * x * x } else { x }
    }

    fn scripted(pairs: [u64; 2]) -> Option<f64> {
        if NORMAL { attempt(&StandardNormal, pairs) } else { attempt(&Exp1, pairs) }
    }

    #[inline(always)]
    fn point(&self, bits: u64) -> (usize, f64) {
        let layer = usize::from(bits as u8);
        (layer, (f64::from_bits(bits >> 12 | Self::PLACE.0) - Self::PLACE.1) * self.edges[layer])
    }

    #[inline(always)]
    pub fn draw(&self, pairs: &mut Pairs) -> f64 {
        let bits = pairs.bits();
        let (layer, x) = self.point(bits);
        if x.abs() < self.edges[layer + 1] { x } else { self.near_the_curve(bits, pairs) }
    }

    #[inline(never)]
    fn near_the_curve(&self, mut bits: u64, pairs: &mut Pairs) -> f64 {
        loop {
            let (layer, x) = self.point(bits);
            if x.abs() < self.edges[layer + 1] {
                return x;
            }
            if layer == 0 {
                let mut first = Some(bits);
                let rng = &mut FromFn(|| first.take().unwrap_or_else(|| pairs.bits()));
                return if NORMAL { StandardNormal.sample(rng) } else { Exp1.sample(rng) };
            }
            let (second, base, top) = (pairs.bits(), self.heights[layer], self.heights[layer + 1]);
            let height = top + (base - top) * scalar_unit(second);
            let rise = Self::depth(self.edges[layer]) - Self::depth(x);
            let verdict = || Self::scripted([bits, second]).map_or(0.0, |_| f64::INFINITY);
            if below_exp(height, base, rise, verdict) {
                return x;
            }
            bits = pairs.bits();
        }
    }

    /// The values of `bits`, whose low bytes `layer` gives, and the lanes in which they are sure.
    #[inline(always)]
    pub fn guess<S: Simd>(
        &self,
        bits: S::u64s,
        layer: impl Fn(usize) -> u8,
    ) -> (S::f64s, S::mask64s) {
        let packed = S::u64s::from_fn(
            bits.token(),
            #[inline(always)]
            |lane| self.packed[usize::from(layer(lane))],
        );
        let place = (bits >> 12 | Self::PLACE.0).bitcast::<S::f64s>() - Self::PLACE.1;
        let edge = (packed & EDGE_MASK | EDGE_EXPONENT).bitcast::<S::f64s>() * 8.0;
        let limit = ((packed & !EDGE_MASK) >> 12 | 1f64.to_bits()).bitcast::<S::f64s>() - 1.0;
        (place * edge, place.abs().simd_lt(limit))
    }
}

/// What rand_distr makes of two pairs, or `None` if it refuses them and asks for more.
pub fn attempt<T>(distribution: &impl Distribution<T>, pairs: [u64; 2]) -> Option<T> {
    /// The middle of the range, which every sampler used here accepts.
    const FILLER: u64 = 1 << 63 | 1;
    let mut taken = 0;
    let value = distribution.sample(&mut FromFn(|| {
        taken += 1;
        pairs.get(taken - 1).copied().unwrap_or(FILLER)
    }));
    (taken <= pairs.len()).then_some(value)
}

struct FromFn<F>(F);

impl<F: FnMut() -> u64> TryRng for FromFn<F> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.0() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.0())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}
