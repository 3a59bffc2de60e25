//! The instruction sets, and the way into code that is compiled for them.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::{Level, Simd};

/// Work that is generic over the instruction set. Everything that `run` calls
/// must be `#[inline(always)]`, or it is compiled for the baseline CPU.
pub(crate) trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Marks a branch as rare. The compiler gives a loop no lanes if it guesses that the loop's
/// main formula runs in only some iterations.
#[cold]
#[inline]
pub(crate) fn seldom() {}

/// The environment variable that forces a path, by its [`Path::name`].
pub const PATH_VARIABLE: &str = "RAND_NIF_VECTOR_PATH";

/// The instruction set that bulk draws use. It never changes the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Path {
    /// One word at a time, on any CPU.
    Portable,
    /// Two lanes, on ARM.
    Neon,
    /// Two lanes, on x86-64 with SSE4.2.
    Sse4,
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
        write!(
            f,
            "{PATH_VARIABLE} is {:?}, but must be avx512, avx2, sse4, neon or portable",
            self.0
        )
    }
}

impl std::error::Error for UnknownPath {}

#[inline(always)]
#[cfg(any(target_arch = "aarch64", target_arch = "x86_64"))]
fn enter<S: Simd, K: Kernel>(simd: Option<S>, kernel: K) -> Option<K::Output> {
    let simd = simd?;
    Some(simd.vectorize(
        #[inline(always)]
        || kernel.run(simd),
    ))
}

struct Loops<'a, F>(&'a mut F);

impl<R, F: FnMut() -> R> Kernel for Loops<'_, F> {
    type Output = R;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> R {
        self.0()
    }
}

struct Probe;

impl Kernel for Probe {
    type Output = ();
    fn run<S: Simd>(self, _: S) {}
}

impl Path {
    const BEST_FIRST: [Self; 5] =
        [Self::Avx512, Self::Avx2, Self::Sse4, Self::Neon, Self::Portable];

    /// `avx512`, `avx2`, `sse4`, `neon` or `portable`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Sse4 => "sse4",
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
        Self::from_setting(&std::env::var_os(PATH_VARIABLE).unwrap_or_default().to_string_lossy())
    }

    /// The best path that the CPU has and this value of [`PATH_VARIABLE`] allows.
    pub fn from_setting(wanted: &str) -> Result<Self, UnknownPath> {
        Self::BEST_FIRST
            .into_iter()
            .find(|path| wanted.is_empty() || wanted.eq_ignore_ascii_case(path.name()))
            .map(Self::or_best_below)
            .ok_or_else(|| UnknownPath(wanted.into()))
    }

    /// The path last activated. Before that, [`Self::from_environment`] as it was
    /// at the first call, or the portable path if that failed.
    #[inline]
    pub fn active() -> Self {
        Self::BEST_FIRST.get(ACTIVE.load(Relaxed)).copied().unwrap_or_else(|| {
            let path = Self::from_environment().unwrap_or(Self::Portable);
            path.activate();
            path
        })
    }

    /// Makes this path, or the best that the CPU has below it, the active one.
    pub fn activate(self) {
        let path = self.or_best_below();
        ACTIVE
            .store(Self::BEST_FIRST.iter().take_while(|&&better| better != path).count(), Relaxed);
    }

    /// `None` where this path has no vectors on this CPU.
    #[inline(always)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> Option<K::Output> {
        match self {
            #[cfg(target_arch = "aarch64")]
            Self::Neon => enter(Level::new().as_neon(), kernel),
            #[cfg(target_arch = "x86_64")]
            Self::Sse4 => enter(Level::new().as_sse4_2(), kernel),
            _ => self.run_wide(kernel),
        }
    }

    #[inline(always)]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    fn run_wide<K: Kernel>(self, kernel: K) -> Option<K::Output> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => enter(Level::new().as_avx2(), kernel),
            // macOS hides AVX-512 until its first use, so Rust never detects it there.
            #[cfg(all(target_arch = "x86_64", not(target_os = "macos")))]
            Self::Avx512 => enter(Level::new().as_avx512(), kernel),
            _ => None,
        }
    }

    /// Whether it has four lanes or more on this CPU.
    pub(crate) fn is_wide(self) -> bool {
        self.run_wide(Probe).is_some()
    }

    /// Runs plain loops that the compiler can turn into this path's vector code.
    /// `work` must be `#[inline(always)]`.
    #[inline(always)]
    pub(crate) fn vectorize<R>(self, mut work: impl FnMut() -> R) -> R {
        // ARM's plain code already uses NEON.
        if cfg!(target_arch = "aarch64") {
            return work();
        }
        // And that of an Intel Mac uses SSE4.
        if cfg!(target_feature = "sse4.1") {
            return self.vectorize_sparingly(work);
        }
        match self.run(Loops(&mut work)) {
            Some(result) => result,
            None => work(),
        }
    }

    /// The same for four lanes or more, and else `None`. Each copy counts towards the
    /// package's size limit.
    #[inline(always)]
    pub(crate) fn vectorize_wide<R>(self, mut work: impl FnMut() -> R) -> Option<R> {
        self.run_wide(Loops(&mut work))
    }

    /// [`Self::vectorize`] with no copy for SSE4, where the plain code has as many lanes.
    #[inline(always)]
    pub(crate) fn vectorize_sparingly<R>(self, mut work: impl FnMut() -> R) -> R {
        match self.run_wide(Loops(&mut work)) {
            Some(result) => result,
            None => work(),
        }
    }

    #[inline(always)]
    pub(crate) fn map_in_place(self, values: &mut [f64], map: impl Fn(f64) -> f64 + Copy) {
        self.vectorize(
            #[inline(always)]
            || {
                // A copy, which the compiler knows that no store can change.
                #[allow(clippy::redundant_locals)]
                let map = map;
                for value in &mut *values {
                    *value = map(*value);
                }
            },
        );
    }
}

/// An index into `BEST_FIRST`, once there is an active path.
static ACTIVE: AtomicUsize = AtomicUsize::new(usize::MAX);
