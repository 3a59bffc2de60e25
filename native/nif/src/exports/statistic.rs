//! The NIF for statistics of vectors of draws.

use bytemuck::{cast_slice, cast_slice_mut};
use rand_nif_core::distr::Values;
use rand_nif_core::pack::{Packer, Type};
use rand_nif_core::statistic::{Running, Statistic, Summary};
use rand_nif_core::{Error, Stream, seq, try_vec};
use rustler::{Encoder, Env, Term};

use crate::beam::terms::{self, Slim};
use crate::codec::cells;
use crate::codec::packed_type::{FLOATS_AS_INTEGERS, UNBOUNDED, decode_type};
use crate::codec::population::{Packing, Population};
use crate::dist::form::{self, Decoded, WORDS_A_VALUE};
use crate::exports::choose::{Job, LABEL_NANOSECONDS, Method, SCAN_NANOSECONDS, decode_method};
use crate::exports::list::{ELEMENT_NANOSECONDS, nanoseconds};
use crate::failure::{Failure, Outcome, through_core};
use crate::limits::memory::{self, LIST_CELL_BYTES};
use crate::limits::schedule::{self, in_stretches, keep_going, plan, stop_if_killed};
use crate::state::engine::draw_with;

mod atoms {
    rustler::atoms! { list, family, vector, running_sum, sum, min, max, mean, variance, median }
}

/// For numbers that do not fit 64 bits. The Erlang side then does the work, or names the fault.
const UNSUITED: Failure = Failure::Named("unsuited");
/// A population of up to this many may be copied, to be fetched from more quickly.
const MOST_COPIED: u64 = 1 << 20;

enum Draws<'a> {
    Family(Decoded<'a>),
    Elements { job: Job<'a>, packing: Packing, copy: Option<Vec<u64>> },
}

/// `draws` is `{family, Dist}`, or `choose`'s `{Method, Members}`. `shape` is
/// `{Length, Runnings, Summary}`, where a quantile is its float, and no summary is `vector`.
pub fn statistic<'a>(
    env: Env<'a>,
    [algorithm, state, draws, shape, count, into]: [Term<'a>; 6],
) -> Outcome<Term<'a>> {
    let (mut statistic, count) = (decode_shape(shape)?, count.decode::<usize>()?);
    let total = count.checked_mul(statistic.length).ok_or(Failure::BadArgument)?;
    let (draws, drawing) = Draws::decode(draws, total, &mut statistic)?;
    let width = if statistic.summary.is_some() { 1 } else { statistic.length };
    let holding = if statistic.holds_vector() { 12 } else { 2 };
    plan(env, total, drawing + holding + 2 * statistic.running.len(), 0)?;
    let are_floats = statistic.gives_floats();
    let run = |stream: &mut dyn Stream, take: &mut dyn FnMut(&[u64]) -> Result<(), Error>| {
        through_core(|interrupt| {
            let draw =
                &mut |out: &mut [u64]| draws.fill(env, stream, &statistic, out).map_err(interrupt);
            statistic.run(count, draw, &keep_going(env), take)
        })
    };
    let (state, words) = ([algorithm, state], total.saturating_mul(WORDS_A_VALUE));
    if atoms::list() == into {
        let cells = (count * width).saturating_add(count);
        plan(env, cells, ELEMENT_NANOSECONDS, 2 * LIST_CELL_BYTES)?;
        memory::ensure_room(cells, 2 * LIST_CELL_BYTES)?;
        return draw_with(env, state, words, &|stream| {
            let mut results = try_vec(count * width)?;
            run(stream, &mut |block| {
                results.extend(block);
                Ok(())
            })?;
            listed(env, results, are_floats, statistic.summary.is_none().then_some(width))
        });
    }
    let kind = decode_type(into)?.unwrap_or(if are_floats { Type::F64 } else { Type::S64 });
    if are_floats && !kind.is_float() {
        return Err(FLOATS_AS_INTEGERS);
    }
    plan(env, count * width, 2, kind.bytes())?;
    let packer = Packer::new(kind, UNBOUNDED);
    draw_with(env, state, words, &|stream| {
        memory::binary(env, (count * width).saturating_mul(kind.bytes()), |mut left| {
            run(stream, &mut |block| {
                let out =
                    left.split_off_mut(..block.len() * kind.bytes()).ok_or(Error::Overflow)?;
                match are_floats {
                    true => packer.floats(cast_slice(block), out),
                    false => packer.integers(cast_slice(block), out),
                }
            })
        })
    })
}

fn listed(env: Env, results: Vec<u64>, are_floats: bool, width: Option<usize>) -> Outcome<Term> {
    let number = |bits: u64| match are_floats {
        true => f64::from_bits(bits).encode(env),
        false => (bits as i64).encode(env),
    };
    let Some(width) = width else { return memory::list(env, results, number) };
    let mut vectors = try_vec(results.len() / width)?;
    for (done, vector) in results.chunks(width).enumerate() {
        if done % 64 == 63 {
            stop_if_killed(env)?;
        }
        let mut copy = try_vec(width)?;
        copy.extend(vector);
        vectors.push(Slim::of(memory::list(env, copy, number)?));
    }
    memory::list(env, vectors, |vector| vector.term(env))
}

