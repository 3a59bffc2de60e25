//! Indices drawn in proportion to weights, by Walker's alias method.
//!
//! Users store the prepared table, so its layout is fixed; rand_distr's is
//! private. Each index has an entry of 12 little-endian bytes: the chance (f64)
//! that a draw landing on it stays, and the 0-based index (u32) that it goes
//! to otherwise.
//!
//! ```
//! use rand_nif_core::distr::{Dist, weighted};
//! use rand_nif_core::generator::Exsss;
//!
//! let mut table = [0; 3 * weighted::ENTRY_BYTES];
//! weighted::prepare(&mut [1.0, 0.0, 3.0], &mut table, &|| true).unwrap();
//! let Ok(Dist::Integers(indices)) = weighted::open(&table) else { unreachable!() };
//! let mut drawn = [0; 100];
//! indices.fill(&mut Exsss::from_integer(1), &mut drawn).unwrap();
//! assert!(drawn.contains(&1) && !drawn.contains(&2) && drawn.contains(&3));
//! ```

mod without_replacement;

pub use without_replacement::sample;

use super::prepared::{Cost, Dist, Prepared};
use super::words::pieces::{Pairs, one_by_one};
use crate::seq::{check_in, in_stretches};
use crate::{Error, Stream};

/// The size of one weight's entry.
pub const ENTRY_BYTES: usize = 12;
/// The most weights that a table can hold.
pub const MAX_WEIGHTS: usize = u32::MAX as usize;

type Entry = [u8; ENTRY_BYTES];

fn encode(stay: f64, alias: usize) -> Entry {
    let mut entry = [0; ENTRY_BYTES];
    entry[..8].copy_from_slice(&stay.to_le_bytes());
    entry[8..].copy_from_slice(&(alias as u32).to_le_bytes());
    entry
}

#[inline(always)]
fn decode(&[stay @ .., a, b, c, d]: &Entry) -> (f64, usize) {
    (f64::from_le_bytes(stay), u32::from_le_bytes([a, b, c, d]) as usize)
}

/// Writes the table for `weights` in O(n), using them as scratch space.
/// `table` must have [`ENTRY_BYTES`] for each.
pub fn prepare(
    weights: &mut [f64],
    table: &mut [u8],
    keep_going: &dyn Fn() -> bool,
) -> Result<(), Error> {
    if weights.len() > MAX_WEIGHTS || table.len() != weights.len() * ENTRY_BYTES {
        return Err(Error::BadTable);
    }
    scale_to_mean_one(weights, keep_going)?;
    let entries = table.as_chunks_mut().0;
    let is_heavy = |index: &usize| weights[*index] >= 1.0;
    let mut heavies = (0..weights.len()).filter(is_heavy);
    in_stretches(entries, keep_going, |start, entries| {
        (start..).zip(entries).for_each(|(index, entry)| *entry = encode(1.0, index));
    })?;
    // Rounding can leave every weight just under 1, when all are about equal.
    let Some(mut donor) = heavies.next() else { return Ok(()) };
    // One sweep: the donor tops up each light entry. Once light itself, it is
    // topped up by the next heavy entry.
    let mut left = weights[donor];
    for (done, light) in (0..weights.len()).filter(|index| !is_heavy(index)).enumerate() {
        check_in(done, keep_going)?;
        entries[light] = encode(weights[light], donor);
        left -= 1.0 - weights[light];
        while left < 1.0 {
            let Some(next) = heavies.next() else { break };
            entries[donor] = encode(left, next);
            left = weights[next] - (1.0 - left);
            donor = next;
        }
    }
    Ok(())
}

fn scale_to_mean_one(weights: &mut [f64], keep_going: &dyn Fn() -> bool) -> Result<(), Error> {
    let (mut largest, mut are_valid) = (0.0, true);
    in_stretches(weights, keep_going, |_, weights| {
        largest = weights.iter().copied().fold(largest, f64::max);
        are_valid &= weights.iter().all(|weight| (0.0..=f64::MAX).contains(weight));
    })?;
    if largest == 0.0 || !are_valid {
        return Err(Error::BadWeights);
    }
    // Dividing by the largest keeps the sum finite; Kahan's correction keeps it exact.
    let (mut sum, mut lost) = (0.0, 0.0);
    in_stretches(weights, keep_going, |_, weights| {
        for weight in weights {
            *weight /= largest;
            let term = *weight - lost;
            lost = (sum + term) - sum - term;
            sum += term;
        }
    })?;
    let factor = weights.len() as f64 / sum;
    in_stretches(weights, keep_going, |_, weights| {
        weights.iter_mut().for_each(|weight| *weight *= factor);
    })
}

/// The 1-based indices of a prepared table. This is O(1): an entry is checked
/// when a draw lands on it.
pub fn open(table: &[u8]) -> Result<Dist<'_>, Error> {
    prepared(table).map(Dist::from)
}

/// As [`open`].
pub fn prepared(table: &[u8]) -> Result<Prepared<'_>, Error> {
    let entries = entries(table)?;
    // A table that outgrows the caches costs a miss a draw.
    let nanoseconds = if table.len() < 1 << 19 { 8 } else { 100 };
    let positions = one_by_one(
        nanoseconds,
        2,
        #[inline(always)]
        |pairs| Ok(index(entries, pairs)? as i64 + 1),
    );
    Ok(positions.within(1.0, entries.len() as f64))
}

/// One draw from [`open`], without allocating.
#[inline(always)]
pub fn draw(table: &[u8], stream: &mut dyn Stream) -> Result<usize, Error> {
    Ok(index(entries(table)?, &mut Pairs::direct(stream)?)? + 1)
}

/// For a caller that reads the entries itself. A row is what one draw from a table
/// of `count` would take: the entry's index, and the float to compare with its chance to stay.
pub fn landings(count: u32) -> Result<Prepared<'static>, Error> {
    if count == 0 {
        return Err(Error::BadTable);
    }
    let rows = Prepared::filling(Cost::about(8), move |stream, out: &mut [f64]| {
        let mut left = out.len();
        Pairs::buffered(stream, left, |pairs, _| {
            for row in out.as_chunks_mut().0 {
                pairs.promise(left);
                *row = [pairs.below(count.into()) as f64, pairs.unit()];
                left -= 2;
            }
            Ok(())
        })
    });
    Ok(rows.in_rows(2))
}

#[inline(always)]
fn entries(table: &[u8]) -> Result<&[Entry], Error> {
    match table.as_chunks() {
        (entries, []) if (1..=MAX_WEIGHTS).contains(&entries.len()) => Ok(entries),
        _ => Err(Error::BadTable),
    }
}

#[inline(always)]
fn checked(entries: &[Entry], index: usize) -> Result<(f64, usize), Error> {
    let (stay, alias) = decode(&entries[index]);
    if alias < entries.len() && (0.0..=1.0).contains(&stay) {
        Ok((stay, alias))
    } else {
        Err(Error::BadTable)
    }
}

#[inline(always)]
fn index(entries: &[Entry], pairs: &mut Pairs) -> Result<usize, Error> {
    let landed = pairs.below(entries.len() as u64) as usize;
    let (stay, alias) = checked(entries, landed)?;
    Ok(std::hint::select_unpredictable(pairs.unit() < stay, landed, alias))
}
