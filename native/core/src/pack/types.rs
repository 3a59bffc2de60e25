//! The types of a packed number, and reading them.

use crate::half::Half;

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

    /// As [`Self::read`], but a wide integer becomes the nearest float.
    pub fn read_nearest(self, bytes: &[u8], out: &mut [f64]) {
        match self {
            Self::S64 => all(bytes, out, |bytes| i64::from_le_bytes(bytes) as f64),
            Self::U64 => all(bytes, out, |bytes| u64::from_le_bytes(bytes) as f64),
            _ => self.read(bytes, out),
        }
    }

    /// Reads little-endian elements of an integer type. A `U64` of 2^63 or more wraps.
    ///
    /// # Panics
    /// For a type of floats.
    pub fn read_integers(self, bytes: &[u8], out: &mut [i64]) {
        match self {
            Self::S8 => all(bytes, out, |bytes| i8::from_le_bytes(bytes).into()),
            Self::S16 => all(bytes, out, |bytes| i16::from_le_bytes(bytes).into()),
            Self::S32 => all(bytes, out, |bytes| i32::from_le_bytes(bytes).into()),
            Self::U8 => all(bytes, out, |bytes| u8::from_le_bytes(bytes).into()),
            Self::U16 => all(bytes, out, |bytes| u16::from_le_bytes(bytes).into()),
            Self::U32 => all(bytes, out, |bytes| u32::from_le_bytes(bytes).into()),
            Self::S64 | Self::U64 => all(bytes, out, i64::from_le_bytes),
            Self::F32 | Self::F64 | Self::F16 | Self::Bf16 => panic!("not a type of integers"),
        }
    }

    pub(super) fn is_signed(self) -> bool {
        matches!(self, Self::S8 | Self::S16 | Self::S32 | Self::S64)
    }
}

/// An integer of up to 53 bits as a float, and NaN for a wider one.
#[inline(always)]
pub fn exactly(integer: i64) -> f64 {
    if integer.unsigned_abs() <= 1 << 53 { integer as f64 } else { f64::NAN }
}

#[inline(always)]
fn all<T, const N: usize>(bytes: &[u8], out: &mut [T], read: impl Fn([u8; N]) -> T) {
    for (value, &element) in out.iter_mut().zip(bytes.as_chunks().0) {
        *value = read(element);
    }
}
