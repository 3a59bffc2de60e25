//! The generators of `rand`, a file each.

mod algorithm;
mod entropy;
mod exro928ss;
mod exrop;
mod exs1024s;
mod exs64;
mod exsp;
mod exsss;
mod fill;
mod lane_starts;
mod lanes;
mod mwc59;
mod position;
mod seed;
mod split;
mod splitmix64;
mod state;
mod traits;

pub use algorithm::{Algorithm, Recurrence, Step};
use algorithm::{apply_polynomial, modulus, step_at};
pub use exro928ss::{Exro928ss, Xoroshiro928StarStar};
pub use exrop::{Exrop, Xoroshiro116Plus};
pub use exs64::{Exs64, Xorshift64Star};
pub use exs1024s::{Exs1024, Exs1024s, Xorshift1024Star};
pub use exsp::{Exsp, Exsplus, Xorshift116Plus};
pub use exsss::{Exsss, Xorshift116StarStar};
pub use lane_starts::LaneStarts;
pub use mwc59::Mwc59;
pub use split::Key;
pub use splitmix64::SplitMix64;
pub use state::Generator;

/// The table of generators. Expands to `callback! { (name, Type), ... }`, with
/// each name as `rand` has it.
#[macro_export]
macro_rules! with_generators {
    ($callback:ident) => {
        $callback! {
            (exsss, $crate::generator::Exsss),
            (exro928ss, $crate::generator::Exro928ss),
            (exrop, $crate::generator::Exrop),
            (exs1024s, $crate::generator::Exs1024s),
            (exsp, $crate::generator::Exsp),
            (exs64, $crate::generator::Exs64),
            (exsplus, $crate::generator::Exsplus),
            (exs1024, $crate::generator::Exs1024)
        }
    };
}
