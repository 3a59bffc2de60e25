//! Moving along a stream without drawing.

use num_bigint::{BigInt, BigUint, Sign};

use super::{Algorithm, Generator, apply_polynomial, modulus};
use crate::Error;
use crate::polynomial::Direction;

impl<A: Algorithm<N>, const N: usize> Generator<A, N> {
    /// `rand:jump/1`: 2^64 steps, or 2^512 for the 16-word generators.
    pub fn jump(&mut self) -> Result<(), Error> {
        let polynomial = A::RECURRENCE.jump.ok_or(Error::NoJump)?;
        self.move_to(apply_polynomial::<A, u64, N>(self.words(), &polynomial), 0);
        Ok(())
    }

    /// Moves `steps` raw words on, or back if negative, in O(log steps).
    ///
    /// ```
    /// use rand_nif_core::{Source, generator::Exsss};
    ///
    /// let mut rng = Exsss::from_integer(1);
    /// let first = rng.next_word();
    /// rng.advance(&(-1).into());
    /// assert_eq!(rng.next_word(), first);
    /// ```
    pub fn advance(&mut self, steps: &BigInt) {
        let modulus = modulus::<A, N>();
        let period = (BigUint::from(1u8) << modulus.degree) - 1u8;
        let direction = match steps.sign() {
            Sign::Minus => Direction::Backward,
            Sign::NoSign | Sign::Plus => Direction::Forward,
        };
        let polynomial = modulus.power_of_x(&(steps.magnitude() % period), direction);
        self.move_to(apply_polynomial::<A, u64, N>(self.words(), &polynomial), 0);
    }
}
