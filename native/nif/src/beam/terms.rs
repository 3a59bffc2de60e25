//! Term handling without rustler's temporary vectors and three-word `Term`s.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::mem::MaybeUninit;

use rustler::sys::{self, ErlNifTerm};
use rustler::{Env, OwnedBinary, OwnedEnv, Term};

/// A term in one word. Its lifetime is invariant, and so names its environment.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Slim<'a>(ErlNifTerm, PhantomData<*mut &'a u8>);

impl<'a> Slim<'a> {
    #[inline(always)]
    pub fn of(term: Term<'a>) -> Self {
        Self(term.as_c_arg(), PhantomData)
    }

    #[inline(always)]
    pub fn term(self, env: Env<'a>) -> Term<'a> {
        // SAFETY: environments with the same lifetime are the same.
        unsafe { Term::new(env, self.0) }
    }
}

#[inline(always)]
pub fn tuple<'a, const N: usize>(env: Env<'a>, elements: [Term<'a>; N]) -> Term<'a> {
    tuple_of(env, &elements.map(Slim::of))
}

/// For fewer elements than a tuple's limit of 2^24.
#[inline(always)]
pub fn tuple_of<'a>(env: Env<'a>, elements: &[Slim<'a>]) -> Term<'a> {
    assert!(elements.len() < 1 << 24);
    let (raw, count) = (elements.as_ptr().cast(), elements.len() as u32);
    // SAFETY: a Slim is laid out as a term, and these belong to `env`.
    unsafe { Term::new(env, sys::enif_make_tuple_from_array(env.as_c_arg(), raw, count)) }
}

#[inline(always)]
pub fn tuple_elements<'a>(term: Term<'a>) -> Option<&'a [Slim<'a>]> {
    let (mut arity, mut elements) = (0, std::ptr::null());
    // SAFETY: on success, `elements` points to `arity` terms, which do not move
    // during the call, and a Slim is laid out as a term.
    unsafe {
        let env = term.get_env().as_c_arg();
        (sys::enif_get_tuple(env, term.as_c_arg(), &mut arity, &mut elements) != 0)
            .then(|| std::slice::from_raw_parts(elements.cast(), arity as usize))
    }
}

/// A list's head and tail. Like `word`, it spares the drop of rustler's error.
#[inline(always)]
pub fn cell(list: Term<'_>) -> Option<(Term<'_>, Term<'_>)> {
    let env = list.get_env();
    let (mut head, mut tail) = (MaybeUninit::uninit(), MaybeUninit::uninit());
    // SAFETY: on success, both have been set to terms of the list's environment.
    unsafe {
        (sys::enif_get_list_cell(
            env.as_c_arg(),
            list.as_c_arg(),
            head.as_mut_ptr(),
            tail.as_mut_ptr(),
        ) != 0)
            .then(|| (Term::new(env, head.assume_init()), Term::new(env, tail.assume_init())))
    }
}

macro_rules! number_readers {
    ($($name:ident: $number:ty = $read:ident;)*) => {$(
        #[inline(always)]
        pub fn $name(term: Term) -> Option<$number> {
            let mut number = MaybeUninit::uninit();
            // SAFETY: on success, `number` has been set.
            unsafe {
                (sys::$read(term.get_env().as_c_arg(), term.as_c_arg(), number.as_mut_ptr()) != 0)
                    .then(|| number.assume_init())
            }
        }
    )*};
}

number_readers! {
    word: u64 = enif_get_uint64;
    signed: i64 = enif_get_int64;
    float: f64 = enif_get_double;
}

#[inline(always)]
pub fn bytes(term: Term<'_>) -> Option<&[u8]> {
    let mut binary = MaybeUninit::uninit();
    // SAFETY: on success `binary` has been set, and its data last as long as the call.
    unsafe {
        (sys::enif_inspect_binary(term.get_env().as_c_arg(), term.as_c_arg(), binary.as_mut_ptr())
            != 0)
            .then(|| {
                let binary = binary.assume_init_ref();
                if binary.size == 0 {
                    &[]
                } else {
                    std::slice::from_raw_parts(binary.data, binary.size)
                }
            })
    }
}

/// One allocation, where a cell at a time takes one each.
///
/// # Panics
/// If there are 2^31 elements or more.
pub fn list<'a>(env: Env<'a>, elements: &[Slim<'a>]) -> Term<'a> {
    let count = i32::try_from(elements.len()).expect("a short list") as u32;
    // SAFETY: a Slim is laid out as a term, and these belong to `env`.
    unsafe {
        Term::new(
            env,
            sys::enif_make_list_from_array(env.as_c_arg(), elements.as_ptr().cast(), count),
        )
    }
}

/// `OwnedBinary::new` aborts the VM where this gives `None`.
pub fn try_binary(size: usize) -> Option<OwnedBinary> {
    // No address space is this large, and the allocator's rounding cannot overflow below it.
    if size >= 1 << 56 {
        return None;
    }
    let mut binary = MaybeUninit::uninit();
    // SAFETY: on success the BEAM has filled in `binary`, and we own it.
    unsafe {
        (sys::enif_alloc_binary(size, binary.as_mut_ptr()) != 0)
            .then(|| OwnedBinary::from_raw(binary.assume_init()))
    }
}

/// A term that lives as long as the VM, and is only ever compared with.
pub struct Constant(ErlNifTerm);

impl Constant {
    pub fn new(make: impl for<'a> FnOnce(Env<'a>) -> Term<'a>) -> Self {
        let env = Box::leak(Box::new(OwnedEnv::new()));
        Self(env.run(|env| make(env).as_c_arg()))
    }

    pub fn compare(&self, term: Term) -> Ordering {
        // SAFETY: the constant's environment is never cleared, and comparing
        // only reads, so the two may belong to different ones.
        unsafe { sys::enif_compare(self.0, term.as_c_arg()).cmp(&0) }
    }
}

/// The term's own word. It tells atoms apart, and means nothing for other terms.
#[inline(always)]
pub fn identity(term: Term) -> u64 {
    // SAFETY: a term is one machine word, and any word is a u64.
    unsafe { std::mem::transmute::<ErlNifTerm, u64>(term.as_c_arg()) }
}
