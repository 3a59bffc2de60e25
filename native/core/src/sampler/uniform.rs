use crate::{Format, Source};

pub(crate) const TWO_TO_MINUS_53: f64 = power_of_two(-53);

/// For the exponents of normal floats.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A word becomes a float as `(word >> shift) * scale`. The deprecated
/// generators round the whole word, so they can give 1.0.
#[inline(always)]
pub(crate) const fn shift_and_scale(format: Format) -> (u32, f64) {
    let kept = if format.deprecated { format.bits } else { 53 };
    (format.bits - kept, power_of_two(-(kept as i32)))
}

#[inline(always)]
pub(crate) fn from_word(format: Format, word: u64) -> f64 {
    let (shift, scale) = shift_and_scale(format);
    (word >> shift) as f64 * scale
}

/// `rand:uniform_s/1`.
#[inline(always)]
pub fn uniform<S: Source + ?Sized>(source: &mut S) -> f64 {
    from_word(source.format(), source.next_word())
}

/// 64 good bits: the top 32 of each of two words, the first word highest.
#[inline(always)]
pub fn bits64<S: Source + ?Sized>(source: &mut S) -> u64 {
    let format = source.format();
    let high = format.top32(source.next_word());
    high << 32 | format.top32(source.next_word())
}
