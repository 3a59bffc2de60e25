//! Prepared distributions, so that a loop of single draws pays for its set-up once.
//! An entry depends on its key alone, so the cache changes no result.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use rand_nif_core::distr::Prepared;
use rand_nif_core::try_vec;

use crate::failure::Outcome;

/// Each thread has this many sets of this many entries, none above about 30 KiB.
const SETS: usize = 16;
const WAYS: usize = 4;
/// A longer key goes to one cache for all threads: reading it takes longer than the lock.
const LONGEST_LOCAL_KEY: usize = 256;
const SHARED_ENTRIES: usize = 8;
/// In all, but that the newest entry always stays.
const SHARED_KEY_WORDS: usize = 4 << 20;

pub struct Entry {
    key: Vec<u64>,
    pub prepared: Prepared<'static>,
}

impl Entry {
    /// For what is too rare to keep.
    pub fn unkept(prepared: Prepared<'static>) -> Arc<Self> {
        Arc::new(Self { key: Vec::new(), prepared })
    }
}

thread_local! {
    static LOCAL: RefCell<[[Option<Arc<Entry>>; WAYS]; SETS]> =
        const { RefCell::new([const { [const { None }; WAYS] }; SETS]) };
}

static SHARED: Mutex<VecDeque<Arc<Entry>>> = Mutex::new(VecDeque::new());

#[inline(always)]
fn set_of(key: &[u64]) -> usize {
    let hash = key.iter().fold(0u64, |hash, word| hash.rotate_left(23) ^ word);
    (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SETS.ilog2())) as usize
}

/// Runs `work` on a short key's entry, if there is one.
#[inline(always)]
pub fn with_local<R>(key: &[u64], work: impl FnOnce(&Arc<Entry>) -> R) -> Option<R> {
    // Not `==`, which would call memcmp.
    let is_it = |entry: &&Arc<Entry>| {
        entry.key.len() == key.len() && entry.key.iter().zip(key).all(|(a, b)| a == b)
    };
    LOCAL.with_borrow(|sets| sets[set_of(key)].iter().flatten().find(is_it).map(work))
}

pub fn get_or_prepare(
    key: &[u64],
    prepare: impl FnOnce() -> Outcome<Prepared<'static>>,
) -> Outcome<Arc<Entry>> {
    let is_local = key.len() <= LONGEST_LOCAL_KEY;
    let shared = || SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    let found = if is_local {
        with_local(key, Arc::clone)
    } else {
        // Compared outside the lock, which a normal scheduler may be waiting for.
        let entries = shared().clone();
        entries.into_iter().find(|entry| entry.key == key)
    };
    if let Some(entry) = found {
        return Ok(entry);
    }

    let mut kept_key = try_vec(key.len())?;
    kept_key.extend(key);
    let entry = Arc::new(Entry { prepared: prepare()?, key: kept_key });
    if is_local {
        LOCAL.with_borrow_mut(|sets| {
            let set = &mut sets[set_of(&entry.key)];
            set.rotate_right(1);
            set[0] = Some(entry.clone());
        });
    } else {
        let (mut entries, mut words) = (shared(), 0);
        let kept = entries.iter().take(SHARED_ENTRIES - 1).take_while(|older| {
            words += older.key.len();
            entry.key.len() + words <= SHARED_KEY_WORDS
        });
        let kept = kept.count();
        let evicted = entries.split_off(kept);
        entries.push_front(entry.clone());
        drop((entries, evicted));
    }
    Ok(entry)
}
