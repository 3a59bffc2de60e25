//! What a row must draw, as one integer, so that lanes can hold it and rows be compared.

use crate::distr::methods::variates::Variate;
use crate::distr::words::pieces::Precision;

/// The lowest octal digit is the [`Kind`], and the others say more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Method(pub u64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// No column can hold what it draws, or its parameters are bad.
    InOrder,
    Standard,
    Pieces,
    Rejecting,
    Variates,
}

impl Method {
    pub const IN_ORDER: Self = Self(Kind::InOrder as u64);
    pub const STANDARD: Self = Self(Kind::Standard as u64);

    /// With `count` pieces for a value or an attempt, and that many numbers of set-up.
    #[inline(always)]
    pub fn of_pieces(kind: Kind, precision: Precision, count: usize, setup: usize) -> Self {
        let precision = u64::from(precision == Precision::Bits64);
        Self(kind as u64 | precision << 3 | (count as u64) << 6 | (setup as u64) << 9)
    }

    #[inline(always)]
    pub fn of_variates(variates: &[Variate]) -> Self {
        let mut digits = Kind::Variates as u64;
        for (index, variate) in variates.iter().enumerate() {
            let digit = match variate {
                Variate::Normal => 1,
                Variate::Exponential => 2,
                Variate::Unit => 3,
                Variate::Gamma(_) => 4,
            };
            digits |= digit << (3 * index + 3);
        }
        Self(digits)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        [Kind::InOrder, Kind::Standard, Kind::Pieces, Kind::Rejecting, Kind::Variates]
            [self.0 as usize & 7]
    }

    #[inline(always)]
    pub fn pieces(self) -> (Precision, usize) {
        (
            if self.0 & 8 == 0 { Precision::Bits53 } else { Precision::Bits64 },
            self.0 as usize >> 6 & 7,
        )
    }

    /// Each gamma is `gamma` of how many came before it.
    #[inline(always)]
    pub fn variates(self, gamma: impl Fn(usize) -> Variate) -> impl Iterator<Item = Variate> {
        let (mut digits, mut gammas) = (self.0, 0);
        std::iter::from_fn(move || {
            digits >>= 3;
            match digits & 7 {
                0 => None,
                1 => Some(Variate::Normal),
                2 => Some(Variate::Exponential),
                3 => Some(Variate::Unit),
                _ => {
                    gammas += 1;
                    Some(gamma(gammas - 1))
                }
            }
        })
    }
}
