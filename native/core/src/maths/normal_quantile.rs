//! The normal's quantile, with the coefficients of Wichura's "Algorithm AS 241: The
//! Percentage Points of the Normal Distribution", 1988.

use super::{Maths, horner};

/// Numerator and denominator.
type Rational = [[f64; 8]; 2];

const MIDDLE: Rational = [
    [
        3.3871328727963665,
        133.14166789178438,
        1971.5909503065513,
        13731.69376550946,
        45921.95393154987,
        67265.7709270087,
        33430.57558358813,
        2509.0809287301227,
    ],
    [
        1.0,
        42.31333070160091,
        687.1870074920579,
        5394.196021424751,
        21213.794301586597,
        39307.89580009271,
        28729.085735721943,
        5226.495278852854,
    ],
];
const TAIL: Rational = [
    [
        1.4234371107496835,
        4.630337846156546,
        5.769497221460691,
        3.6478483247632045,
        1.2704582524523684,
        0.2417807251774506,
        0.022723844989269184,
        0.0007745450142783414,
    ],
    [
        1.0,
        2.053191626637759,
        1.6763848301838038,
        0.6897673349851,
        0.14810397642748008,
        0.015198666563616457,
        0.0005475938084995345,
        1.0507500716444169e-9,
    ],
];
const FAR_TAIL: Rational = [
    [
        6.657904643501103,
        5.463784911164114,
        1.7848265399172913,
        0.29656057182850487,
        0.026532189526576124,
        0.0012426609473880784,
        2.7115555687434876e-5,
        2.0103343992922881e-7,
    ],
    [
        1.0,
        0.599832206555888,
        0.1369298809227358,
        0.014875361290850615,
        0.0007868691311456133,
        1.8463183175100548e-5,
        1.421511758316446e-7,
        2.0442631033899397e-15,
    ],
];

impl Maths {
    /// The point below which a standard normal has this chance, which must lie inside 0 to 1.
    #[inline(always)]
    pub fn normal_quantile(self, chance: f64) -> f64 {
        let centred = chance - 0.5;
        if self == Self::Careful && centred.abs() <= 0.425 {
            let [above, below] = at(0.180625 - centred * centred, MIDDLE);
            return centred * above / below;
        }
        let depth = (-self.log(if centred < 0.0 { chance } else { 1.0 - chance })).sqrt();
        let (middle, tail) = (at(0.180625 - centred * centred, MIDDLE), at(depth - 1.6, TAIL));
        let [above, below] = if centred.abs() <= 0.425 {
            [centred * middle[0], middle[1]]
        } else {
            [tail[0].copysign(centred), tail[1]]
        };
        self.unless(depth > 5.0, above / below, || {
            let [above, below] = at(depth - 5.0, FAR_TAIL);
            (above / below).copysign(centred)
        })
    }
}

#[inline(always)]
fn at(x: f64, [above, below]: Rational) -> [f64; 2] {
    [horner(x, above), horner(x, below)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_inverts_the_cdf() {
        for point in (0..830).map(|step| -0.01 * f64::from(step)) {
            let chance = 0.5 * libm::erfc(-point * std::f64::consts::FRAC_1_SQRT_2);
            let found = Maths::Careful.normal_quantile(chance);
            assert!((found - point).abs() < 1e-14, "{point}: {found}");
            let above = 1.0 - chance.max(1e-16);
            assert_eq!(
                Maths::Careful.normal_quantile(above),
                -Maths::Careful.normal_quantile(1.0 - above)
            );
        }
    }
}
