//! The NIF that chooses many elements of a population, into a list or a binary.

use std::num::NonZeroU64;

use rand_nif_core::distr::{Values, weighted};
use rand_nif_core::seq::{self, Take};
use rand_nif_core::vector::Path;
use rand_nif_core::{Error, Stream, try_vec};
use rustler::{Env, Term};

use crate::beam::terms;
use crate::codec::packed_type::decode_type;
use crate::codec::population::{Packing, Population};
use crate::exports::list::ELEMENT_NANOSECONDS;
use crate::failure::{Failure, Outcome, through_core};
use crate::limits::memory::{self, LIST_CELL_BYTES};
use crate::limits::schedule::{self, in_stretches, keep_going, plan, stop_if_killed};
use crate::state::engine::draw_with_any;

mod atoms {
    rustler::atoms! { choice, sample, list }
}

/// A wider row is quicker to move once, by its position, than to swap.
const WIDEST_SWAPPED: usize = 32;
/// Weighted positions that are drawn at a time.
const BLOCK: usize = 15 * 1024;
/// For each element of the population: to group it by its label, and to scan its weight.
pub const LABEL_NANOSECONDS: usize = 60;
pub const SCAN_NANOSECONDS: usize = 12;

#[derive(Clone, Copy)]
pub enum Method<'a> {
    Choice,
    Sample,
    WeightedChoice(&'a [u8]),
    WeightedSample(&'a [u8]),
    /// With the labels, and the width of one.
    Stratified(&'a [u8], usize),
}

/// `method` is `choice` or `sample`, alone or as `{Method, Table}`, or `{sample, Labels, Width}`.
/// `into` is `list` or a type.
pub fn choose<'a>(
    env: Env<'a>,
    [algorithm, state, method, count, members, into]: [Term<'a>; 6],
) -> Outcome<Term<'a>> {
    let (population, count) = (Population::decode(members)?, count.decode()?);
    let job = Job { env, method: decode_method(method, population.size)?, count, population };
    let words =
        if matches!(job.method, Method::Choice | Method::Sample) { count } else { usize::MAX };
    let packing = match atoms::list() == into {
        true => None,
        false => {
            let mut packing = job.population.packing(decode_type(into)?, count)?;
            packing.is_exact = job.method.is_sample();
            Some(packing)
        }
    };
    job.plan(packing)?;
    draw_with_any(env, [algorithm, state], words, &|stream| match packing {
        None => job.list(stream),
        Some(packing) => job.packed(stream, packing),
    })
}

impl Method<'_> {
    pub fn is_sample(self) -> bool {
        !matches!(self, Self::Choice | Self::WeightedChoice(_))
    }
}

pub fn decode_method(term: Term<'_>, size: u64) -> Outcome<Method<'_>> {
    let env = term.get_env();
    let (name, table) = match terms::tuple_elements(term) {
        Some([name, table]) => {
            let fits = |table: &&[u8]| (table.len() / weighted::ENTRY_BYTES) as u64 == size;
            (
                name.term(env),
                Some(terms::bytes(table.term(env)).filter(fits).ok_or(Error::BadTable)?),
            )
        }
        Some([_, labels, width]) => {
            let width: usize = width.term(env).decode()?;
            let fits = |labels: &&[u8]| {
                width > 0 && (size as usize).checked_mul(width) == Some(labels.len())
            };
            let labels = terms::bytes(labels.term(env)).filter(fits).ok_or(Failure::BadArgument)?;
            return Ok(Method::Stratified(labels, width));
        }
        _ => (term, None),
    };
    if atoms::choice() == name {
        Ok(table.map_or(Method::Choice, Method::WeightedChoice))
    } else if atoms::sample() == name {
        Ok(table.map_or(Method::Sample, Method::WeightedSample))
    } else {
        Err(Failure::BadArgument)
    }
}

pub struct Job<'a> {
    pub env: Env<'a>,
    pub method: Method<'a>,
    pub count: usize,
    pub population: Population<'a>,
}

impl<'a> Job<'a> {
    fn is_shuffled_in_place(&self, packing: Packing) -> bool {
        matches!(self.method, Method::Sample)
            && self.count as u64 == self.population.size
            && packing.width <= WIDEST_SWAPPED
    }

    /// The time and the scratch space that drawing and fetching one element take.
    pub fn cost(&self, packing: Option<Packing>) -> Outcome<(usize, usize)> {
        let position = if Path::active() < Path::Avx2 { 9 } else { 3 };
        let (drawing, scratch) = match self.method {
            Method::Choice => (position, 0),
            Method::Sample if packing.is_some_and(|to| self.is_shuffled_in_place(to)) => {
                (position, 0)
            }
            Method::Sample => (position + 15, 2 * LIST_CELL_BYTES),
            Method::WeightedChoice(table) => (if table.len() < 1 << 19 { 8 } else { 100 }, 0),
            Method::WeightedSample(_) => (300, 2 * LIST_CELL_BYTES),
            Method::Stratified(_, width) => {
                plan(self.env, self.population.size as usize, LABEL_NANOSECONDS + width, 36)?;
                (position, 0)
            }
        };
        // The further out in the caches, the longer a look-up takes.
        let fetching = match self.population.spread() {
            ..0x10_0000 => 1,
            0x10_0000..0x100_0000 => 10,
            _ => 60,
        };
        Ok((drawing + fetching, scratch))
    }

