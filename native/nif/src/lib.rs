//! The NIFs of `rand_nif_native`: terms in and out, and scheduling.
//!
//! A NIF that draws returns `{Value, NewAlgState}`. Any NIF may instead return
//! a [`failure::Failure`], which the Erlang side turns into an exception.

#![deny(unsafe_code)]
#![warn(clippy::undocumented_unsafe_blocks)]

#[cfg(not(all(target_pointer_width = "64", target_endian = "little")))]
compile_error!("rand_nif needs a 64-bit, little-endian target");

mod beam;
mod codec;
mod dist;
mod exports;
mod failure;
mod limits;
mod state;

use exports::{
    about, choose, each, foreign, list, logits, order, packed, position, seed, single, statistic,
    string, weights,
};

beam::entry::export_nifs! {
    c"rand_nif_native", on_load = about::on_load, on_unload = dist::cache::free_shared;
    c"info" / 0 => about::info,
    c"families" / 0 => about::families,
    c"ziggurat_layers" / 0 => about::ziggurat_layers,
    c"nothing" / 0 => about::nothing,
    c"seed" / 1 => seed::automatic,
    c"seed" / 2 => seed::given,
    c"splitmix64_next" / 1 => seed::splitmix64_next,
    c"mwc59_seed" / 0 => seed::mwc59_automatic,
    c"mwc59_seed" / 1 => seed::mwc59_given,
    c"uniform" / 2 => single::uniform,
    c"uniform" / 3 => single::uniform_n,
    c"uniform_wide" / 3 => single::uniform_wide,
    c"uniform_real" / 2 => single::uniform_real,
    c"normal" / 2 => single::normal,
    c"exsss_normal" / 2 => single::exsss_normal,
    c"draw" / 3 => single::draw,
    c"describe" / 1 => about::describe,
    c"bytes" / 3 => packed::bytes,
    c"packed" / 6 => packed::packed,
    c"pack" / 4 => packed::pack,
    c"list" / 5 => list::list,
    c"list_each" / 4 => each::list,
    c"packed_each" / 5 => each::packed,
    c"to_tuple" / 2 => list::to_tuple,
    c"tuples" / 4 => list::tuples,
    c"room" / 1 => list::room,
    c"string" / 5 => string::string,
    c"secure_string" / 3 => string::secure,
    c"await_entropy" / 0 => string::await_entropy,
    c"choose" / 6 => choose::choose,
    c"shuffle" / 4 => order::shuffle,
    c"permutation" / 3 => order::permutation,
    c"sort_by_draws" / 5 => order::sort_by_draws,
    c"weighted" / 2 => weights::weighted,
    c"few_weighted" / 1 => weights::few_weighted,
    c"choice_of_few" / 3 => weights::choice_of_few,
    c"weighted_rows" / 2 => weights::weighted_rows,
    c"pick_by_weight" / 3 => weights::pick_by_weight,
    c"pick_by_logit" / 4 => logits::pick,
    c"weighted_logits" / 3 => logits::table,
    c"statistic" / 6 => statistic::statistic,
    c"foreign_new" / 2 => foreign::new,
    c"foreign_unit" / 1 => foreign::unit,
    c"foreign_draw" / 3 => foreign::draw,
    c"is_in_place" / 1 => weights::is_in_place,
    c"split" / 2 => position::split,
    c"derive" / 4 => position::derive,
    c"jump" / 2 => position::jump,
    c"advance" / 3 => position::advance,
    c"streams" / 4 => position::streams,
}
