//! Values as little-endian numbers of a narrower type.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::Error;
use crate::half::{Half, to_odd};
use crate::maths::clamp;
use crate::simd::Path;

/// The type of a packed element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Type {
    F32,
    F64,
    S8,
    S16,
    S32,
    S64,
    U8,
    U16,
    U32,
    U64,
    F16,
    Bf16,
}

impl Type {
    /// Each type but those of [`Self::HALVES`], by the name that Erlang and Nx use.
    pub const NAMED: [(&str, Self); 10] = [
        ("f32", Self::F32),
        ("f64", Self::F64),
        ("s8", Self::S8),
        ("s16", Self::S16),
        ("s32", Self::S32),
        ("s64", Self::S64),
        ("u8", Self::U8),
        ("u16", Self::U16),
        ("u32", Self::U32),
        ("u64", Self::U64),
    ];

    /// The 16-bit floats, likewise.
    pub const HALVES: [(&str, Self); 2] = [("f16", Self::F16), ("bf16", Self::Bf16)];

    /// The size of an element.
    pub fn bytes(self) -> usize {
        match self {
            Self::S8 | Self::U8 => 1,
            Self::S16 | Self::U16 | Self::F16 | Self::Bf16 => 2,
            Self::F32 | Self::S32 | Self::U32 => 4,
            Self::F64 | Self::S64 | Self::U64 => 8,
        }
    }

    /// Whether it can hold floats.
    pub fn is_float(self) -> bool {
        matches!(self, Self::F32 | Self::F64 | Self::F16 | Self::Bf16)
    }

    /// Reads little-endian elements as floats. An integer that no float holds exactly becomes NaN.
    pub fn read(self, bytes: &[u8], out: &mut [f64]) {
        #[inline(always)]
        fn all<const N: usize>(bytes: &[u8], out: &mut [f64], read: impl Fn([u8; N]) -> f64) {
            for (value, &element) in out.iter_mut().zip(bytes.as_chunks().0) {
                *value = read(element);
            }
        }
        match self {
            Self::F64 => all(bytes, out, f64::from_le_bytes),
            Self::F32 => all(bytes, out, |bytes| f32::from_le_bytes(bytes).into()),
            Self::F16 => all(bytes, out, |bytes| Half::F16.value(u16::from_le_bytes(bytes))),
            Self::Bf16 => all(bytes, out, |bytes| Half::BF16.value(u16::from_le_bytes(bytes))),
            Self::S8 => all(bytes, out, |bytes| i8::from_le_bytes(bytes).into()),
            Self::S16 => all(bytes, out, |bytes| i16::from_le_bytes(bytes).into()),
            Self::S32 => all(bytes, out, |bytes| i32::from_le_bytes(bytes).into()),
            Self::S64 => all(bytes, out, |bytes| exactly(i64::from_le_bytes(bytes))),
            Self::U8 => all(bytes, out, |bytes| u8::from_le_bytes(bytes).into()),
            Self::U16 => all(bytes, out, |bytes| u16::from_le_bytes(bytes).into()),
            Self::U32 => all(bytes, out, |bytes| u32::from_le_bytes(bytes).into()),
            Self::U64 => all(bytes, out, |bytes| {
                i64::try_from(u64::from_le_bytes(bytes)).map_or(f64::NAN, exactly)
            }),
        }
    }

    fn is_signed(self) -> bool {
        matches!(self, Self::S8 | Self::S16 | Self::S32 | Self::S64)
    }
}

/// An integer of up to 53 bits as a float, and NaN for a wider one.
#[inline(always)]
pub fn exactly(integer: i64) -> f64 {
    if integer.unsigned_abs() <= 1 << 53 { integer as f64 } else { f64::NAN }
}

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