    fn plan(&self, packing: Option<Packing>) -> Outcome<()> {
        let (drawing, scratch) = self.cost(packing)?;
        let (writing, bytes) = match packing {
            Some(packing) => (packing.nanoseconds, packing.width),
            None => (ELEMENT_NANOSECONDS, self.population.listed_bytes()),
        };
        plan(self.env, self.count, drawing + writing, bytes + scratch)?;
        if packing.is_none() { memory::ensure_room(self.count, bytes) } else { Ok(()) }
    }

    fn list(&self, stream: &mut dyn Stream) -> Outcome<Term<'a>> {
        let mut chosen = try_vec(self.count)?;
        self.positions(stream, self.count, &mut |_, block| {
            self.population.terms(block, &mut chosen)
        })?;
        memory::list(self.env, chosen, |element| element.term(self.env))
    }

    fn packed(&self, stream: &mut dyn Stream, packing: Packing) -> Outcome<Term<'a>> {
        let width = packing.width;
        memory::binary(self.env, self.count.saturating_mul(width), |out| {
            if self.is_shuffled_in_place(packing) {
                self.pack_in_order(packing, out)?;
                return Ok(seq::permute_rows(stream, out, width, &keep_going(self.env))?);
            }
            let rows_at_once = schedule::stretch(packing.nanoseconds, 1).min((1 << 24) / width + 1);
            self.positions(stream, self.count, &mut |done, block| {
                let outs =
                    out[done * width..][..block.len() * width].chunks_mut(rows_at_once * width);
                for (index, (positions, out)) in block.chunks(rows_at_once).zip(outs).enumerate() {
                    if index > 0 {
                        stop_if_killed(self.env)?;
                    }
                    self.population.pack(packing, positions, out)?;
                }
                Ok(())
            })
        })
    }

    pub fn pack_in_order(&self, packing: Packing, out: &mut [u8]) -> Outcome<()> {
        if let Some((mut rows, _)) = self.population.rows().filter(|_| packing.copies_rows()) {
            return in_stretches(self.env, out, 1 << 22, |stretch| {
                stretch
                    .copy_from_slice(rows.split_off(..stretch.len()).ok_or(Error::SampleTooLarge)?);
                Ok(())
            });
        }
        const BATCH: usize = 1024;
        let mut positions = Vec::with_capacity(BATCH.min(out.len()));
        for (start, out) in (0..).step_by(BATCH).zip(out.chunks_mut(BATCH * packing.width)) {
            seq::check_in(start + BATCH - 1, &keep_going(self.env))?;
            positions.clear();
            positions.extend(start as u64..(start + out.len() / packing.width) as u64);
            self.population.pack(packing, &positions, out)?;
        }
        Ok(())
    }

    /// Gives `take` the positions, from 0, a block at a time.
    pub fn positions(
        &self,
        stream: &mut dyn Stream,
        count: usize,
        take: &mut dyn FnMut(usize, &[u64]) -> Outcome<()>,
    ) -> Outcome<()> {
        let (size, keep_going) = (self.population.size, &keep_going(self.env));
        through_core(|interrupt| {
            let take: Take = &mut |done, block| take(done, block).map_err(interrupt);
            match self.method {
                Method::Choice if count == 0 => Ok(()),
                Method::Choice => {
                    let size = NonZeroU64::new(size)
                        .ok_or_else(|| interrupt(Failure::Named("empty_population")))?;
                    seq::choices(stream, size, count, keep_going, take)
                }
                Method::Sample => seq::distinct_positions(stream, size, count, keep_going, take),
                Method::Stratified(labels, width) => {
                    seq::stratified_positions(stream, labels, width, count, keep_going, take)
                }
                Method::WeightedChoice(table) => {
                    weighted_choices(table, stream, count, keep_going, take)
                }
                Method::WeightedSample(table) => {
                    let may_scan = || {
                        plan(self.env, size as usize, SCAN_NANOSECONDS, 16)
                            .map_err(interrupt)
                            .is_ok()
                    };
                    weighted::sample(table, stream, count, &may_scan, keep_going).and_then(
                        |chosen| {
                            let positions: Vec<_> =
                                chosen.into_iter().map(|at| at as u64 - 1).collect();
                            take(0, &positions)
                        },
                    )
                }
            }
        })
    }
}

fn weighted_choices(
    table: &[u8],
    stream: &mut dyn Stream,
    count: usize,
    keep_going: &dyn Fn() -> bool,
    take: Take,
) -> Result<(), Error> {
    let Values::Integers(from_one) = weighted::prepared(table)?.values else {
        return Err(Error::BadTable);
    };
    let mut block = vec![0; count.min(BLOCK)];
    for done in (0..count).step_by(BLOCK) {
        if done > 0 && !keep_going() {
            return Err(Error::Interrupted);
        }
        block.truncate(count - done);
        from_one.fill(stream, &mut block)?;
        block.iter_mut().for_each(|position| *position -= 1);
        take(done, bytemuck::cast_slice(&block))?;
    }
    Ok(())
}
