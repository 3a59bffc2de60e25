use crate::Source;

/// `rand:uniform_s/1`.
#[inline(always)]
pub fn uniform<S: Source + ?Sized>(source: &mut S) -> f64 {
    source.format().float(source.next_word())
}

/// 64 good bits: the top 32 of each of two words, the first word highest.
#[inline(always)]
pub fn bits64<S: Source + ?Sized>(source: &mut S) -> u64 {
    source.format().pair(source.next_word(), source.next_word())
}
