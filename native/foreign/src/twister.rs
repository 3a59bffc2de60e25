//! Matsumoto and Nishimura's MT19937.

use std::borrow::Cow;

const WORDS: usize = 624;
const REACH: usize = 397;
/// The size of a stored key, whose words are little-endian.
pub const KEY_BYTES: usize = 4 * WORDS;

/// It reads a stored key in place, and makes a new one only when that is used up.
pub struct Twister<'a> {
    key: Cow<'a, [[u8; 4]]>,
    /// A new key's words, tempered all at once. Empty for a stored key.
    ready: Vec<u32>,
    used: usize,
    is_damaged: bool,
}

impl<'a> Twister<'a> {
    /// From what [`Self::new_key`] and [`Self::used`] gave.
    #[inline(always)]
    pub fn resume(key: &'a [u8], used: usize) -> Option<Self> {
        (key.len() == KEY_BYTES && used <= WORDS).then(|| Self {
            key: key.as_chunks().0.into(),
            ready: Vec::new(),
            used,
            is_damaged: false,
        })
    }

    /// The reference `init_genrand`.
    pub fn from_word(seed: u32) -> Self {
        Self::unused(spread(seed))
    }

    /// The reference `init_by_array`. `seed` must not be empty.
    pub fn from_words(seed: &[u32]) -> Self {
        let (mut key, mut at) = (spread(19_650_218), 1);
        let mut stir = |factor: u32, added: &dyn Fn(u32) -> u32| {
            let mixed = key[at] ^ (key[at - 1] ^ key[at - 1] >> 30).wrapping_mul(factor);
            key[at] = mixed.wrapping_add(added(at as u32));
            at += 1;
            if at == WORDS {
                (key[0], at) = (key[WORDS - 1], 1);
            }
        };
        for (nth, word) in seed.iter().enumerate().cycle().take(seed.len().max(WORDS)) {
            stir(1_664_525, &|_| word.wrapping_add(nth as u32));
        }
        (1..WORDS).for_each(|_| stir(1_566_083_941, &u32::wrapping_neg));
        key[0] = 1 << 31;
        Self::unused(key)
    }

    fn unused(key: [u32; WORDS]) -> Self {
        Self {
            key: key.map(u32::to_le_bytes).to_vec().into(),
            ready: Vec::new(),
            used: WORDS,
            is_damaged: false,
        }
    }

    /// The key, unless it is still the one that was resumed.
    #[inline(always)]
    pub fn new_key(&self) -> Option<&[u8]> {
        matches!(self.key, Cow::Owned(_)).then(|| self.key.as_flattened())
    }

    /// How many of the key's words have been drawn.
    #[inline(always)]
    pub fn used(&self) -> usize {
        self.used
    }

    /// Whether the key proved to be all zeros, so that what was drawn is rubbish.
    #[inline(always)]
    pub fn is_damaged(&self) -> bool {
        self.is_damaged
    }

    /// One word.
    #[inline(always)]
    pub fn next32(&mut self) -> u32 {
        let word = match self.ready.get(self.used) {
            Some(&word) => word,
            None if self.used < WORDS => tempered(self.key[self.used]),
            None => self.twist(),
        };
        self.used += 1;
        word
    }

    /// From 0 to below 1, of two words.
    #[inline(always)]
    pub fn unit(&mut self) -> f64 {
        crate::fraction(u64::from(self.next32() >> 5) << 26 | u64::from(self.next32() >> 6))
    }

    /// Gives the new key's first word.
    #[cold]
    fn twist(&mut self) -> u32 {
        let key = &mut self.key.to_mut()[..WORDS];
        let mut renew = |at: usize, next: usize, far: usize| {
            let [own, next, far] = [at, next, far].map(|place| u32::from_le_bytes(key[place]));
            let joined = own & 1 << 31 | next & u32::MAX >> 1;
            key[at] = (far ^ joined >> 1 ^ (joined & 1).wrapping_neg() & 0x9908_b0df).to_le_bytes();
        };
        (0..WORDS - REACH).for_each(|at| renew(at, at + 1, at + REACH));
        (WORDS - REACH..WORDS - 1).for_each(|at| renew(at, at + 1, at + REACH - WORDS));
        renew(WORDS - 1, 0, REACH - 1);
        // Any other key lets a method that rejects come to its end.
        if key.iter().all(|&word| word == [0; 4]) {
            key.copy_from_slice(&spread(1).map(u32::to_le_bytes));
            self.is_damaged = true;
        }
        self.ready.clear();
        self.ready.extend(key.iter().map(|&word| tempered(word)));
        self.used = 0;
        self.ready[0]
    }
}

#[inline(always)]
fn tempered(word: [u8; 4]) -> u32 {
    let mut word = u32::from_le_bytes(word);
    word ^= word >> 11;
    word ^= word << 7 & 0x9d2c_5680;
    word ^= word << 15 & 0xefc6_0000;
    word ^ word >> 18
}

fn spread(mut word: u32) -> [u32; WORDS] {
    std::array::from_fn(|at| {
        if at > 0 {
            word = (word ^ word >> 30).wrapping_mul(1_812_433_253).wrapping_add(at as u32);
        }
        word
    })
}
