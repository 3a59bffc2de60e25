//! How `rand:bytes_s/2` cuts words into bytes.

/// Every generator has at least 56 good bits in a word.
pub const BYTES_A_WORD: usize = 7;

/// Splits off the 1 to 7 bytes (0 for an empty slice) that the last word gives.
#[inline(always)]
pub(crate) fn split_last_word(out: &mut [u8]) -> (&mut [[u8; BYTES_A_WORD]], &mut [u8]) {
    let (whole, last) = out.split_at_mut(out.len().saturating_sub(1) / BYTES_A_WORD * BYTES_A_WORD);
    (whole.as_chunks_mut().0, last)
}

#[inline(always)]
pub(crate) fn from_word(dropped_bits: u32, word: u64) -> [u8; BYTES_A_WORD] {
    let [_, bytes @ ..] = (word >> dropped_bits).to_be_bytes();
    bytes
}

/// The last word drops no bits: `rand` reads it from bit 55 down.
#[inline(always)]
pub(crate) fn write_last_word(word: u64, out: &mut [u8]) {
    for (byte, value) in out.iter_mut().zip(from_word(0, word)) {
        *byte = value;
    }
}
