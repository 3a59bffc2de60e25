//! Writing numbers as a packed type.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Type;
use crate::Error;
use crate::half::{Half, to_odd};
use crate::maths::clamp;
use crate::simd::Path;

/// Writes values as a type. A float is the nearest that lies within the bounds. A value
/// that does not fit is [`Error::Overflow`]: none wraps or becomes infinite.
#[derive(Clone, Copy)]
pub struct Packer {
    kind: Type,
    bounds: [f64; 2],
    path: Path,
}

impl Packer {
    /// For values from `bounds[0]` to `bounds[1]`.
    pub fn new(kind: Type, bounds: [f64; 2]) -> Self {
        Self { kind, bounds, path: Path::active() }
    }

    /// `out` must have [`Type::bytes`] for each value. No integer type holds a float.
    pub fn floats(&self, values: &[f64], out: &mut [u8]) -> Result<(), Error> {
        match self.kind {
            Type::F32 => self.singles(values, out, |value| value as f32),
            Type::F64 => self.each(values, out, |value| (value.to_le_bytes(), true)),
            Type::F16 | Type::Bf16 => self.halves(values, out, |value| value),
            _ => Err(Error::Overflow),
        }
    }

    /// As [`Self::floats`].
    pub fn integers(&self, values: &[i64], out: &mut [u8]) -> Result<(), Error> {
        match self.kind {
            Type::F32 => self.singles(values, out, |value| value as f32),
            Type::F64 => self.doubles(values, out, |value| value as f64),
            Type::F16 | Type::Bf16 => self.halves(values, out, to_odd),
            kind if kind.bytes() == 1 => self.low_bytes::<1>(values, out),
            kind if kind.bytes() == 2 => self.low_bytes::<2>(values, out),
            kind if kind.bytes() == 4 => self.low_bytes::<4>(values, out),
            _ => self.low_bytes::<8>(values, out),
        }
    }

    /// One integer of any size.
    pub fn bignum(&self, value: &BigInt, out: &mut [u8]) -> Result<(), Error> {
        match (self.kind, value.to_i64(), value.to_u64()) {
            (_, Some(small), _) => self.integers(&[small], out),
            (Type::F32, ..) => {
                self.singles(&[value], out, |value| value.to_f32().unwrap_or(f32::NAN))
            }
            (Type::F64, ..) => {
                self.doubles(&[value], out, |value| value.to_f64().unwrap_or(f64::NAN))
            }
            (Type::F16 | Type::Bf16, ..) => {
                let dropped = value.bits() - 53;
                let top = (value >> dropped).to_i64().unwrap_or_default();
                let odd = top | i64::from(value.trailing_zeros() < Some(dropped));
                self.halves(&[odd as f64 * libm::exp2(dropped as f64)], out, |value| value)
            }
            (Type::U64, _, Some(word)) => {
                self.each(&[word], out, |word| (word.to_le_bytes(), true))
            }
            _ => Err(Error::Overflow),
        }
    }

    /// Equal bounds that the type cannot hold give its nearest value.
    fn is_point(&self, holds_none: bool) -> bool {
        holds_none && self.bounds[0] >= self.bounds[1]
    }

    fn singles<T: Copy>(
        &self,
        values: &[T],
        out: &mut [u8],
        nearest: impl Fn(T) -> f32 + Copy,
    ) -> Result<(), Error> {
        let [low, high] = self.bounds.map(|bound| bound as f32);
        let low = if f64::from(low) < self.bounds[0] { low.next_up() } else { low };
        let high = if f64::from(high) > self.bounds[1] { high.next_down() } else { high };
        let (low, high) =
            if self.is_point(low > high) { (f32::MIN, f32::MAX) } else { (low, high) };
        let largest = if low <= high { f32::MAX } else { -1.0 };
        self.each(
            values,
            out,
            #[inline(always)]
            move |value| {
                let nearest = nearest(value);
                let raised = if nearest < low { low } else { nearest };
                (if raised > high { high } else { raised }.to_le_bytes(), nearest.abs() <= largest)
            },
        )
    }

    fn halves<T: Copy>(
        &self,
        values: &[T],
        out: &mut [u8],
        exact: impl Fn(T) -> f64 + Copy,
    ) -> Result<(), Error> {
        let format = if self.kind == Type::F16 { Half::F16 } else { Half::BF16 };
        let [low, high] = self.bounds;
        let (low, high) = (format.round(low, f64::ceil), format.round(high, f64::floor));
        let (low, high) =
            if self.is_point(low > high) { (f64::MIN, f64::MAX) } else { (low, high) };
        let (low, high) = (low.max(-format.largest()), high.min(format.largest()));
        let largest = if low <= high { format.largest() } else { -1.0 };
        self.each(
            values,
            out,
            #[inline(always)]
            move |value| {
                let nearest = format.round(exact(value), f64::round_ties_even);
                (format.bits(clamp(nearest, low, high)).to_le_bytes(), nearest.abs() <= largest)
            },
        )
    }

    fn doubles<T: Copy>(
        &self,
        values: &[T],
        out: &mut [u8],
        nearest: impl Fn(T) -> f64 + Copy,
    ) -> Result<(), Error> {
        let [low, high] = self.bounds;
        let (low, high) =
            if self.is_point(low > high) { (f64::MIN, f64::MAX) } else { (low, high) };
        self.each(
            values,
            out,
            #[inline(always)]
            move |value| {
                (clamp(nearest(value), low, high).to_le_bytes(), nearest(value).is_finite())
            },
        )
    }

    fn low_bytes<const N: usize>(&self, values: &[i64], out: &mut [u8]) -> Result<(), Error> {
        let signed_max = i64::MAX >> (64 - 8 * N);
        let (least, most) = if self.kind.is_signed() {
            (!signed_max, signed_max)
        } else {
            (0, signed_max.saturating_mul(2) | 1)
        };
        self.each(
            values,
            out,
            #[inline(always)]
            move |value| {
                (
                    *value.to_le_bytes().first_chunk::<N>().expect("at most 8"),
                    (least <= value) & (value <= most),
                )
            },
        )
    }

    /// `convert` gives the bytes, and whether the value fits them.
    #[inline(always)]
    fn each<T: Copy, const N: usize>(
        &self,
        values: &[T],
        out: &mut [u8],
        convert: impl Fn(T) -> ([u8; N], bool) + Copy,
    ) -> Result<(), Error> {
        assert_eq!(out.len(), N * values.len());
        self.path.vectorize(
            #[inline(always)]
            || {
                let (convert, mut all_fit) = (convert, true);
                for (bytes, &value) in out.as_chunks_mut().0.iter_mut().zip(values) {
                    let fits;
                    (*bytes, fits) = convert(value);
                    all_fit &= fits;
                }
                if all_fit { Ok(()) } else { Err(Error::Overflow) }
            },
        )
    }
}
