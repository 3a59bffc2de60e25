//! What a row must draw, as one integer, so that lanes can hold it and rows be compared.

use crate::distr::method::feed::Feed;
use crate::distr::method::parts::Part;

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
    Parts,
}

impl Method {
    pub const IN_ORDER: Self = Self(Kind::InOrder as u64);
    pub const STANDARD: Self = Self(Kind::Standard as u64);

    /// With `count` pieces for a value or an attempt, and that many numbers of set-up.
    #[inline(always)]
    pub fn of_pieces(kind: Kind, feed: Feed, count: usize, setup: usize) -> Self {
        let feed = u64::from(feed == Feed::Pairs);
        Self(kind as u64 | feed << 3 | (count as u64) << 6 | (setup as u64) << 9)
    }

    #[inline(always)]
    pub fn of_parts(parts: &[Part]) -> Self {
        let mut digits = Kind::Parts as u64;
        for (index, part) in parts.iter().enumerate() {
            let digit = match part {
                Part::Normal => 1,
                Part::Exponential => 2,
                Part::Unit => 3,
                Part::Gamma(_) => 4,
            };
            digits |= digit << (3 * index + 3);
        }
        Self(digits)
    }

    #[inline(always)]
    pub fn kind(self) -> Kind {
        [Kind::InOrder, Kind::Standard, Kind::Pieces, Kind::Rejecting, Kind::Parts]
            [self.0 as usize & 7]
    }

    #[inline(always)]
    pub fn pieces(self) -> (Feed, usize) {
        (if self.0 & 8 == 0 { Feed::Words } else { Feed::Pairs }, self.0 as usize >> 6 & 7)
    }

    /// Each gamma is `gamma` of how many came before it.
    #[inline(always)]
    pub fn parts(self, gamma: impl Fn(usize) -> Part) -> impl Iterator<Item = Part> {
        let (mut digits, mut gammas) = (self.0, 0);
        std::iter::from_fn(move || {
            digits >>= 3;
            match digits & 7 {
                0 => None,
                1 => Some(Part::Normal),
                2 => Some(Part::Exponential),
                3 => Some(Part::Unit),
                _ => {
                    gammas += 1;
                    Some(gamma(gammas - 1))
                }
            }
        })
    }
}
