//! Words that are made in lanes ahead of their use, for values that each take their own number.

use super::feed::AHEAD;
use crate::simd::Path;
use crate::{Error, Format, Source, Stream, try_vec};

pub struct Ahead<'a> {
    stream: &'a mut dyn Stream,
    format: Format,
    is_zero: bool,
    words: Vec<u64>,
    read: usize,
    end: usize,
    /// The values after those being drawn. Each takes a word or more, so the stream
    /// never runs past the last word used.
    pub later: usize,
}

impl<'a> Ahead<'a> {
    pub fn new(stream: &'a mut dyn Stream, count: usize) -> Result<Self, Error> {
        let room = count.saturating_mul(4).clamp(1, AHEAD);
        let mut words = try_vec(room)?;
        words.resize(room, 0);
        let (format, is_zero) = (stream.format(), stream.is_zero());
        Ok(Self { stream, format, is_zero, words, read: 0, end: 0, later: count })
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
}

impl Source for Ahead<'_> {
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

impl Stream for Ahead<'_> {
    fn path(&self) -> Path {
        self.stream.path()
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

    fn fill_pairs(&mut self, mut out: &mut [u64]) {
        let (format, path) = (self.format, self.path());
        while !out.is_empty() {
            let (words, _) = self.take(2 * out.len(), 2).as_chunks();
            let pairs = out.split_off_mut(..words.len().max(1)).expect("no more than wanted");
            if words.is_empty() {
                pairs[0] = self.next_pair();
                continue;
            }
            path.vectorize(
                #[inline(always)]
                || {
                    for (pair, &[first, second]) in pairs.iter_mut().zip(words) {
                        *pair = format.pair(first, second);
                    }
                },
            );
        }
    }
}
