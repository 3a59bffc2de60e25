//! What the library says about itself.

use std::ffi::c_int;

use rand_nif_core::distr::FAMILIES;
use rand_nif_core::sampler::ZIGGURAT_LAYERS;
use rand_nif_core::vector::Path;
use rustler::{Encoder, Env, Term};

use crate::beam::terms;
use crate::dist::form::{Form, Size};
use crate::failure::{Outcome, atom};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Takes `{Version, VectorPath}`. The path comes this way because the VM keeps an
/// environment of its own. `rand_nif_native` and `rand_nif_not_loaded` know the codes.
pub fn on_load(wanted: Term) -> c_int {
    const OTHER_VERSION: c_int = 2;
    const UNKNOWN_PATH: c_int = 3;
    let Ok((VERSION, setting)) = wanted.decode::<(&str, &str)>() else { return OTHER_VERSION };
    let Ok(path) = Path::from_setting(setting) else { return UNKNOWN_PATH };
    path.activate();
    0
}

pub fn info<'a>(env: Env<'a>, []: [Term<'a>; 0]) -> Outcome<Term<'a>> {
    let available: Vec<_> = Path::available().map(|path| atom(env, path.name())).collect();
    let pairs = [
        (atom(env, "version"), VERSION.encode(env)),
        (atom(env, "vector_path"), atom(env, Path::active().name()).encode(env)),
        (atom(env, "vector_paths"), available.encode(env)),
    ];
    Ok(Term::map_from_pairs(env, &pairs)?)
}

/// `[{Name, [ParameterName], IsOfVectors}]`, for error messages, help and types.
pub fn families<'a>(env: Env<'a>, []: [Term<'a>; 0]) -> Outcome<Term<'a>> {
    let families = FAMILIES
        .iter()
        .map(|family| (atom(env, family.name), family.parameters, family.dimension.is_some()));
    Ok(families.collect::<Vec<_>>().encode(env))
}

/// For the tests, which aim words at the layers' edges.
pub fn ziggurat_layers<'a>(env: Env<'a>, []: [Term<'a>; 0]) -> Outcome<Term<'a>> {
    Ok(ZIGGURAT_LAYERS[..].encode(env))
}

/// The floor under every NIF call, for the benchmarks.
pub fn nothing<'a>(env: Env<'a>, []: [Term<'a>; 0]) -> Outcome<Term<'a>> {
    Ok(rustler::types::atom::ok().to_term(env))
}

/// A [`Size`] as `{Listed, Numbers, SetUp}`.
pub fn describe<'a>(env: Env<'a>, [dist]: [Term<'a>; 1]) -> Outcome<Term<'a>> {
    let Size { listed, numbers, set_up } = Form::of(dist).size()?;
    Ok(terms::tuple(env, [listed, numbers, set_up].map(|figure| figure.encode(env))))
}
