//! A plug-in's words, which a NIF cannot ask for. The Erlang side passes those that
//! it has. If they run out, the NIF says how many more are sure to be used, and is
//! called again from the start. So no word is ever taken and not used.

use rand_nif_core::generator::SplitMix64;
use rand_nif_core::{Format, Source, Stream};
use rustler::{Binary, Term};

use crate::failure::{Failure, Outcome};
use crate::limits::schedule::plan;

pub struct GivenWords<'a> {
    format: Format,
    words: &'a [[u8; 8]],
    lacking: usize,
    /// Stands in once the words have run out, so that the sampler comes to an end.
    noise: Option<SplitMix64>,
}

impl<'a> GivenWords<'a> {
    /// From `{Bits, WeakLowBits, Deprecated}` and a binary of little-endian words.
    pub fn new(format: Term<'a>, words: Term<'a>) -> Outcome<Self> {
        let (bits, weak_low_bits, deprecated): (u32, u32, bool) = format.decode()?;
        if bits > 64 || bits.saturating_sub(weak_low_bits) < 53 {
            return Err(Failure::BadArgument);
        }
        let words = words.decode::<Binary>()?.as_slice().as_chunks().0;
        plan(format.get_env(), words.len(), 4, 0)?;
        Ok(Self {
            format: Format { bits, weak_low_bits, deprecated },
            words,
            lacking: 0,
            noise: None,
        })
    }

    /// What was drawn counts only if it came from the given words alone.
    pub fn confirm<T>(&self, drawn: Outcome<T>) -> Outcome<T> {
        match drawn {
            Err(Failure::NeedsDirtyScheduler) => drawn,
            _ if self.noise.is_some() => Err(Failure::NeedsWords(self.lacking.max(1))),
            _ => drawn,
        }
    }
}

impl Source for GivenWords<'_> {
    fn format(&self) -> Format {
        self.format
    }

    fn next_word(&mut self) -> u64 {
        self.format.max_word()
            & match self.words.split_off_first() {
                Some(&word) => u64::from_le_bytes(word),
                None => self.noise.get_or_insert(SplitMix64::new(0)).next_word(),
            }
    }

    fn is_zero(&self) -> bool {
        false
    }

    fn expect(&mut self, words: usize) {
        if self.noise.is_none() {
            self.lacking = self.lacking.max(words.saturating_sub(self.words.len()));
        }
    }
}

impl Stream for GivenWords<'_> {}