fn decode_shape(shape: Term) -> Outcome<Statistic> {
    let (length, running, summary): (usize, Term, Term) = shape.decode()?;
    let steps = cells::length(running)?.filter(|_| length > 0).ok_or(Failure::BadArgument)?;
    let running = cells::read(running, steps, |name| {
        Ok(if atoms::running_sum() == name { Running::Sum } else { Running::Product })
    })?;
    let named = [
        (atoms::vector(), None),
        (atoms::sum(), Some(Summary::Sum)),
        (atoms::min(), Some(Summary::Min)),
        (atoms::max(), Some(Summary::Max)),
        (atoms::mean(), Some(Summary::Mean)),
        (atoms::variance(), Some(Summary::Variance)),
        (atoms::median(), Some(Summary::Median)),
    ];
    let summary = match terms::float(summary) {
        Some(share) => Some(Summary::Quantile(share.clamp(0.0, 1.0))),
        None => named.iter().find(|(name, _)| *name == summary).ok_or(Failure::BadArgument)?.1,
    };
    Ok(Statistic { length, draws_floats: false, draws_whole: false, running, summary })
}

fn are_finite(bits: &[u64]) -> bool {
    cast_slice(bits).iter().fold(true, |all, x: &f64| all & x.is_finite())
}

impl<'a> Draws<'a> {
    /// With the time that one of the `total` draws takes. It tells `statistic` what they are.
    fn decode(term: Term<'a>, total: usize, statistic: &mut Statistic) -> Outcome<(Self, usize)> {
        let (env, (how, what)): (_, (Term, Term)) = (term.get_env(), term.decode()?);
        if atoms::family() == how {
            let dist = form::decode(what)?;
            let prepared = dist.prepared();
            if prepared.dimension.is_some() || matches!(prepared.values, Values::Bignums(_)) {
                return Err(UNSUITED);
            }
            statistic.draws_floats = matches!(prepared.values, Values::Floats(_));
            let drawing = nanoseconds(&prepared.values);
            return Ok((Self::Family(dist), drawing));
        }
        let population = Population::decode(what)?;
        let (size, (packing, kind)) = (population.size, population.widest_packing()?);
        let job = Job { env, method: decode_method(how, size)?, count: 0, population };
        (statistic.draws_floats, statistic.draws_whole) = (kind.is_float(), job.method.is_sample());
        // Each of these samples can go through the whole population, however few it takes.
        let set_up = match job.method {
            Method::Stratified(_, width) => {
                (size as usize).saturating_mul(LABEL_NANOSECONDS + width) + 3000
            }
            Method::WeightedSample(_) => (size as usize).saturating_mul(SCAN_NANOSECONDS),
            _ => 0,
        };
        let drawing = job.cost(None)?.0 + set_up / statistic.length;
        let mut copy = None;
        if size <= MOST_COPIED.min(total as u64) {
            plan(env, size as usize, packing.nanoseconds, 8)?;
            let mut all = seq::filled(0, size as usize, &keep_going(env))?;
            // An element that is unfit is a fault only once it is drawn.
            let is_packed = job.pack_in_order(packing, cast_slice_mut(&mut all)).is_ok();
            copy = (is_packed && (!kind.is_float() || are_finite(&all))).then_some(all);
        }
        let fetching = if copy.is_some() { 0 } else { packing.nanoseconds };
        Ok((Self::Elements { job, packing, copy }, drawing + fetching))
    }

    fn fill(
        &self,
        env: Env,
        stream: &mut dyn Stream,
        of: &Statistic,
        out: &mut [u64],
    ) -> Outcome<()> {
        let (job, packing, copy) = match self {
            Self::Elements { job, packing, copy } => (job, *packing, copy),
            Self::Family(dist) => {
                let values = &dist.prepared().values;
                let stretch = schedule::stretch(nanoseconds(values), 1);
                return in_stretches(env, out, stretch, |out| match values {
                    Values::Floats(floats) => floats.fill(stream, cast_slice_mut(out)),
                    Values::Integers(integers) => integers.fill(stream, cast_slice_mut(out)),
                    Values::Bignums(_) => Err(Error::Overflow),
                });
            }
        };
        for out in out.chunks_mut(if of.draws_whole { of.length } else { usize::MAX }) {
            if matches!(job.method, Method::Stratified(..) | Method::WeightedSample(_)) {
                stop_if_killed(env)?;
            }
            job.positions(stream, out.len(), &mut |done, positions| {
                let out = &mut out[done..][..positions.len()];
                if let Some(all) = copy.as_deref() {
                    out.iter_mut().zip(positions).for_each(|(x, &at)| *x = all[at as usize]);
                    return Ok(());
                }
                job.population
                    .pack(packing, positions, cast_slice_mut(out))
                    .map_err(|_| UNSUITED)?;
                if of.draws_floats && !are_finite(out) {
                    Err(Error::Overflow.into())
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(())
    }
}
