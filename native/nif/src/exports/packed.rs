//! The NIFs that give many values in a binary.

use bytemuck::Pod;
use rand_nif_core::distr::{BigRange, Fill, Values};
use rand_nif_core::pack::{Packer, Type};
use rand_nif_core::sampler::BYTES_A_WORD;
use rand_nif_core::vector::Path;
use rand_nif_core::{Error, Stream, try_vec};
use rustler::{Env, NewBinary, Term};

use crate::beam::terms;
use crate::codec::cells;
use crate::codec::packed_type::{FLOATS_AS_INTEGERS, UNBOUNDED, decode_type, pack_term};
use crate::dist::form::{self, Form, WORDS_A_VALUE};
use crate::failure::{Failure, Outcome};
use crate::limits::memory;
use crate::limits::schedule::{self, in_stretches, plan, stop_if_killed};
use crate::state::engine::{self, Draw, draw_with, draw_with_any};

mod atoms {
    rustler::atoms! { uniform }
}

/// Values that wait in 64 bits to be narrowed: enough to repay starting the lanes.
const STAGED_VALUES: usize = 15 * 1024;

struct FewBytes(usize);

impl<'a> Draw<'a> for FewBytes {
    #[inline(always)]
    fn draw(&self, env: Env<'a>, stream: &mut impl Stream) -> Outcome<Term<'a>> {
        let mut binary = NewBinary::new(env, self.0);
        stream.fill_rand_bytes(binary.as_mut_slice());
        Ok(binary.into())
    }
}

pub fn bytes<'a>(env: Env<'a>, [algorithm, state, size]: [Term<'a>; 3]) -> Outcome<Term<'a>> {
    let size = terms::word(size).ok_or(Failure::BadArgument)? as usize;
    if size <= memory::HEAP_BINARY_BYTES {
        return engine::run(env, [algorithm, state], size / BYTES_A_WORD + 1, FewBytes(size));
    }
    let words_before_last = size.saturating_sub(1) / BYTES_A_WORD;
    plan(env, words_before_last, 3, BYTES_A_WORD)?;
    draw_with(env, [algorithm, state], words_before_last + 1, &|stream| {
        memory::binary(env, size, |out| {
            let (groups, last) = out.split_at_mut(words_before_last * BYTES_A_WORD);
            in_stretches(env, groups.as_chunks_mut().0, schedule::stretch(1, 1), |stretch| {
                stream.fill_byte_groups(stretch);
                Ok(())
            })?;
            stream.fill_rand_bytes(last);
            Ok(())
        })
    })
}

fn type_for(values: &Values, wanted: Option<Type>) -> Outcome<Type> {
    match (values, wanted) {
        (Values::Floats(_), Some(kind)) if !kind.is_float() => Err(FLOATS_AS_INTEGERS),
        (_, Some(kind)) => Ok(kind),
        (Values::Floats(_), None) => Ok(Type::F64),
        (Values::Integers(_), None) => Ok(Type::S64),
        (Values::Bignums(range), None) => Err(range.too_wide().into()),
    }
}

/// `allowed` is the most bytes that the result and the set-up may take.
pub fn packed<'a>(
    env: Env<'a>,
    [algorithm, state, dist, count, kind, allowed]: [Term<'a>; 6],
) -> Outcome<Term<'a>> {
    let is_uniform = dist.as_c_arg() == atoms::uniform().as_c_arg();
    let (count, wanted): (usize, _) = (count.decode()?, decode_type(kind)?);
    let bytes = count.saturating_mul(wanted.map_or(8, Type::bytes));
    let dist = Form::of(dist).decode_within(allowed, |size| bytes.saturating_mul(size.numbers))?;
    let prepared = dist.prepared();
    let (kind, width) = (type_for(&prepared.values, wanted)?, prepared.dimension.unwrap_or(1));
    let job = Job { env, elements: count.saturating_mul(width), width, kind };
    let packer = Packer::new(kind, prepared.bounds);
    let words = if width > 1 { usize::MAX } else { count.saturating_mul(WORDS_A_VALUE) };
    draw_with_any(env, [algorithm, state], words, &|stream| match &prepared.values {
        Values::Floats(_) if is_uniform && kind == Type::F32 => job.uniform_f32(stream),
        Values::Floats(floats) if kind == Type::F64 => job.in_place(stream, &**floats),
        Values::Floats(floats) => {
            job.narrowed(stream, &**floats, |values, out| packer.floats(values, out))
        }
        Values::Integers(integers) if kind == Type::S64 => job.in_place(stream, &**integers),
        Values::Integers(integers) if kind.is_float() && !integers.greatest().is_empty() => job
            .narrowed(stream, &**integers, |values, out| {
                let bounds = integers.greatest().iter().cycle();
                let mut elements = values.iter().zip(bounds).zip(out.chunks_mut(kind.bytes()));
                elements.try_for_each(|((&value, &greatest), out)| {
                    Packer::new(kind, [0.0, greatest]).integers(&[value], out)
                })
            }),
        Values::Integers(integers) => {
            job.narrowed(stream, &**integers, |values, out| packer.integers(values, out))
        }
        Values::Bignums(range) => match range.wrapping().map(|prepared| prepared.values) {
            Some(Values::Integers(words)) if kind == Type::U64 => job.in_place(stream, &*words),
            _ => job.bignums(stream, range, packer),
        },
    })
}

struct Job<'a> {
    env: Env<'a>,
    elements: usize,
    /// The elements in a value, which a stretch must not cut.
    width: usize,
    kind: Type,
}

