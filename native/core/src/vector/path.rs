use std::fmt;
use std::sync::OnceLock;

use super::Kernel;

/// The environment variable that forces a path, by its [`Path::name`].
pub const PATH_VARIABLE: &str = "RAND_NIF_VECTOR_PATH";

/// The instruction set that bulk draws use. It never changes the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Path {
    /// One word at a time, on any CPU.
    Portable,
    /// Four lanes.
    Avx2,
    /// Eight lanes, on Ice Lake, Zen 4 and later.
    Avx512,
}

/// [`PATH_VARIABLE`] holds something that names no path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownPath(String);

impl fmt::Display for UnknownPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{PATH_VARIABLE} is {:?}, but must be avx512, avx2 or portable", self.0)
    }
}

impl std::error::Error for UnknownPath {}

struct Probe;

impl Kernel for Probe {
    type Output = ();
    fn run<S: fearless_simd::Simd>(self, _: S) {}
}

impl Path {
    const BEST_FIRST: [Self; 3] = [Self::Avx512, Self::Avx2, Self::Portable];

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// The paths that this CPU has, best first.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::BEST_FIRST
            .into_iter()
            .filter(|&path| path == Self::Portable || path.run(Probe).is_some())
    }

    pub(crate) fn or_best_below(self) -> Self {
        Self::available().find(|&path| path <= self).unwrap_or(Self::Portable)
    }

    /// The best path that the CPU has and [`PATH_VARIABLE`] allows.
    pub fn from_environment() -> Result<Self, UnknownPath> {
        let wanted = std::env::var_os(PATH_VARIABLE).unwrap_or_default();
        Self::BEST_FIRST
            .into_iter()
            .find(|path| wanted.is_empty() || wanted == path.name())
            .map(Self::or_best_below)
            .ok_or_else(|| UnknownPath(wanted.to_string_lossy().into_owned()))
    }

    /// [`Self::from_environment`] as it was at the first call, or the portable
    /// path if that failed.
    pub fn active() -> Self {
        static ACTIVE: OnceLock<Path> = OnceLock::new();
        *ACTIVE.get_or_init(|| Self::from_environment().unwrap_or(Self::Portable))
    }

    /// `None` where this path has no vectors on this CPU.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> Option<K::Output> {
        use fearless_simd::{Level, Simd};

        #[inline(always)]
        fn enter<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
            simd.vectorize(
                #[inline(always)]
                || kernel.run(simd),
            )
        }

        match self {
            Self::Portable => None,
            Self::Avx2 => Level::new().as_avx2().map(|simd| enter(simd, kernel)),
            Self::Avx512 => Level::new().as_avx512().map(|simd| enter(simd, kernel)),
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub(crate) fn run<K: Kernel>(self, _: K) -> Option<K::Output> {
        None
    }
}
