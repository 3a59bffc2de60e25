//! O'Neill's PCG64 (XSL RR 128/64), seeded as by NumPy's `SeedSequence`.

const MULTIPLIER: u128 = 0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645;

/// What `default_rng` draws from.
pub struct Pcg64 {
    /// Any value.
    pub state: u128,
    /// Odd.
    pub increment: u128,
    /// The upper half of a word whose lower half has been drawn.
    pub spare: Option<u32>,
}

impl Pcg64 {
    /// For an integer, by its 32-bit digits, lowest first.
    pub fn from_digits(digits: &[u32]) -> Self {
        let mut hash = hasher(0x43b0_d7e5, 0x931e_8875);
        let mut pool = [0, 1, 2, 3].map(|at| hash(digits.get(at).copied().unwrap_or(0)));
        let mut mix = |into: &mut u32, word: u32| {
            let mixed =
                into.wrapping_mul(0xca01_f9dd).wrapping_sub(hash(word).wrapping_mul(0x4973_f715));
            *into = mixed ^ mixed >> 16;
        };
        for (from, to) in (0..16).map(|pair| (pair / 4, pair % 4)).filter(|(from, to)| from != to) {
            let word = pool[from];
            mix(&mut pool[to], word);
        }
        for &digit in digits.iter().skip(pool.len()) {
            pool.iter_mut().for_each(|into| mix(into, digit));
        }
        let mut hash = hasher(0x8b51_f9dd, 0x58f3_8ded);
        let [start, stream] = [(); 2].map(|()| {
            let [a, b, c, d] = pool.map(|word| u128::from(hash(word)));
            b << 96 | a << 64 | d << 32 | c
        });
        let increment = stream << 1 | 1;
        let mut seeded = Self { state: increment.wrapping_add(start), increment, spare: None };
        seeded.next64();
        seeded
    }

    /// One word.
    #[inline(always)]
    pub fn next64(&mut self) -> u64 {
        self.state = self.state.wrapping_mul(MULTIPLIER).wrapping_add(self.increment);
        ((self.state >> 64) as u64 ^ self.state as u64).rotate_right((self.state >> 122) as u32)
    }
}

/// A hash whose constant moves on with each word.
fn hasher(mut constant: u32, step: u32) -> impl FnMut(u32) -> u32 {
    move |word| {
        let keyed = word ^ constant;
        constant = constant.wrapping_mul(step);
        let product = keyed.wrapping_mul(constant);
        product ^ product >> 16
    }
}
