//! Each next index in proportion to its weight among those left.
//!
//! Drawing from the whole table and skipping repeats is right, and needs no
//! set-up. Once repeats are too many, a tree of the weights' sums takes over.

use std::collections::HashSet;

use super::{Entry, checked, entries, index};
use crate::distr::words::pieces::Pairs;
use crate::seq::{check_in, filled};
use crate::{Error, Stream, try_vec};

/// Repeats that are always borne; one more is for each index drawn.
const PATIENCE: usize = 32;

/// `count` different 1-based indices of a prepared table, none of weight zero.
/// `may_scan` is asked before any work that is linear in the table.
pub fn sample(
    table: &[u8],
    stream: &mut dyn Stream,
    count: usize,
    may_scan: &dyn Fn() -> bool,
    keep_going: &dyn Fn() -> bool,
) -> Result<Vec<usize>, Error> {
    let entries = entries(table)?;
    if count > entries.len() {
        return Err(Error::SampleTooLarge);
    }
    let (mut chosen, mut seen) = (try_vec(count)?, HashSet::new());
    seen.try_reserve(count).map_err(|_| Error::OutOfMemory)?;
    Pairs::buffered(stream, count, |pairs, _| {
        let mut repeats = 0;
        while chosen.len() < count && repeats <= PATIENCE + chosen.len() {
            check_in(chosen.len() + repeats, keep_going)?;
            pairs.promise(count - chosen.len());
            let index = index(entries, pairs)?;
            if seen.insert(index) { chosen.push(index) } else { repeats += 1 }
        }
        if chosen.len() == count {
            return Ok(());
        }
        if !may_scan() {
            return Err(Error::Interrupted);
        }
        let mut tree = Sums::without(entries, &chosen, keep_going)?;
        while chosen.len() < count {
            check_in(chosen.len(), keep_going)?;
            pairs.promise(count - chosen.len());
            chosen.push(tree.take(pairs.unit()).ok_or(Error::SampleTooLarge)?);
        }
        Ok(())
    })?;
    chosen.iter_mut().for_each(|index| *index += 1);
    Ok(chosen)
}

/// Node `i` is the sum of nodes `2i` and `2i + 1`, and the second half is the
/// weights. Nothing is ever subtracted, so taking a huge weight leaves the small ones exact.
struct Sums(Vec<f64>);

impl Sums {
    fn without(
        entries: &[Entry],
        taken: &[usize],
        keep_going: &dyn Fn() -> bool,
    ) -> Result<Self, Error> {
        let count = entries.len();
        let mut nodes = filled(0.0, 2 * count, keep_going)?;
        for index in 0..count {
            check_in(index, keep_going)?;
            let (stay, alias) = checked(entries, index)?;
            nodes[count + index] += stay;
            nodes[count + alias] += 1.0 - stay;
        }
        taken.iter().for_each(|index| nodes[count + index] = 0.0);
        for node in (1..count).rev() {
            check_in(node, keep_going)?;
            nodes[node] = nodes[2 * node] + nodes[2 * node + 1];
        }
        Ok(Self(nodes))
    }

    fn take(&mut self, unit: f64) -> Option<usize> {
        let (nodes, mut node) = (&mut self.0, 1);
        let count = nodes.len() / 2;
        let mut target = unit * Some(nodes[1]).filter(|&total| total > 0.0)?;
        while node < count {
            node *= 2;
            // Rounding must not lead into an empty side.
            if target >= nodes[node] && nodes[node + 1] > 0.0 {
                target -= nodes[node];
                node += 1;
            }
        }
        let index = node - count;
        nodes[node] = 0.0;
        while node > 1 {
            node /= 2;
            nodes[node] = nodes[2 * node] + nodes[2 * node + 1];
        }
        Some(index)
    }
}
