//! Polynomials over GF(2), modulo a generator's characteristic polynomial P.
//!
//! A step is a linear map T with P(T) = 0, so n steps equal (x^n mod P)(T),
//! which takes only as many steps as P has coefficients. See Haramoto et al.,
//! "Efficient Jump Ahead for F2-Linear Random Number Generators", 2008.

use num_bigint::BigUint;

/// Coefficients, lowest first, 64 to a word.
pub(crate) type Polynomial<const N: usize> = [u64; N];

pub(crate) struct Modulus<const N: usize> {
    /// P without its leading term.
    pub lower_terms: Polynomial<N>,
    pub degree: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

pub(crate) fn one<const N: usize>() -> Polynomial<N> {
    std::array::from_fn(|i| u64::from(i == 0))
}

#[inline(always)]
fn coefficient<const N: usize>(polynomial: &Polynomial<N>, power: usize) -> u64 {
    (polynomial[power / 64] >> (power % 64)) & 1
}

#[inline(always)]
fn add_if<const N: usize>(bit: u64, sum: &mut Polynomial<N>, term: &Polynomial<N>) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term & bit.wrapping_neg();
    }
}

impl<const N: usize> Modulus<N> {
    #[inline(always)]
    fn times_x(&self, mut a: Polynomial<N>) -> Polynomial<N> {
        let top = self.degree - 1;
        let overflow = coefficient(&a, top);
        a[top / 64] &= !(1 << (top % 64));
        let mut shifted =
            std::array::from_fn(|i| a[i] << 1 | if i > 0 { a[i - 1] >> 63 } else { 0 });
        add_if(overflow, &mut shifted, &self.lower_terms);
        shifted
    }

    /// P has a constant term, so adding it makes any polynomial divisible by x.
    fn over_x(&self, mut a: Polynomial<N>) -> Polynomial<N> {
        let odd = a[0] & 1;
        add_if(odd, &mut a, &self.lower_terms);
        let mut shifted: Polynomial<N> =
            std::array::from_fn(|i| a[i] >> 1 | a.get(i + 1).map_or(0, |next| next << 63));
        let top = self.degree - 1;
        shifted[top / 64] |= odd << (top % 64);
        shifted
    }

    #[inline(always)]
    pub fn multiply(&self, a: &Polynomial<N>, b: &Polynomial<N>) -> Polynomial<N> {
        let mut product = [0; N];
        let used_words = N - b.iter().rev().take_while(|&&word| word == 0).count();
        for power in (0..self.degree.min(used_words * 64)).rev() {
            product = self.times_x(product);
            add_if(coefficient(b, power), &mut product, a);
        }
        product
    }

    /// x^exponent, or x^-exponent.
    #[inline(always)]
    pub fn power_of_x(&self, exponent: &BigUint, direction: Direction) -> Polynomial<N> {
        let mut power = one();
        for bit in (0..exponent.bits()).rev() {
            power = self.multiply(&power, &power);
            if exponent.bit(bit) {
                power = match direction {
                    Direction::Forward => self.times_x(power),
                    Direction::Backward => self.over_x(power),
                };
            }
        }
        power
    }
}
