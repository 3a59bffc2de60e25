//! NumPy's `Generator` on PCG64, and its `RandomState`.

mod choice;
mod layers;
mod pcg64;

pub use choice::{by_chance, distinct_by_chance};
pub use pcg64::Pcg64;

use crate::{KeepGoing, Stopped, Twister, fraction, in_disc, shuffled};

/// The methods that the two have in common.
pub trait Rng: Sized {
    /// 32 bits.
    fn word32(&mut self) -> u32;
    /// 64 bits.
    fn word64(&mut self) -> u64;
    /// `random`.
    fn unit(&mut self) -> f64;
    /// `integers`, from 0 through `last`.
    fn up_to(&mut self, last: u64) -> u64;
    /// `standard_normal`.
    fn normal(&mut self) -> f64;
    /// `standard_exponential`.
    fn exponential(&mut self) -> f64;
    /// `choice` of `count` from `size`, with neither replacement nor `p`.
    fn distinct(
        &mut self,
        size: u64,
        count: usize,
        keep_going: KeepGoing,
    ) -> Result<Vec<u64>, Stopped>;

    /// `integers` from `low` through `low + last`, little-endian.
    #[inline(never)]
    fn fill_integers(&mut self, low: i64, last: u64, out: &mut [[u8; 8]]) {
        let bytes = |offset| low.wrapping_add_unsigned(offset).to_le_bytes();
        // The usual range has a loop of its own, which need not ask for the method each time.
        match last {
            1..0xffff_ffff => out.fill_with(|| bytes(self.up_to(last))),
            _ => out.iter_mut().for_each(|out| *out = bytes(self.up_to(last))),
        }
    }

    /// `permutation` of an integer.
    fn permutation(&mut self, size: usize, keep_going: KeepGoing) -> Result<Vec<u64>, Stopped> {
        shuffled(size, keep_going, |place| masked(self, place))
    }
}

/// Takes the low bits of words until they are at most `last`.
#[inline(always)]
fn masked(rng: &mut impl Rng, last: u64) -> u64 {
    if last == 0 {
        return 0;
    }
    loop {
        let word = if last <= u32::MAX.into() { rng.word32().into() } else { rng.word64() };
        let drawn = word & u64::MAX >> last.leading_zeros();
        if drawn <= last {
            return drawn;
        }
    }
}

/// Lemire's method, on words of that many `bits`.
#[inline(always)]
fn multiplied(last: u64, bits: u32, mut word: impl FnMut() -> u64) -> u64 {
    let most = u64::MAX >> (64 - bits);
    if last == most {
        return word();
    }
    loop {
        let product = u128::from(word()) * u128::from(last + 1);
        let low = product as u64 & most;
        if low > last || low >= (most - last) % (last + 1) {
            return (product >> bits) as u64;
        }
    }
}

impl Rng for Pcg64 {
    #[inline(always)]
    fn word32(&mut self) -> u32 {
        self.spare.take().unwrap_or_else(|| {
            let word = self.next64();
            self.spare = Some((word >> 32) as u32);
            word as u32
        })
    }

    #[inline(always)]
    fn word64(&mut self) -> u64 {
        self.next64()
    }

    #[inline(always)]
    fn unit(&mut self) -> f64 {
        fraction(self.next64() >> 11)
    }

    #[inline(always)]
    fn up_to(&mut self, last: u64) -> u64 {
        match last {
            0 => 0,
            1..=0xffff_ffff => multiplied(last, 32, || self.word32().into()),
            _ => multiplied(last, 64, || self.next64()),
        }
    }

    #[inline]
    fn normal(&mut self) -> f64 {
        const TAIL: f64 = 3.654152885361009;
        const INVERSE: f64 = 0.2736612373297583;
        let signed = |x: f64, sign: u64| f64::from_bits(x.to_bits() ^ sign << 63);
        loop {
            let word = self.next64();
            let (layer, size) = (usize::from(word as u8), word >> 9 & u64::MAX >> 12);
            let (inside, width, density) = layers::NORMAL[layer];
            let x = signed(size as i64 as f64 * width, word >> 8);
            if size < inside {
                return x;
            }
            if layer == 0 {
                loop {
                    let (beyond, height) =
                        (-INVERSE * (-self.unit()).ln_1p(), -(-self.unit()).ln_1p());
                    if height + height > beyond * beyond {
                        return signed(TAIL + beyond, size >> 8);
                    }
                }
            }
            if (layers::NORMAL[layer - 1].2 - density) * self.unit() + density
                < (-0.5 * x * x).exp()
            {
                return x;
            }
        }
    }

    #[inline]
    fn exponential(&mut self) -> f64 {
        const TAIL: f64 = 7.69711747013105;
        loop {
            let word = self.next64();
            let (layer, size) = (usize::from((word >> 3) as u8), word >> 11);
            let (inside, width, density) = layers::EXPONENTIAL[layer];
            let x = size as i64 as f64 * width;
            if size < inside {
                return x;
            }
            if layer == 0 {
                return TAIL - (-self.unit()).ln_1p();
            }
            if (layers::EXPONENTIAL[layer - 1].2 - density) * self.unit() + density < (-x).exp() {
                return x;
            }
        }
    }

    fn distinct(
        &mut self,
        size: u64,
        count: usize,
        keep_going: KeepGoing,
    ) -> Result<Vec<u64>, Stopped> {
        choice::by_size(self, size, count, keep_going)
    }
}

/// What `RandomState` draws from.
pub struct RandomState<'a> {
    /// The words.
    pub twister: Twister<'a>,
    /// The second of a pair of normals.
    pub spare: Option<f64>,
}

impl Rng for RandomState<'_> {
    #[inline(always)]
    fn word32(&mut self) -> u32 {
        self.twister.next32()
    }

    #[inline(always)]
    fn word64(&mut self) -> u64 {
        u64::from(self.word32()) << 32 | u64::from(self.word32())
    }

    #[inline(always)]
    fn unit(&mut self) -> f64 {
        self.twister.unit()
    }

    #[inline(always)]
    fn up_to(&mut self, last: u64) -> u64 {
        masked(self, last)
    }

    #[inline]
    fn normal(&mut self) -> f64 {
        self.spare.take().unwrap_or_else(|| {
            let (x, y, square) = in_disc(|| self.unit());
            let stretch = (-2.0 * square.ln() / square).sqrt();
            self.spare = Some(stretch * x);
            stretch * y
        })
    }

    #[inline]
    fn exponential(&mut self) -> f64 {
        -(1.0 - self.unit()).ln()
    }

    fn distinct(
        &mut self,
        size: u64,
        count: usize,
        keep_going: KeepGoing,
    ) -> Result<Vec<u64>, Stopped> {
        let mut all = self.permutation(size as usize, keep_going)?;
        all.truncate(count);
        Ok(all)
    }
}
