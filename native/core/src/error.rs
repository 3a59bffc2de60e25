use std::fmt;

/// Why a seeding or a draw failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The seed or state is all zeros, from which only zeros follow.
    ZeroSeed,
    /// A seed list has more integers than the state has words.
    TooManySeedIntegers,
    /// The value drawn is infinite, not a number, or too large for its element.
    Overflow,
    /// The generator has no jump.
    NoJump,
    /// A sample is larger than its population.
    SampleTooLarge,
    /// A weight is negative or not finite, or no weight is positive.
    BadWeights,
    /// The bytes are not a table that [`crate::distr::weighted::prepare`] wrote.
    BadTable,
    /// Scratch space could not be allocated.
    OutOfMemory,
    /// The caller's `keep_going` callback returned false.
    Interrupted,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ZeroSeed => "the seed or state is all zeros",
            Self::TooManySeedIntegers => "the seed has more integers than the state has words",
            Self::Overflow => "the value drawn is not finite or does not fit",
            Self::NoJump => "this generator has no jump",
            Self::SampleTooLarge => "the sample is larger than its population",
            Self::BadWeights => "weights must be finite, not negative and not all zero",
            Self::BadTable => "not a prepared table of weights",
            Self::OutOfMemory => "scratch space could not be allocated",
            Self::Interrupted => "interrupted by the caller",
        })
    }
}

impl std::error::Error for Error {}

/// An empty vector with room for `capacity` items. Where `Vec::with_capacity`
/// would abort the process, this is an error.
pub fn try_vec<T>(capacity: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| Error::OutOfMemory)?;
    Ok(items)
}