impl<'a> Job<'a> {
    fn binary(
        &self,
        nanoseconds: usize,
        fill: impl FnOnce(&mut [u8]) -> Outcome<()>,
    ) -> Outcome<Term<'a>> {
        plan(self.env, self.elements, nanoseconds, self.kind.bytes())?;
        let size = self.elements.saturating_mul(self.kind.bytes());
        memory::binary(self.env, size, |out| if out.is_empty() { Ok(()) } else { fill(out) })
    }

    fn in_place<T: Pod>(&self, stream: &mut dyn Stream, dist: &dyn Fill<T>) -> Outcome<Term<'a>> {
        let nanoseconds = dist.nanoseconds(Path::active()) as usize;
        let stretch = schedule::stretch(nanoseconds, self.width);
        // The data of a new binary is word-aligned.
        self.binary(nanoseconds, |out| {
            in_stretches(self.env, bytemuck::cast_slice_mut(out), stretch, |stretch| {
                dist.fill(stream, stretch)
            })
        })
    }

    /// Straight from the lanes: here a second pass would be a third of the time.
    fn uniform_f32(&self, stream: &mut dyn Stream) -> Outcome<Term<'a>> {
        self.binary(3, |out| {
            in_stretches(
                self.env,
                bytemuck::cast_slice_mut(out),
                schedule::stretch(3, 1),
                |stretch| {
                    stream.fill_uniform_f32(stretch);
                    Ok(())
                },
            )
        })
    }

    fn narrowed<T: Pod>(
        &self,
        stream: &mut dyn Stream,
        dist: &dyn Fill<T>,
        narrow: impl Fn(&[T], &mut [u8]) -> Result<(), Error>,
    ) -> Outcome<Term<'a>> {
        let stretch = schedule::whole_values(STAGED_VALUES, self.width).min(self.elements);
        self.binary(dist.nanoseconds(Path::active()) as usize + 1, |out| {
            // A load that straddles two cache lines costs double.
            let mut room = try_vec(stretch + 7)?;
            room.resize(stretch + 7, T::zeroed());
            let to_line = room.as_ptr().align_offset(64).min(7);
            let staged = &mut room[to_line..];
            in_stretches(self.env, out, stretch * self.kind.bytes(), |out| {
                let values = &mut staged[..out.len() / self.kind.bytes()];
                dist.fill(stream, values)?;
                narrow(values, out)
            })
        })
    }

    fn bignums(
        &self,
        stream: &mut dyn Stream,
        range: &BigRange,
        packer: Packer,
    ) -> Outcome<Term<'a>> {
        self.binary(300 + range.bits() as usize / 2, |out| {
            for (done, element) in out.chunks_mut(self.kind.bytes()).enumerate() {
                stop_if_killed(self.env)?;
                stream.expect(self.elements - done);
                packer.bignum(&range.draw(stream)?, element)?;
            }
            Ok(())
        })
    }
}

/// Packs numbers that were drawn in Erlang from `dist`, which may be `any`.
pub fn pack<'a>(env: Env<'a>, [list, length, dist, kind]: [Term<'a>; 4]) -> Outcome<Term<'a>> {
    let (length, wanted): (usize, _) = (length.decode()?, decode_type(kind)?);
    let (kind, bounds) = match form::decode(dist) {
        Ok(dist) => (type_for(&dist.prepared().values, wanted)?, dist.prepared().bounds),
        Err(Failure::UnknownDistribution) => (wanted.ok_or(Failure::BadArgument)?, UNBOUNDED),
        Err(failure) => return Err(failure),
    };
    let packer = Packer::new(kind, bounds);
    Job { env, elements: length, width: 1, kind }.binary(400, |out| {
        cells::for_each(list, length, |index, number| {
            pack_term(&packer, number, &mut out[index * kind.bytes()..][..kind.bytes()])
        })
    })
}
