//! Words that are made in lanes ahead of their use, for values that each take their own number.

use super::pieces::{AHEAD, Precision};
use crate::simd::Path;
use crate::{Error, Format, Source, Stream, try_vec};

pub struct WordBuffer<'a> {
    stream: &'a mut dyn Stream,
    format: Format,
    is_zero: bool,
    path: Path,
    words: Vec<u64>,
    read: usize,
    end: usize,
    /// The values after those being drawn. Each takes a word or more, so the stream
    /// never runs past the last word used.
    pub later: usize,
}

impl<'a> WordBuffer<'a> {
    pub fn new(stream: &'a mut dyn Stream, count: usize) -> Result<Self, Error> {
        let room = count.saturating_mul(4).clamp(1, AHEAD);
        let mut words = try_vec(room)?;
        words.resize(room, 0);
        let (format, is_zero, path) = (stream.format(), stream.is_zero(), stream.path());
        Ok(Self { stream, format, is_zero, path, words, read: 0, end: 0, later: count })
    }

    #[cold]
    #[inline(never)]
    fn refill(&mut self, needed: usize) {
        (self.read, self.end) = (0, needed.saturating_add(self.later).min(self.words.len()));
        self.stream.fill_words(&mut self.words[..self.end]);
    }

    /// Up to `wanted` words in whole groups, which may be none.
    #[inline(always)]
    fn take(&mut self, wanted: usize, group: usize) -> &[u64] {
        if self.read == self.end {
            self.refill(wanted);
        }
        let count = wanted.min((self.end - self.read) / group * group);
        self.read += count;
        &self.words[self.read - count..self.read]
    }

    /// Fills columns of one length with pieces, row by row.
    #[inline(always)]
    pub fn deal<const K: usize>(&mut self, precision: Precision, columns: [&mut [u64]; K]) {
        let format = self.format;
        match precision {
            Precision::Bits53 => self.deal_by(columns, move |[word]| word << (64 - format.bits)),
            Precision::Bits64 => {
                self.deal_by(columns, move |[first, second]| format.pair(first, second))
            }
        }
    }

    #[inline(always)]
    fn deal_by<const K: usize, const WORDS: usize>(
        &mut self,
        mut columns: [&mut [u64]; K],
        piece: impl Fn([u64; WORDS]) -> u64 + Copy,
    ) {
        const FEW: usize = 8;
        if columns[0].len() >= FEW {
            return self.deal_in_lanes(columns, piece);
        }
        for row in 0..columns[0].len() {
            self.deal_row(&mut columns, row, piece);
        }
    }

    #[inline(always)]
    fn deal_row<const WORDS: usize>(
        &mut self,
        columns: &mut [&mut [u64]],
        row: usize,
        piece: impl Fn([u64; WORDS]) -> u64,
    ) {
        for column in columns {
            column[row] = piece(std::array::from_fn(|_| self.next_word()));
        }
    }

    #[inline(never)]
    fn deal_in_lanes<const K: usize, const WORDS: usize>(
        &mut self,
        mut columns: [&mut [u64]; K],
        piece: impl Fn([u64; WORDS]) -> u64 + Copy,
    ) {
        let (mut done, rows, path) = (0, columns[0].len(), self.path);
        while done < rows {
            let words = self.take((rows - done) * K * WORDS, K * WORDS);
            let whole = words.as_chunks::<WORDS>().0.as_chunks::<K>().0;
            path.vectorize(
                #[inline(always)]
                || {
                    // A copy, which the compiler knows that no store can change.
                    #[allow(clippy::redundant_locals)]
                    let piece = piece;
                    for (index, column) in columns.iter_mut().enumerate() {
                        for (slot, row) in column[done..].iter_mut().zip(whole) {
                            *slot = piece(row[index]);
                        }
                    }
                },
            );
            done += whole.len();
            // A row that straddles a refill.
            if whole.is_empty() {
                self.deal_row(&mut columns, done, piece);
                done += 1;
            }
        }
    }
}

impl Source for WordBuffer<'_> {
    #[inline(always)]
    fn format(&self) -> Format {
        self.format
    }

    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        self.take(1, 1)[0]
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.is_zero
    }
}

impl Stream for WordBuffer<'_> {
    fn path(&self) -> Path {
        self.path
    }

    #[inline(always)]
    fn next_pair(&mut self) -> u64 {
        self.format.pair(self.next_word(), self.next_word())
    }

    fn fill_words(&mut self, mut out: &mut [u64]) {
        while !out.is_empty() {
            let words = self.take(out.len(), 1);
            out.split_off_mut(..words.len()).expect("no more than wanted").copy_from_slice(words);
        }
    }

    fn fill_pairs(&mut self, out: &mut [u64]) {
        self.deal(Precision::Bits64, [out]);
    }
}
